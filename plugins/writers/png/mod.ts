import { definePlugin, type Picture, type Writer } from "../../../core/mod.ts";
import { concat, wordsOf } from "../_bytes.ts";
import { displayRow } from "../../../kit/image.ts";
import { adler32, type AdlerSums, adlerSums, crc32 } from "./checksums.ts";
import { deflate, FINAL_BLOCK } from "./deflate.ts";

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
const ZLIB_HEADER = [0x78, 0x01];
const Filter = { sub: 1, up: 2 } as const;
const ColorType = { rgb: 2, rgba: 6 } as const;

/** Some rows as a finished chunk, and their share of the stream's checksum. */
interface Band extends AdlerSums {
  readonly chunk: Uint8Array;
}

function bigEndian(word: number): number[] {
  return [word >>> 24, word >> 16 & 255, word >> 8 & 255, word & 255];
}

function chunk(type: string, data: ArrayLike<number>): Uint8Array {
  const bytes = concat([bigEndian(data.length), type, data, bigEndian(0)]);
  bytes.set(bigEndian(crc32(bytes.subarray(4, -4))), bytes.length - 4);
  return bytes;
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

  encode({ width, height, transparent }, bands): Uint8Array {
    const colorType = transparent ? ColorType.rgba : ColorType.rgb;
    return concat([
      SIGNATURE,
      chunk("IHDR", [...bigEndian(width), ...bigEndian(height), 8, colorType, 0, 0, 0]),
      chunk("sRGB", [0]),
      chunk("IDAT", ZLIB_HEADER),
      ...bands.map((band) => band.chunk),
      chunk("IDAT", [...FINAL_BLOCK, ...bigEndian(adler32(bands))]),
      chunk("IEND", []),
    ]);
  },
};

export default definePlugin({
  api: 1,
  kind: "writer",
  name: "png",
  description: "PNG: 8-bit sRGB, with straight alpha if the picture is transparent.",
  parameters: {},
  create: () => png,
});
