/** A worker's copy of a scene's files. Nothing that Redis says of them is taken on trust. */
import { dirname } from "node:path";
import { InputError } from "../../core/error.ts";
import { HOME } from "../base/home.ts";
import { digest } from "../files/disk.ts";
import { absolute } from "../files/paths.ts";
import { CHUNK_BYTES, type SceneBundle } from "./protocol.ts";

/** Gets the chunk of a file that starts at an offset. Null if there is none. */
export type FetchChunk = (digest: string, offset: number) => Promise<Uint8Array | null>;

/** Where the copy of a file goes. A path that is absolute and has no `..` cannot lead outside. */
export function placeIn(mirror: string, path: string): string {
  if (path.startsWith("/") && !path.includes("\0") && absolute(path) === path) return mirror + path;
  throw new InputError(`the scene has a file with the unsafe path ${JSON.stringify(path)}`);
}

async function download(
  file: SceneBundle["files"][number],
  fetch: FetchChunk,
): Promise<Uint8Array> {
  const bytes = new Uint8Array(file.size);
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    const chunk = await fetch(file.digest, at);
    if (!chunk) throw new InputError("Redis has lost a part of this file", { file: file.path });
    bytes.set(chunk.subarray(0, bytes.length - at), at);
  }
  if (await digest(bytes) === file.digest) return bytes;
  throw new InputError("the copy of this file in Redis does not match its hash", {
    file: file.path,
  });
}

/** A module that stands for a part of this machine's Raydock. */
function linkTo(own: string): Uint8Array {
  const url = JSON.stringify(new URL(own, HOME).href);
  const text = `import * as all from ${url}; export * from ${url}; export default all.default;`;
  return new TextEncoder().encode(text);
}

async function write(place: string, bytes: Uint8Array): Promise<void> {
  await Deno.mkdir(dirname(place), { recursive: true });
  await Deno.writeFile(place, bytes, { createNew: true });
}

/**
 * Fills a folder with the bundle's files, each under its absolute path. The folder is empty, or holds
 * an `earlier` bundle that has the same content at every path that both have.
 */
export async function fillMirror(
  mirror: string,
  bundle: SceneBundle,
  fetch: FetchChunk,
  earlier?: SceneBundle,
): Promise<void> {
  const stale = new Set(earlier && [...earlier.files, ...earlier.links].map(({ path }) => path));
  for (const file of bundle.files) {
    if (!stale.delete(file.path)) {
      await write(placeIn(mirror, file.path), await download(file, fetch));
    }
  }
  for (const { path, own } of bundle.links) {
    if (!stale.delete(path)) await write(placeIn(mirror, path), linkTo(own));
  }
  for (const path of stale) await Deno.remove(placeIn(mirror, path));
}
