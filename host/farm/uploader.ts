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

/** Sends the scenes of one render's pictures. A file that the last one had is not sent again. */
export class Uploader {
  readonly #redis: Redis;
  readonly #keys: Keys;
  /** The size of each file that is in Redis, by its digest. */
  readonly #sizes = new Map<string, number>();
  #picture = 0;

  constructor(redis: Redis, keys: Keys) {
    this.#redis = redis;
    this.#keys = keys;
  }

  /** Resolves to the picture's number. It rejects soon after the signal, and writes nothing more. */
  async upload(
    { file, overrides }: SceneRequest,
    inputs: Inputs,
    signal: AbortSignal,
  ): Promise<number> {
    const links = linksOf(inputs), files = [];
    await this.#keepOnly(new Set(inputs.digests.values()));
    for (const [path, digest] of inputs.digests) {
      if (!this.#sizes.has(digest)) await this.#send(await readAgain(path, digest), digest, signal);
      files.push({ path, digest, size: this.#sizes.get(digest)! });
    }
    const plugins = overrides.plugins
      ?.map((plugin) => inputs.digests.has(absolute(plugin)) ? absolute(plugin) : plugin);
    const bundle: SceneBundle = {
      file: absolute(file),
      overrides: { ...overrides, plugins },
      files,
      links,
    };
    signal.throwIfAborted();
    await this.#redis.set(this.#keys.bundle(++this.#picture), JSON.stringify(bundle));
    return this.#picture;
  }

  async #send({ buffer, length }: Uint8Array, digest: string, signal: AbortSignal): Promise<void> {
    for (let at = 0; at < length; at += CHUNK_BYTES) {
      signal.throwIfAborted();
      await this.#redis.set(
        this.#keys.chunk(digest, at),
        Buffer.from(buffer, at, Math.min(CHUNK_BYTES, length - at)),
      );
    }
    this.#sizes.set(digest, length);
  }

  /** Removes the last picture's bundle, and those of its files that are not among `digests`. */
  async #keepOnly(digests: ReadonlySet<string>): Promise<void> {
    const keys = [this.#keys.bundle(this.#picture)];
    for (const [digest, size] of this.#sizes) {
      if (digests.has(digest)) continue;
      for (let at = 0; at < size; at += CHUNK_BYTES) keys.push(this.#keys.chunk(digest, at));
      this.#sizes.delete(digest);
    }
    await this.#redis.unlink(keys);
  }
}
