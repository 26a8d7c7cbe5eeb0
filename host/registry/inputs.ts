import { Disk, type FileDigests } from "../files/disk.ts";
import type { Confinement } from "../threads/confinement.ts";
import { mayRead } from "../threads/safe_folder.ts";
import { type LocalImport, pluginSources } from "./sources.ts";

/** Every file that a scene is made of. */
export interface Inputs {
  /** By absolute path, the digest of each. */
  readonly digests: ReadonlyMap<string, string>;
  /** How its plugins' sources refer to local files. */
  readonly imports: readonly LocalImport[];
}

/**
 * Adds what the plugins import to the files that loading has `read`. An import that their
 * confinement would refuse is left out, or a farm would hand them that file.
 */
export async function inputsOf(
  read: FileDigests,
  modules: readonly string[],
  confinement: Confinement = {},
): Promise<Inputs> {
  const { files, imports } = await pluginSources(modules), disk = new Disk();
  for (const path of files) if (!read[path] && mayRead(confinement, path)) await disk.read(path);
  const digests = Object.entries({ ...read, ...disk.digests })
    .filter((entry): entry is [string, string] => entry[1] !== null);
  return { digests: new Map(digests), imports };
}
