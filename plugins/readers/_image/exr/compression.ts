/** Unpacks one chunk into rows, each of which holds one channel after another. */
import { decompressB44 } from "npm:hdrify@1.2.1/dist/exr/decompressB44.js";
import { decompressDwa } from "npm:hdrify@1.2.1/dist/exr/decompressDwa.js";
import { decompressRleBlock } from "npm:hdrify@1.2.1/dist/exr/decompressRle.js";
import { viewOf } from "../../../../kit/parsing.ts";
import { inflate } from "../inflate.ts";
import { type Channel, FLOAT, sampleBytes } from "./header.ts";
import { decompressPiz } from "./piz.ts";

/** The size of a chunk. */
export interface Block {
  readonly channels: readonly Channel[];
  readonly width: number;
  readonly height: number;
  /** Its bytes when unpacked. */
  readonly length: number;
}

interface Compression {
  /** The scanlines in a chunk. */
  readonly rows: number;
  unpack(packed: Uint8Array, block: Block): Uint8Array;
}

/** Deflated differences of bytes, with the even bytes before the odd ones. */
function zip(packed: Uint8Array, { length }: Block): Uint8Array {
  const deltas = inflate(packed, length), bytes = new Uint8Array(length);
  let from = 0, value = 128;
  for (let first = 0; first < 2; first++) {
    for (let to = first; to < length; to += 2) {
      bytes[to] = value = value + deltas[from++] - 128 & 255;
    }
  }
  return bytes;
}

/** Deflated differences of samples, a plane for each byte. Floats lose their lowest byte. */
function pxr24(packed: Uint8Array, { channels, width, height, length }: Block): Uint8Array {
  const planesOf = (channel: Channel): number =>
    channel.pixelType === FLOAT ? 3 : sampleBytes(channel);
  const deltas = inflate(packed, width * height * channels.reduce((n, c) => n + planesOf(c), 0));
  const bytes = new Uint8Array(length), view = viewOf(bytes);
  for (let from = 0, to = 0; to < length;) {
    for (const channel of channels) {
      const planes = planesOf(channel), size = sampleBytes(channel);
      for (let x = 0, value = 0; x < width; x++, to += size) {
        for (let p = 0; p < planes; p++) {
          value = value + (deltas[from + p * width + x] << 8 * (size - 1 - p)) | 0;
        }
        if (size === 2) view.setUint16(to, value, true);
        else view.setUint32(to, value, true);
      }
      from += planes * width;
    }
  }
  return bytes;
}

function library(decompress: typeof decompressB44): Compression["unpack"] {
  return (packed, { width, height, channels }) =>
    decompress(packed, width, [...channels], packed.length, height);
}

/** By number: none, RLE, ZIPS, ZIP, PIZ, PXR24, B44, B44A, DWAA, DWAB. */
export const COMPRESSIONS: readonly Compression[] = [
  { rows: 1, unpack: (packed) => packed },
  { rows: 1, unpack: (packed, { length }) => decompressRleBlock(packed, length) },
  { rows: 1, unpack: zip },
  { rows: 16, unpack: zip },
  { rows: 32, unpack: decompressPiz },
  { rows: 16, unpack: pxr24 },
  { rows: 32, unpack: library(decompressB44) },
  { rows: 32, unpack: library(decompressB44) },
  { rows: 32, unpack: library(decompressDwa) },
  { rows: 256, unpack: library(decompressDwa) },
];
