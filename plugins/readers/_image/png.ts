/** Follows the W3C's Portable Network Graphics Specification. */
import { crc32 } from "node:zlib";
import { type ImageAsset, InputError, type InputFile } from "../../../core/mod.ts";
import { viewOf } from "../../../kit/parsing.ts";
import { concatenate, latin1, release } from "../_binary/bytes.ts";
import { checkSize, truncated } from "./checks.ts";
import { BEST_RATIO, inflate } from "./inflate.ts";
import { integerImage } from "./pixels.ts";

/** One bit a pixel, at deflate's best ratio. */
const MOST_PIXELS_A_BYTE = 8 * BEST_RATIO;

/** By colour type. */
const CHANNELS: Readonly<Record<number, number>> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };
const PALETTE = 3;

/** The passes of Adam7 interlacing: the first pixel's x and y, and the steps across and down. */
// deno-fmt-ignore
const ADAM7 = [
  [0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2],
];

type Samples = Uint8Array | Uint16Array;

interface Header {
  readonly width: number;
  readonly height: number;
  /** Bits a sample. */
  readonly depth: number;
  readonly channels: number;
  readonly indexed: boolean;
  readonly interlaced: boolean;
}

/** The data of the chunks that the pixels depend on, by type. The rest may be faulty. */
function readChunks(bytes: Uint8Array): Record<string, Uint8Array[] | undefined> {
  const view = viewOf(bytes), chunks: Record<string, Uint8Array[]> = {};
  for (let at = 8, end; !chunks.IEND; at = end) {
    end = at + 12 + (at + 4 <= bytes.length ? view.getUint32(at) : 0);
    if (end > bytes.length) throw truncated();
    const type = latin1(bytes, at + 4, at + 8);
    if (!/^(IHDR|PLTE|tRNS|IDAT|IEND)$/.test(type)) continue;
    if (crc32(bytes.subarray(at + 4, end - 4)) !== view.getUint32(end - 4)) {
      throw new InputError(`the ${type} chunk at byte ${at} is damaged: its CRC is wrong`);
    }
    (chunks[type] ??= []).push(bytes.subarray(at + 8, end - 4));
  }
  return chunks;
}

function readHeader(chunks: readonly Uint8Array[] = []): Header {
  if (chunks.length !== 1 || chunks[0].length !== 13) {
    throw new InputError("the file does not have one IHDR chunk");
  }
  const view = viewOf(chunks[0]), [depth, colorType, , , interlace] = chunks[0].subarray(8);
  const channels = CHANNELS[colorType], indexed = colorType === PALETTE;
  if (!channels || !(channels > 1 ? [8, 16] : [1, 2, 4, 8, indexed ? 8 : 16]).includes(depth)) {
    throw new InputError(`there is no PNG of colour type ${colorType} with ${depth} bits`);
  }
  const width = view.getUint32(0), height = view.getUint32(4);
  return { width, height, depth, channels, indexed, interlaced: interlace > 0 };
}

function paeth(left: number, above: number, corner: number): number {
  const toLeft = Math.abs(above - corner), toAbove = Math.abs(left - corner);
  const toCorner = Math.abs(left + above - 2 * corner);
  return toLeft <= toAbove && toLeft <= toCorner ? left : toAbove <= toCorner ? above : corner;
}

/** Undoes a row's filter in place. `step` is the bytes in a pixel. */
function unfilter(filter: number, row: Uint8Array, above: Uint8Array, step: number): void {
  const { length } = row;
  if (filter === 1) { for (let i = step; i < length; i++) row[i] += row[i - step]; }
  else if (filter === 2) { for (let i = 0; i < length; i++) row[i] += above[i]; }
  else if (filter === 3) {
    for (let i = 0; i < length; i++) row[i] += (i < step ? 0 : row[i - step]) + above[i] >> 1;
  } else if (filter === 4) {
    for (let i = 0; i < step; i++) row[i] += above[i];
    for (let i = step; i < length; i++) row[i] += paeth(row[i - step], above[i], above[i - step]);
  } else if (filter !== 0) throw new InputError(`there is no PNG filter ${filter}`);
}

