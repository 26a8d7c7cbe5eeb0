/** The last step of every decoder: from its samples to an `ImageAsset`. */
import { type ArrayType, type ImageAsset, type InputFile, shared } from "../../../core/mod.ts";

/** The largest half float. An infinite pixel is most often a sun that overflowed one. */
const LARGEST_HALF = 65504;

/** An image from pixels of 1 to 4 samples: grey or RGB, then any alpha, which is dropped if opaque. */
export function integerImage(
  width: number,
  height: number,
  samples: Uint8Array | Uint8ClampedArray | Uint16Array,
): ImageAsset {
  const count = width * height, channels = samples.length / count, step = channels >= 3 ? 1 : 0;
  const type: ArrayType<Uint8Array | Uint16Array> = samples instanceof Uint16Array
    ? Uint16Array
    : Uint8Array;
  if (channels === 3) return { kind: "image", width, height, pixels: shared(type, samples) };
  const pixels = shared(type, 3 * count), opaque = 256 ** samples.BYTES_PER_ELEMENT - 1;
  let alpha: Uint8Array | Uint16Array | undefined;
  for (let pixel = 0, at = 0; pixel < count; pixel++, at += channels) {
    for (let c = 0; c < 3; c++) pixels[3 * pixel + c] = samples[at + step * c];
    if (channels === 1 || samples[at + channels - 1] === opaque) continue;
    (alpha ??= shared(type, count).fill(opaque))[pixel] = samples[at + channels - 1];
  }
  return { kind: "image", width, height, pixels, alpha };
}

/** An image of linear floats, mended in place so that all are finite and none is negative. */
export function floatImage(
  file: InputFile,
  width: number,
  height: number,
  pixels: Float32Array,
): ImageAsset {
  let notFinite = 0;
  for (let i = 0; i < pixels.length; i++) {
    const value = pixels[i];
    if (value >= 0 && value < Infinity) continue;
    if (!Number.isFinite(value)) notFinite++;
    pixels[i] = value > 0 ? LARGEST_HALF : 0;
  }
  if (notFinite > 0) {
    file.warn(`${notFinite} values are not finite: NaN is read as 0, infinity as ${LARGEST_HALF}`);
  }
  return { kind: "image", width, height, pixels };
}
