/** Writes the plugin reference and the JSON Schema of a manifest, from the plugins' own schemas. */
import type { Plugin } from "../core/mod.ts";
import { KINDS } from "../host/registry/built_in.ts";
import { Registry } from "../host/registry/registry.ts";
import { referencePage } from "./reference/page.ts";
import { sceneSchema } from "./reference/scene_schema.ts";

/** By its URL, the text that each generated file should have. */
export async function generate(): Promise<Map<URL, string>> {
  const registry = new Registry();
  const plugins: Plugin[] = await Promise.all(
    KINDS.flatMap((kind) => registry.names(kind).sort().map((name) => registry.find(kind, name))),
  );
  const inDocs = (name: string): URL => new URL(`../docs/${name}`, import.meta.url);
  return new Map([
    [inDocs("plugin-reference.md"), referencePage(plugins)],
    [inDocs("scene.schema.json"), `${JSON.stringify(sceneSchema(plugins), null, 2)}\n`],
  ]);
}

if (import.meta.main) {
  for (const [file, text] of await generate()) Deno.writeTextFileSync(file, text);
}