function sampleAt(row: Uint8Array, index: number, depth: number): number {
  if (depth === 16) return row[2 * index] << 8 | row[2 * index + 1];
  const bit = index * depth;
  return row[bit >> 3] >> (8 - depth - (bit & 7)) & (1 << depth) - 1;
}

/** The samples as they are stored, one an element. */
function readSamples(header: Header, stream: Uint8Array): Samples {
  const { width, height, depth, channels } = header;
  const passes = (header.interlaced ? ADAM7 : [[0, 0, 1, 1]]).map(([left, top, across, down]) => {
    const columns = Math.ceil((width - left) / across), rows = Math.ceil((height - top) / down);
    const rowBytes = Math.ceil(columns * channels * depth / 8);
    return { left, top, across, down, columns, rows, rowBytes };
  }).filter(({ columns }) => columns > 0);
  const data = inflate(stream, passes.reduce((sum, p) => sum + p.rows * (1 + p.rowBytes), 0));
  const samples = new (depth === 16 ? Uint16Array : Uint8Array)(width * height * channels);
  let at = 0;
  for (const { left, top, across, down, columns, rowBytes } of passes) {
    let above: Uint8Array = new Uint8Array(rowBytes);
    for (let y = top; y < height; y += down) {
      const filter = data[at++], row = data.subarray(at, at += rowBytes);
      unfilter(filter, row, above, Math.ceil(channels * depth / 8));
      above = row;
      let to = (y * width + left) * channels;
      if (depth === 8 && across === 1) samples.set(row, to);
      else {
        for (let from = 0; from < columns * channels; to += across * channels) {
          for (let c = 0; c < channels; c++) samples[to + c] = sampleAt(row, from++, depth);
        }
      }
    }
  }
  release(stream);
  release(data);
  return samples;
}

function lookUp(indices: Samples, palette?: Uint8Array, alphas?: Uint8Array): Uint8Array {
  if (!palette) throw new InputError("the image's palette is missing");
  const rgba = new Uint8Array(4 * indices.length), size = Math.floor(palette.length / 3);
  for (let i = 0; i < indices.length; i++) {
    const index = indices[i];
    if (index >= size) throw new InputError(`colour ${index} is not in the palette of ${size}`);
    for (let c = 0; c < 3; c++) rgba[4 * i + c] = palette[3 * index + c];
    rgba[4 * i + 3] = alphas?.[index] ?? 255;
  }
  return rgba;
}

/** Adds an alpha that is clear wherever a pixel equals the colour key. */
function applyKey(samples: Samples, { channels, depth }: Header, key: Uint8Array): Samples {
  const length = samples.length / channels * (channels + 1);
  const keyed = new (depth === 16 ? Uint16Array : Uint8Array)(length);
  for (let from = 0, to = 0; to < length;) {
    let matches = true;
    for (let c = 0; c < channels; c++) {
      if ((keyed[to++] = samples[from++]) !== sampleAt(key, c, 16)) matches = false;
    }
    keyed[to++] = matches ? 0 : (1 << depth) - 1;
  }
  return keyed;
}

export function decode({ bytes }: InputFile): ImageAsset {
  const { IHDR, PLTE, tRNS, IDAT = [] } = readChunks(bytes), header = readHeader(IHDR);
  const { width, height, depth, channels } = header, stream = concatenate(IDAT);
  checkSize(width, height, MOST_PIXELS_A_BYTE * stream.length);
  let samples = readSamples(header, stream);
  if (header.indexed) return integerImage(width, height, lookUp(samples, PLTE?.[0], tRNS?.[0]));
  if (channels % 2 && tRNS?.[0].length === 2 * channels) {
    samples = applyKey(samples, header, tRNS[0]);
  }
  if (depth < 8) {
    for (let i = 0; i < samples.length; i++) {
      samples[i] *= 255 / ((1 << depth) - 1);
    }
  }
  const image = integerImage(width, height, samples);
  release(samples);
  return image;
}
