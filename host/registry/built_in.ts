/** Finds the plugins that ship with Raydock, by their place under plugins/ alone. */
import type { Kind } from "../../core/mod.ts";

export const KINDS: readonly Kind[] = [
  "shape",
  "material",
  "texture",
  "medium",
  "light",
  "accelerator",
  "camera",
  "integrator",
  "denoiser",
  "reader",
  "writer",
];

/** The folder of a kind's built-ins, which is how a manifest lists them too. */
export function pluralOf(kind: Kind): string {
  return kind === "medium" ? "media" : `${kind}s`;
}

const NAME = /^[a-z0-9][a-z0-9-]*$/;
const listings = new Map<Kind, ReadonlyMap<string, string>>();

function folderOf(kind: Kind): URL {
  return new URL(`../../plugins/${pluralOf(kind)}/`, import.meta.url);
}

/** By name, the module of each built-in of a kind. It is empty if Raydock runs from a server. */
export function builtIns(kind: Kind): ReadonlyMap<string, string> {
  if (listings.has(kind)) return listings.get(kind)!;
  const folder = folderOf(kind);
  const entries = folder.protocol === "file:" ? [...Deno.readDirSync(folder)] : [];
  const listing = new Map(
    entries
      .map(({ name }) =>
        name.endsWith(".ts") ? [name.slice(0, -3), name] : [name, `${name}/mod.ts`]
      )
      .filter(([name]) => NAME.test(name))
      .sort()
      .map(([name, path]) => [name, new URL(path, folder).href]),
  );
  listings.set(kind, listing);
  return listing;
}

/** The module of one built-in, if there is one. */
export async function builtInModule(kind: Kind, name: string): Promise<string | undefined> {
  const folder = folderOf(kind);
  if (folder.protocol === "file:" || !NAME.test(name)) return builtIns(kind).get(name);
  // A server lists no folders, so try both places.
  for (const path of [`${name}.ts`, `${name}/mod.ts`]) {
    const { href } = new URL(path, folder);
    if (await import(href).catch(() => undefined)) return href;
  }
}
