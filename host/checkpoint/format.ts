/**
 * A checkpoint's bytes. docs/long-renders.md describes them, and every release must read them. They
 * stream between the file and the film's own arrays, so a checkpoint takes next to no memory.
 */
import { createHash } from "node:crypto";
import { InputError } from "../../core/error.ts";
import type { Channel } from "../../core/mod.ts";
import { CHANNEL_SIZES } from "../render/channels.ts";
import type { Film } from "../render/film.ts";
import type { RayCounts } from "../render/tile_grid.ts";
import type { Identity } from "./identity.ts";

/** Format 2 adds planes. A film without any is written in format 1, which older releases read. */
const FORMATS = [1, 2];
const TITLE = "raydock checkpoint";
const DIGEST_LENGTH = 64;
const NEWLINE = 10;
/** The digest hashes each so many bytes, and then the hashes. */
const CHUNK = 2 ** 23;

/** A checkpoint's line of JSON. */
export interface Header {
  readonly identity: Identity;
  /** The samples a pixel that the render was to take in all. */
  readonly samples: number;
  /** This and the rest are as in a `Film`. */
  readonly rays: RayCounts;
  readonly invalid: number;
  readonly tiles: number;
  readonly channels?: readonly Channel[];
}

/** Deno runs on little-endian machines only, so these are in the format's order. */
function* chunksOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Generator<Uint8Array> {
  for (let at = 0; at < byteLength; at += CHUNK) {
    yield new Uint8Array(buffer, byteOffset + at, Math.min(CHUNK, byteLength - at));
  }
}

/** As a file's `digest`, but of bytes that come in parts, and without waiting. */
function digestOf(parts: Iterable<Uint8Array>): string {
  const whole = createHash("sha256");
  let chunk = createHash("sha256"), filled = 0;
  for (let part of parts) {
    while (filled + part.length >= CHUNK) {
      whole.update(chunk.update(part.subarray(0, CHUNK - filled)).digest());
      part = part.subarray(CHUNK - filled), chunk = createHash("sha256"), filled = 0;
    }
    chunk.update(part), filled += part.length;
  }
  return (filled > 0 ? whole.update(chunk.digest()) : whole).digest("hex");
}

/** The file's parts. Most are views of the film, which must not change until they are written. */
export function encodeCheckpoint(film: Film, identity: Identity): Uint8Array[] {
  const { grid: { image: { samples }, tiles }, rays, invalid, passes, pixels, convergence } = film;
  const channels = film.channels.length > 0 ? film.channels : undefined;
  const header: Header = { identity, samples, rays, invalid, tiles, channels };
  const line = (text: string): Uint8Array => new TextEncoder().encode(`${text}\n`);
  const arrays = [
    passes,
    pixels,
    ...Object.values(film.planes),
    ...convergence ? [convergence.stops] : [],
  ];
  const body = [line(JSON.stringify(header)), ...arrays.flatMap((array) => [...chunksOf(array)])];
  return [line(`${TITLE} ${channels ? 2 : 1}`), line(digestOf(body)), ...body];
}

/** A checkpoint whose checksum is right, and whose pixels are still in the file. */
export class CheckpointReader {
  readonly header: Header;
  readonly passes: Int32Array;
  readonly #file: Deno.FsFile;

  /** Throws an `InputError` with the reason if the file is no sound checkpoint. */
  constructor(file: Deno.FsFile) {
    this.#file = file;
    const [, format] = new RegExp(`^${TITLE} (\\d+)$`).exec(this.#line(DIGEST_LENGTH)) ?? [];
    if (!format) throw new InputError("it is damaged, or is no Raydock checkpoint");
    if (!FORMATS.includes(Number(format))) {
      const known = FORMATS.join(" and ");
      throw new InputError(`it has format version ${format}, and this Raydock reads ${known}`);
    }
    const expected = this.#line(DIGEST_LENGTH), start = this.#skip(0);
    if (expected !== digestOf(this.#rest())) {
      throw new InputError("it is damaged or cut short: its checksum is wrong");
    }
    file.seekSync(start, Deno.SeekMode.Start);
    this.header = JSON.parse(this.#line(Infinity));
    this.#fill(this.passes = new Int32Array(this.header.tiles));
  }

  /** Puts it on a new film that it fits. Planes that the film lacks are passed over. */
  restore(film: Film): void {
    const { rays, invalid, channels = [] } = this.header;
    this.#fill(film.pixels);
    for (const name of channels) {
      const plane = film.planes[name];
      if (plane) this.#fill(plane);
      else this.#skip(CHANNEL_SIZES[name] * film.pixels.byteLength / 4);
    }
    if (film.convergence) this.#fill(film.convergence.stops), film.convergence.restored();
    film.passes.set(this.passes);
    Object.assign(film.rays, rays);
    film.invalid = invalid;
  }

  /** Moves on, and returns the new offset. */
  #skip(bytes: number): number {
    return this.#file.seekSync(bytes, Deno.SeekMode.Current);
  }

  /** All that is left, in a buffer that is reused. */
  *#rest(size: number = CHUNK): Generator<Uint8Array> {
    const buffer = new Uint8Array(Math.min(size, this.#file.statSync().size));
    for (let count; (count = this.#file.readSync(buffer));) yield buffer.subarray(0, count);
  }

  /** Empty if no line ends in about so many bytes. */
  #line(longest: number): string {
    const decoder = new TextDecoder();
    let text = "";
    for (const part of this.#rest(4096)) {
      const end = part.indexOf(NEWLINE);
      if (end >= 0) {
        return this.#skip(end + 1 - part.length), text + decoder.decode(part.subarray(0, end));
      }
      if ((text += decoder.decode(part, { stream: true })).length > longest) break;
    }
    return "";
  }

  #fill(array: ArrayBufferView): void {
    for (const chunk of chunksOf(array)) {
      for (let at = 0, count; at < chunk.length; at += count) {
        count = this.#file.readSync(chunk.subarray(at));
        if (!count) throw new InputError("it is damaged: it has less than its header says");
      }
    }
  }
}
