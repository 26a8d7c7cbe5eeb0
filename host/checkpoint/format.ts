/** A checkpoint's bytes. docs/long-renders.md describes them, and every release must read them. */
import { InputError } from "../../core/error.ts";
import { digest } from "../files/disk.ts";
import type { RayCounts } from "../render/tile_grid.ts";
import type { Identity } from "./identity.ts";

const FORMAT = 1;
const TITLE = "raydock checkpoint";
const DIGEST_LENGTH = 64;
const NEWLINE = 10;

export interface Checkpoint {
  readonly identity: Identity;
  /** The samples a pixel that the render was to take in all. */
  readonly samples: number;
  /** This and the rest are as in a `Film`. */
  readonly rays: RayCounts;
  readonly invalid: number;
  readonly passes: Int32Array;
  readonly pixels: Float32Array;
}

/** Deno runs on little-endian machines only, so these are in the format's order. */
function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** It copies all it needs before it first waits, so the render may go on meanwhile. */
export async function encodeCheckpoint(checkpoint: Checkpoint): Promise<Uint8Array> {
  const { identity, samples, rays, invalid, passes, pixels } = checkpoint;
  const encoder = new TextEncoder(), title = `${TITLE} ${FORMAT}\n`;
  const header = JSON.stringify({ identity, samples, rays, invalid, tiles: passes.length });
  const parts = [encoder.encode(`${header}\n`), bytesOf(passes), bytesOf(pixels)];
  const start = title.length + DIGEST_LENGTH + 1;
  const bytes = new Uint8Array(parts.reduce((size, part) => size + part.length, start));
  parts.reduce((at, part) => (bytes.set(part, at), at + part.length), start);
  encoder.encodeInto(`${title}${await digest(bytes.subarray(start))}\n`, bytes);
  return bytes;
}

/** Throws an `InputError` with the reason if the bytes are no sound checkpoint. */
export async function decodeCheckpoint(bytes: Uint8Array): Promise<Checkpoint> {
  let at = 0;
  const line = (longest: number): string => {
    const length = bytes.subarray(at, at + longest + 1).indexOf(NEWLINE) + 1;
    return new TextDecoder().decode(bytes.subarray(at, at += length)).trimEnd();
  };
  const [, format] = new RegExp(`^${TITLE} (\\d+)$`).exec(line(DIGEST_LENGTH)) ?? [];
  if (!format) throw new InputError("it is damaged, or is no Raydock checkpoint");
  if (Number(format) !== FORMAT) {
    throw new InputError(`it has format version ${format}, and this Raydock reads ${FORMAT}`);
  }
  if (line(DIGEST_LENGTH) !== await digest(bytes.subarray(at))) {
    throw new InputError("it is damaged or cut short: its checksum is wrong");
  }
  const { tiles, ...header } = JSON.parse(line(bytes.length));
  const passes = new Int32Array(bytes.slice(at, at += 4 * tiles).buffer);
  return { ...header, passes, pixels: new Float32Array(bytes.slice(at).buffer) };
}
