/** Finds the plugins that ship with Raydock, by their place under plugins/ alone. */
import type { Kind } from "../../core/mod.ts";
import { fileIndex } from "../base/file_index.ts";
import { HOME } from "../base/home.ts";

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
/** In the library that npm installs, the modules are JavaScript. */
const EXTENSION = import.meta.url.endsWith(".js") ? ".js" : ".ts";
const index = HOME.protocol === "file:" ? undefined : await fileIndex();
const listings = new Map<Kind, ReadonlyMap<string, string>>();

/** The names of the files and folders in one of Raydock's own. */
function entriesOf(folder: string): string[] {
  return index
    ? index.filter((path) => path.startsWith(folder)).map((path) => path.split("/")[2])
    : [...Deno.readDirSync(new URL(folder, HOME))].map(({ name }) => name);
}

/** By name, the module of each built-in of a kind. */
export function builtIns(kind: Kind): ReadonlyMap<string, string> {
  if (listings.has(kind)) return listings.get(kind)!;
  const folder = `plugins/${pluralOf(kind)}/`;
  const listing = new Map(
    entriesOf(folder)
      .map((name) =>
        name.endsWith(EXTENSION) ? [name.slice(0, -3), name] : [name, `${name}/mod${EXTENSION}`]
      )
      .filter(([name]) => NAME.test(name))
      .sort()
      .map(([name, path]) => [name, new URL(folder + path, HOME).href]),
  );
  listings.set(kind, listing);
  return listing;
}
