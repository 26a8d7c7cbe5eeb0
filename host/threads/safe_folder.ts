/** The confinement of `--safe`, and the main thread's share in keeping it. */
import { InputError } from "../../core/error.ts";
import { HOME, OWN_CODE } from "../base/home.ts";
import { absolute, fromFileUrl, isWithin, reasonOf, relativeTo } from "../files/paths.ts";
import type { Confinement, Readable } from "./confinement.ts";

/** A folder, and Raydock's own code. */
export function folderAndOwnCode(folder: string): Readable {
  return [folder, ...OWN_CODE.map((part) => new URL(part, HOME))];
}

/** Where a link leads, or would lead if its target were there. */
function targetOf(link: string): string {
  try {
    return Deno.realPathSync(link);
  } catch {
    return absolute(relativeTo(link, Deno.readLinkSync(link)));
  }
}

/** Deno's read list follows symbolic links, and a plugin could open any, so all are looked at. */
function refuseLinksOut(folder: string, root: string): void {
  for (const { name, isDirectory, isSymlink } of Deno.readDirSync(folder)) {
    const path = absolute(`${folder}/${name}`);
    if (isDirectory) refuseLinksOut(path, root);
    else if (isSymlink && !isWithin(root, targetOf(path))) {
      throw new InputError("--safe refuses this link, which leads out of the scene's folder", {
        file: path,
        hint: "Put a copy in its place, or give the scene a folder of its own.",
      });
    }
  }
}

/** Lets workers read only `folder`. It throws if a symbolic link there leads outside. */
export function safeIn(folder: string): Confinement {
  try {
    const real = Deno.realPathSync(folder);
    refuseLinksOut(real, real);
    return { safe: true, readable: [absolute(folder), ...folderAndOwnCode(real)] };
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`--safe cannot look through this folder: ${reasonOf(error)}`, {
      file: folder,
    });
  }
}

/** Whether a worker could have read a path. If not, nothing may be done with it at its word. */
export function mayRead({ trusted, readable }: Confinement, path: string): boolean {
  if (trusted || !readable) return true;
  return readable.some((place) =>
    isWithin(place instanceof URL ? fromFileUrl(place) : place, path)
  );
}
