import type { Choice } from "../../core/mod.ts";

/** A value in YAML's flow style. */
function flow(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(flow).join(", ")}]`;
  if (typeof value === "object" && value !== null) {
    const entries = Object.entries(value).filter(([, item]) => item !== undefined);
    return `{ ${entries.map(([key, item]) => `${flow(key)}: ${flow(item)}`).join(", ")} }`;
  }
  const isWord = typeof value === "string" && /^(?!(true|false|null)$)[a-z][\w-]*$/i.test(value);
  return isWord ? value : JSON.stringify(value);
}

/** A camera as a manifest would have it. */
export function cameraYaml(camera: Choice): string {
  const lines = Object.entries(camera).filter(([, value]) => value !== undefined);
  return `camera:\n${lines.map(([key, value]) => `  ${flow(key)}: ${flow(value)}\n`).join("")}`;
}
