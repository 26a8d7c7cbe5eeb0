import { definePlugin, type Picture, type Writer } from "../../../core/mod.ts";
import { displayRow } from "../../../kit/image.ts";
import { concat, wordsOf } from "../_bytes.ts";
import { frameChunks } from "./animation.ts";
import { adler32, type AdlerSums, adlerSums } from "./checksums.ts";
import { bigEndian, chunk, header, ZLIB_HEADER } from "./chunks.ts";
import { deflate, FINAL_BLOCK } from "./deflate.ts";

const Filter = { sub: 1, up: 2 } as const;

/** Some rows as a finished chunk, and their share of the stream's checksum. */
interface Band extends AdlerSums {
  readonly chunk: Uint8Array;
}

/** Replaces each byte of `prediction` by that of `row` minus it, four at once with no borrow. */
function subtractFrom(row: Int32Array, prediction: Int32Array): void {
  const signs = 0x80808080 | 0;
  for (let i = 0; i < row.length; i++) {
    const a = row[i], b = prediction[i];
    prediction[i] = ((a | signs) - (b & ~signs)) ^ ((a ^ ~b) & signs);
  }
}

/** Predicts each row from the one above, but the first from the left, so that a band stands alone. */
function filteredRows(picture: Picture, top: number, bottom: number): Uint8Array {
  const channels = picture.transparent ? 4 : 3;
  const stride = channels * picture.width;
  const filtered = new Uint8Array((1 + stride) * (bottom - top));
  // Both have room to round up to whole words.
  let row = new Uint8Array(stride + 3), other = new Uint8Array(stride + 3);
  for (let y = top, at = 0; y < bottom; y++, at += 1 + stride) {
    displayRow(picture, y, channels, row);
    if (y === top) other.set(row.subarray(0, -channels), channels);
    subtractFrom(wordsOf(row), wordsOf(other));
    filtered[at] = y === top ? Filter.sub : Filter.up;
    filtered.set(other.subarray(0, stride), at + 1);
    [row, other] = [other, row];
  }
  return filtered;
}

const png: Writer<Band> = {
  band(picture, top, bottom): Band {
    const rows = filteredRows(picture, top, bottom);
    return { chunk: chunk("IDAT", deflate(rows)), ...adlerSums(rows) };
  },

  encode(picture, bands): Uint8Array {
    return concat([
      header(picture),
      chunk("IDAT", ZLIB_HEADER),
      ...bands.map((band) => band.chunk),
      chunk("IDAT", [...FINAL_BLOCK, ...bigEndian(adler32(bands))]),
      chunk("IEND", []),
    ]);
  },

  frame(picture, place): Uint8Array {
    const rows = filteredRows(picture, 0, picture.height);
    const checksum = bigEndian(adler32([adlerSums(rows)]));
    return frameChunks(picture, place, concat([ZLIB_HEADER, deflate(rows), FINAL_BLOCK, checksum]));
  },
};

export default definePlugin({
  api: 1,
  kind: "writer",
  name: "png",
  description: "PNG: 8-bit sRGB, with straight alpha if the picture is transparent. " +
    "It can hold an animation, as APNG.",
  parameters: {},
  create: () => png,
});
