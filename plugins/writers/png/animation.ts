/** APNG, as the third edition of the PNG specification has it. Each frame replaces the whole last. */
import type { FramePlace, Picture } from "../../../core/mod.ts";
import { concat } from "../_bytes.ts";
import { bigEndian, chunk, header } from "./chunks.ts";

const FOR_EVER = 0, DISPOSE_NONE = 0, BLEND_SOURCE = 0;

/** A frame's seconds as a 16-bit numerator and denominator. A whole rate gives 1 over itself. */
function delayOf(rate: number): number[] {
  const numerator = Number.isInteger(rate) ? 1 : Math.floor(0xffff / Math.max(rate, 1));
  const denominator = Math.min(Math.max(Math.round(numerator * rate), 1), 0xffff);
  return bigEndian(numerator << 16 | denominator);
}

/** One frame's part of the file, from its pixels as a zlib `stream`. */
export function frameChunks(picture: Picture, place: FramePlace, stream: Uint8Array): Uint8Array {
  const { index, count, rate } = place;
  // Control and data chunks are numbered together, but the first frame's data is a plain IDAT.
  const control = chunk("fcTL", [
    ...[Math.max(2 * index - 1, 0), picture.width, picture.height, 0, 0].flatMap(bigEndian),
    ...delayOf(rate),
    DISPOSE_NONE,
    BLEND_SOURCE,
  ]);
  const parts = index === 0
    ? [
      header(picture),
      chunk("acTL", [count, FOR_EVER].flatMap(bigEndian)),
      control,
      chunk("IDAT", stream),
    ]
    : [control, chunk("fdAT", concat([bigEndian(2 * index), stream]))];
  return concat(index === count - 1 ? [...parts, chunk("IEND", [])] : parts);
}
