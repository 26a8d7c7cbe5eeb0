/** A manifest's text. Parsers are imported only if they are needed. */
import type { ErrorDetails } from "../../core/mod.ts";
import type { Path } from "../base/key_path.ts";
import { decodeText } from "../files/text.ts";

function yaml(): Promise<typeof import("./yaml.ts")> {
  return import(import.meta.resolve("./yaml.ts"));
}

function countKeys(value: unknown): number {
  if (typeof value !== "object" || value === null) return 0;
  const items = Object.values(value);
  return items.reduce(
    (sum, item) => sum + countKeys(item),
    Array.isArray(value) ? 0 : items.length,
  );
}

/** JSON is YAML, but this is far quicker. Undefined leaves any fault for the YAML parser to name. */
function parseJson(text: string): unknown {
  try {
    const data: unknown = JSON.parse(text);
    let keys = 0;
    for (const [, colon] of text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?/g)) if (colon) keys++;
    return keys === countKeys(data) ? data : undefined;
  } catch {
    return undefined;
  }
}

export async function parseManifest(bytes: Uint8Array, file: string): Promise<unknown> {
  const text = decodeText(bytes);
  return parseJson(text) ?? (await yaml()).parseYaml(text, file);
}

/** The line and column of the value at `path`. */
export async function locateInManifest(
  bytes: Uint8Array,
  file: string,
  path: Path,
): Promise<ErrorDetails> {
  const text = decodeText(bytes);
  if (parseJson(text) === undefined) return (await yaml()).locateInYaml(text, file, path);
  const json: typeof import("./json.ts") = await import(import.meta.resolve("./json.ts"));
  return json.locateInJson(text, file, path);
}
