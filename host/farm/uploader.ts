/** Puts a scene in Redis: its files by their content, and the bundle that names them. */
import { Buffer } from "node:buffer";
import { InputError } from "../../core/error.ts";
import { digest, readWhole } from "../files/disk.ts";
import { absolute } from "../files/paths.ts";
import type { SceneRequest } from "../manifest/request.ts";
import type { Inputs } from "../registry/inputs.ts";
import { CHUNK_BYTES, type Keys, type SceneBundle } from "./protocol.ts";
import type { Redis } from "./redis.ts";

/** A worker has its copies in another folder, which only a relative import can follow. */
function linksOf({ imports }: Inputs): SceneBundle["links"] {
  const fixed = imports.find(({ specifier }) => /^(\/|file:)/i.test(specifier));
  if (fixed) {
    throw new InputError(`the import of "${fixed.specifier}" would not work on another machine`, {
      file: fixed.from,
      hint: fixed.own ? 'Import from "raydock/core".' : "Use a relative path.",
    });
  }
  const links = imports.filter(({ own, specifier }) => own && specifier.startsWith("."));
  return [...new Map(links.map(({ path, own }) => [path, { path, own: own! }])).values()];
}

/** A file's content, which must still be what the scene was loaded from. */
async function readAgain(path: string, hash: string): Promise<Uint8Array> {
  let bytes: Uint8Array | undefined;
  try {
    bytes = readWhole(path, Deno.statSync(path).size);
  } catch { /* It was there a moment ago, so this is a change too. */ }
  if (!bytes || await digest(bytes) !== hash) {
    throw new InputError("this changed while the scene was loading", { file: path });
  }
  return bytes;
}

/** It rejects soon after the signal, and writes nothing more. */
export async function upload(
  redis: Redis,
  keys: Keys,
  { file, overrides }: SceneRequest,
  inputs: Inputs,
  signal: AbortSignal,
): Promise<void> {
  const set = (key: string, value: Buffer | string): Promise<unknown> => {
    signal.throwIfAborted();
    return redis.set(key, value);
  };
  const send = async ({ buffer, length }: Uint8Array, digest: string): Promise<number> => {
    for (let at = 0; at < length; at += CHUNK_BYTES) {
      await set(
        keys.chunk(digest, at),
        Buffer.from(buffer, at, Math.min(CHUNK_BYTES, length - at)),
      );
    }
    return length;
  };
  const links = linksOf(inputs), sizes = new Map<string, number>(), files = [];
  for (const [path, digest] of inputs.digests) {
    if (!sizes.has(digest)) sizes.set(digest, await send(await readAgain(path, digest), digest));
    files.push({ path, digest, size: sizes.get(digest)! });
  }
  const plugins = overrides.plugins
    ?.map((plugin) => inputs.digests.has(absolute(plugin)) ? absolute(plugin) : plugin);
  const bundle: SceneBundle = {
    file: absolute(file),
    overrides: { ...overrides, plugins },
    files,
    links,
  };
  await set(keys.bundle, JSON.stringify(bundle));
}
