/**
 * PIZ: a table of the 16-bit words in use, a Haar wavelet of their ranks, and Huffman coding. The
 * library's own routine takes all channels to be of one type, so only its Huffman decoder is used.
 */
import { hufUncompress } from "npm:hdrify@1.2.1/dist/exr/pizHuffman.js";
import { viewOf } from "../../../../kit/parsing.ts";
import type { Block } from "./compression.ts";
import { Cursor, sampleBytes } from "./header.ts";

/** The words in use, in order. Zero always is. */
function readWords(cursor: Cursor): number[] {
  const range = cursor.uint32(), first = range & 0xffff, last = range >>> 16, words = [0];
  cursor.take(Math.max(last - first + 1, 0)).forEach((bits, i) => {
    for (let word = 8 * (first + i); bits > 0; bits >>= 1, word++) {
      if (bits & 1 && word > 0) words.push(word);
    }
  });
  return words;
}

/** Turns the mean at `a` and the difference at `b` into two values. Wide ones wrap round. */
function unpair(data: Uint16Array, a: number, b: number, wide: boolean): void {
  const difference = wide ? data[b] : data[b] << 16 >> 16;
  data[b] = data[a] - (difference >> 1);
  data[a] = data[b] + difference - (wide ? 0x8000 : 0);
}

/** The inverse wavelet of a plane whose words lie `step` apart, from the coarsest level down. */
function inverseWavelet(
  data: Uint16Array,
  { width, height }: Block,
  step: number,
  wide: boolean,
): void {
  for (let gap = 1 << 31 - Math.clz32(Math.min(width, height)) >> 1; gap >= 1; gap >>= 1) {
    const right = gap * step, down = right * width;
    for (let y = 0; y + gap <= height; y += 2 * gap) {
      for (let x = 0; x + gap <= width; x += 2 * gap) {
        const at = (y * width + x) * step;
        const hasRight = x + 2 * gap <= width, hasDown = y + 2 * gap <= height;
        if (hasDown) unpair(data, at, at + down, wide);
        if (hasDown && hasRight) unpair(data, at + right, at + right + down, wide);
        if (hasRight) unpair(data, at, at + right, wide);
        if (hasDown && hasRight) unpair(data, at + down, at + right + down, wide);
      }
    }
  }
}

export function decompressPiz(packed: Uint8Array, block: Block): Uint8Array {
  const { channels, width, height, length } = block;
  const cursor = new Cursor(packed),
    words = readWords(cursor),
    coded = cursor.take(cursor.uint32());
  const ranks = new Uint16Array(length / 2), rows = new Uint16Array(length / 2);
  hufUncompress(coded, viewOf(coded), { value: 0 }, coded.length, ranks, ranks.length);
  let from = 0, column = 0;
  for (const channel of channels) {
    const step = sampleBytes(channel) / 2;
    for (let word = 0; word < step; word++) {
      inverseWavelet(ranks.subarray(from + word), block, step, words.length > 1 << 14);
    }
    for (let row = column; row < rows.length; row += rows.length / height) {
      for (let to = row; to < row + step * width; to++) rows[to] = words[ranks[from++]];
    }
    column += step * width;
  }
  return new Uint8Array(rows.buffer);
}
