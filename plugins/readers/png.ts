import { inflateSync } from "node:zlib";
import { decode, type DecodedPng } from "npm:fast-png@8.0.0";
import {
  definePlugin,
  type ImageAsset,
  InputError,
  type InputFile,
  shared,
} from "../../core/mod.ts";
import { viewOf } from "../../kit/parsing.ts";
import { checkSignature, checkSize, decoding, latin1, truncated } from "./_image.ts";

/** One bit a pixel, at deflate's best ratio. */
const MOST_PIXELS_A_BYTE = 8 * 1032;

/** By colour type. */
const CHANNELS: Readonly<Record<number, number>> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };
const PALETTE = 3;

/** A whole chunk: length, type, data and checksum. */
interface Chunk {
  readonly type: string;
  readonly bytes: Uint8Array;
}

/** The chunks that the pixels depend on. The decoder is spared the rest, which may be faulty. */
function criticalChunks(bytes: Uint8Array): Chunk[] {
  const view = viewOf(bytes), chunks: Chunk[] = [];
  for (let at = 8; chunks.at(-1)?.type !== "IEND";) {
    const end = at + 12 + (at + 4 <= bytes.length ? view.getUint32(at) : 0);
    if (end > bytes.length) throw truncated();
    const type = latin1(bytes, at + 4, at + 8);
    if (/^(IHDR|PLTE|IDAT|IEND)$/.test(type)) chunks.push({ type, bytes: bytes.subarray(at, end) });
    at = end;
  }
  if (chunks.findLastIndex(({ type }) => type === "IHDR") !== 0 || chunks[0].bytes.length !== 25) {
    throw new InputError("the file does not start with one IHDR chunk");
  }
  return chunks;
}

function join(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

/** The decoder neither bounds what it unpacks nor notices rows that are missing, so this does. */
function checkContent(chunks: readonly Chunk[]): void {
  const header = viewOf(chunks[0].bytes);
  const width = header.getUint32(8), height = header.getUint32(12);
  const [depth, colorType, , , interlaced] = chunks[0].bytes.subarray(16);
  if (!(colorType in CHANNELS) || (depth < 8 && CHANNELS[colorType] > 1) || depth > 16) {
    throw new InputError(`there is no PNG of colour type ${colorType} with ${depth} bits`);
  }
  if (colorType === PALETTE && !chunks.some(({ type }) => type === "PLTE")) {
    throw new InputError("the image's palette is missing");
  }
  if (interlaced && depth < 8) {
    throw new InputError(`an interlaced PNG with ${depth} bits a pixel is not supported`, {
      hint: "Save it without interlacing.",
    });
  }
  const stream = join(chunks.flatMap((c) => c.type === "IDAT" ? [c.bytes.subarray(8, -4)] : []));
  checkSize(width, height, MOST_PIXELS_A_BYTE * stream.length);
  const least = height * (1 + Math.ceil(width * CHANNELS[colorType] * depth / 8));
  // The filter bytes that interlacing adds are fewer than the rows and passes together.
  if (unpackedLength(stream, least + height + 7) < least) throw truncated();
}

function unpackedLength(stream: Uint8Array, maxOutputLength: number): number {
  try {
    return inflateSync(stream, { maxOutputLength }).length;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError("the file holds more pixels than its header says");
  }
}

/** Spreads samples of 1, 2 or 4 bits out to a byte each. */
function unpacked({ data, width, height, depth }: DecodedPng): ArrayLike<number> {
  if (depth >= 8) return data;
  const samples = new Uint8Array(width * height), stride = Math.ceil(width * depth / 8);
  for (let y = 0, at = 0; y < height; y++) {
    for (let bit = 0; bit < width * depth; bit += depth) {
      samples[at++] = data[y * stride + (bit >> 3)] >> (8 - depth - (bit & 7)) & (1 << depth) - 1;
    }
  }
  return samples;
}

function toRgb(png: DecodedPng, indexed: boolean): Uint8Array | Uint16Array {
  const { width, height, depth, channels } = png;
  const samples = unpacked(png), length = 3 * width * height;
  const rgb = depth === 16 && !indexed ? shared(Uint16Array, length) : shared(Uint8Array, length);
  const palette = png.palette?.flat() ?? [];
  const step = channels >= 3 ? 1 : 0, gain = depth < 8 ? 255 / ((1 << depth) - 1) : 1;
  for (let at = 0, i = 0; at < length; i += channels) {
    if (indexed && 3 * samples[i] >= palette.length) {
      throw new InputError(`colour ${samples[i]} is not in the palette of ${palette.length / 3}`);
    }
    for (let c = 0; c < 3; c++) {
      rgb[at++] = indexed ? palette[3 * samples[i] + c] : gain * samples[i + step * c];
    }
  }
  return rgb;
}

function read({ bytes }: InputFile): ImageAsset {
  checkSignature(bytes, "png");
  const chunks = criticalChunks(bytes);
  const png = decoding(() => {
    checkContent(chunks);
    const parts = [bytes.subarray(0, 8), ...chunks.map((chunk) => chunk.bytes)];
    return decode(join(parts), { checkCrc: true });
  });
  // A true-colour image may carry a palette too, as a suggestion.
  const indexed = chunks[0].bytes[17] === PALETTE;
  return { kind: "image", width: png.width, height: png.height, pixels: toRgb(png, indexed) };
}

export default definePlugin({
  api: 1,
  kind: "reader",
  name: "png",
  description: "PNG images: colour, grey or palette, of up to 16 bits. Alpha and colour profiles " +
    "are ignored.",
  parameters: {},
  create: () => ({ read }),
});
