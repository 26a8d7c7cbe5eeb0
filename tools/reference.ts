/**
 * Writes all that is made from the plugins' own schemas: the reference, the JSON Schema of a manifest
 * and the declarations behind the type `Manifest`. It renders the reference's pictures that are
 * missing, so delete one to have it made again.
 */
import type { Plugin } from "../core/mod.ts";
import { exists } from "../host/files/write.ts";
import { fromFileUrl } from "../host/files/paths.ts";
import { KINDS } from "../host/registry/built_in.ts";
import { Registry } from "../host/registry/registry.ts";
import { referencePage } from "./reference/page.ts";
import { pictureOf, renderPicture } from "./reference/pictures.ts";
import { sceneSchema } from "./reference/scene_schema.ts";
import { schemaTypes } from "./reference/schema_types.ts";

const inProject = (path: string): URL => new URL(`../${path}`, import.meta.url);

function builtInPlugins(): Promise<Plugin[]> {
  const registry = new Registry();
  return Promise.all(
    KINDS.flatMap((kind) => registry.names(kind).sort().map((name) => registry.find(kind, name))),
  );
}

/** By its URL, the text that each generated file should have. */
export async function generate(): Promise<Map<URL, string>> {
  const plugins = await builtInPlugins();
  return new Map([
    [inProject("docs/plugin-reference.md"), referencePage(plugins)],
    [inProject("docs/scene.schema.json"), `${JSON.stringify(sceneSchema(plugins), null, 2)}\n`],
    [inProject("host/manifest/schema_types.ts"), schemaTypes(plugins)],
  ]);
}

/** The plugins that should have a picture and have none, by the file that it goes in. */
export async function missingPictures(): Promise<Map<URL, Plugin>> {
  const pictured = (await builtInPlugins()).filter(pictureOf)
    .map((plugin) => [inProject(`docs/${pictureOf(plugin)}`), plugin] as const);
  return new Map(pictured.filter(([file]) => !exists(fromFileUrl(file))));
}

if (import.meta.main) {
  for (const [file, text] of await generate()) Deno.writeTextFileSync(file, text);
  Deno.mkdirSync(inProject("docs/reference"), { recursive: true });
  for (const [file, plugin] of await missingPictures()) {
    console.error(`Rendering the ${plugin.kind} "${plugin.name}"`);
    Deno.writeFileSync(file, await renderPicture(plugin));
  }
}
