import { type ImageAsset, InputError, type InputFile, shared } from "../../../../core/mod.ts";
import { quote, viewOf } from "../../../../kit/parsing.ts";
import {
  type Chromaticities,
  CIE_XYZ,
  convertColors,
  REC_709,
  toSrgb,
  XYZ_TO_SRGB,
} from "../../_color/primaries.ts";
import { checkSize, decoding, truncated } from "../checks.ts";
import { floatImage } from "../pixels.ts";
import { type Block, COMPRESSIONS } from "./compression.ts";
import {
  type Channel,
  Cursor,
  HALF,
  type Part,
  readParts,
  sampleBytes,
  UINT,
  unsupported,
} from "./header.ts";
import { chooseLayer } from "./layers.ts";

/** Above what DWA reaches on one flat colour. */
const MOST_PIXELS_A_BYTE = 40_000, MOST_BYTES_A_BYTE = 16 * MOST_PIXELS_A_BYTE;

/** An unpacked chunk, and where its first pixel lies in the image. */
interface Chunk extends Block {
  readonly x: number;
  readonly y: number;
  readonly view: DataView;
}

function bytesIn(channels: readonly Channel[]): number {
  return channels.reduce((sum, channel) => sum + sampleBytes(channel), 0);
}

function checkPart({ compression, channels, tile, width, height }: Part, fileLength: number): void {
  checkSize(width, height, MOST_PIXELS_A_BYTE * fileLength);
  if (compression >= COMPRESSIONS.length) throw unsupported(`compression ${compression}`);
  const sparse = channels.find(({ xSampling, ySampling }) => xSampling !== 1 || ySampling !== 1);
  if (sparse) throw unsupported(`subsampling of ${quote(sparse.name)}`);
  if (tile?.includes(0)) throw new InputError(`the size of a tile is ${tile.join(" × ")}`);
}

/** The chunks of a part at full resolution, which come first in its table of offsets. */
function* chunksOf(bytes: Uint8Array, part: Part, offsets: Cursor): Generator<Chunk> {
  const { channels, tile } = part, { rows, unpack } = COMPRESSIONS[part.compression];
  const [across, down] = tile ?? [part.width, rows], pixelBytes = bytesIn(channels);
  for (let y = 0; y < part.height; y += down) {
    for (let x = 0; x < part.width; x += across) {
      const chunk = new Cursor(bytes.subarray(offsets.uint32() + 2 ** 32 * offsets.uint32()));
      if (part.chunkCount !== undefined) chunk.take(4);
      const place = tile ? [x / across, y / down, 0, 0] : [part.top + y];
      if (place.some((expected) => chunk.int32() !== expected)) {
        throw new InputError(`the block at row ${y}${tile ? `, column ${x}` : ""} is missing`);
      }
      const width = Math.min(across, part.width - x), height = Math.min(down, part.height - y);
      const block = { channels, width, height, length: width * height * pixelBytes };
      const packed = chunk.take(chunk.uint32());
      if (block.length > MOST_BYTES_A_BYTE * packed.length) throw truncated();
      // A chunk that packing would not shrink is stored as it is.
      const data = packed.length === block.length ? packed : decoding(() => unpack(packed, block));
      if (data.length < block.length) throw truncated();
      yield { ...block, x, y, view: viewOf(data) };
    }
  }
}

/** Copies a channel of a chunk to every `step`th number of an image that is `width` pixels wide. */
function copyChannel(
  chunk: Chunk,
  channel: Channel,
  out: Float32Array,
  width: number,
  step: number,
): void {
  const { view, channels } = chunk, { pixelType } = channel, size = sampleBytes(channel);
  const first = chunk.width * bytesIn(channels.slice(0, channels.indexOf(channel)));
  for (let row = 0; row < chunk.height; row++) {
    let from = first + row * chunk.length / chunk.height,
      to = step * ((chunk.y + row) * width + chunk.x);
    for (let left = chunk.width; left > 0; left--, from += size, to += step) {
      if (pixelType === HALF) out[to] = view.getFloat16(from, true);
      else out[to] = pixelType === UINT ? view.getUint32(from, true) : view.getFloat32(from, true);
    }
  }
}

function convertPrimaries(file: InputFile, pixels: Float32Array, space: Chromaticities): void {
  const is = (other: Chromaticities): boolean =>
    other.every((value, i) => Math.abs(value - space[i]) < 1e-3);
  if (is(REC_709)) return;
  const matrix = is(CIE_XYZ) ? XYZ_TO_SRGB : toSrgb(space);
  if (matrix.every(Number.isFinite)) convertColors(matrix, pixels);
  else file.warn("the chromaticities are no colour space, and are ignored");
}

/** OpenEXR's colours are premultiplied. Where alpha is 0 they are left as they are. */
function unpremultiply(pixels: Float32Array, alpha: Float32Array): void {
  for (let i = 0; i < alpha.length; i++) {
    const share = alpha[i] = alpha[i] < 1 ? Math.max(alpha[i], 0) : 1;
    if (share > 0) { for (let at = 3 * i; at < 3 * i + 3; at++) pixels[at] /= share; }
  }
}

export function decode(file: InputFile): ImageAsset {
  const cursor = new Cursor(file.bytes), parts = readParts(cursor);
  const { layer, guessed } = chooseLayer(parts), { part, colors } = layer, { width, height } = part;
  if (guessed) file.warn(`of several layers, ${quote(layer.name)} is read`);
  checkPart(part, file.bytes.length);
  for (const earlier of parts.slice(0, parts.indexOf(part))) cursor.take(8 * earlier.chunkCount!);

  const pixels = shared(Float32Array, 3 * width * height);
  const alpha = layer.alpha && shared(Float32Array, width * height);
  for (const chunk of chunksOf(file.bytes, part, cursor)) {
    colors.forEach((channel, c) => copyChannel(chunk, channel, pixels.subarray(c), width, 3));
    if (alpha) copyChannel(chunk, layer.alpha!, alpha, width, 1);
  }
  if (alpha) unpremultiply(pixels, alpha);
  if (part.chromaticities && colors[0] !== colors[1]) {
    convertPrimaries(file, pixels, part.chromaticities);
  }
  const image = floatImage(file, width, height, pixels);
  return alpha?.some((share) => share < 1) ? { ...image, alpha } : image;
}
