/** Images that a model or a scene names as its textures. */
import {
  type EmbeddedAsset,
  type ImageAsset,
  InputError,
  type InputFile,
  shared,
  srgbToLinear,
} from "../../../core/mod.ts";
import { quote, type Warn } from "../../../kit/parsing.ts";
import { openCompanion } from "../_companions.ts";
import { decodeImage } from "./formats.ts";

/** A decoded image, as the `file` of a texture. */
export interface NamedImage extends EmbeddedAsset {
  readonly asset: ImageAsset;
}

/** Decodes an image that `file` names. One that is missing or damaged gives only a warning. */
export async function openTexture(
  file: InputFile,
  path: string,
  warn: Warn,
  line?: number,
): Promise<NamedImage | undefined> {
  const image = await openCompanion(file, path);
  if (!image) return void warn(`the texture ${quote(path)} is missing`, line);
  return await decodeTexture(image, path, (message) => warn(message, line));
}

/** Decodes an image that was named by `path`, or warns that it cannot. */
export async function decodeTexture(
  image: InputFile,
  path: string,
  warn: Warn,
): Promise<NamedImage | undefined> {
  try {
    return { name: image.name, asset: await decodeImage(image) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(`the texture ${quote(path)} is not drawn: ${error.message}`);
  }
}

/** The stored value that means 1. */
export function whiteOf({ pixels }: ImageAsset): number {
  return pixels instanceof Float32Array ? 1 : 256 ** pixels.BYTES_PER_ELEMENT - 1;
}

/** The image as linear floats. `decode` says what an integer's share of white means. */
export function linearImage(
  image: ImageAsset,
  decode: (share: number) => number = srgbToLinear,
): ImageAsset & { pixels: Float32Array } {
  const { width, height, pixels: stored } = image, white = whiteOf(image);
  const pixels = shared(Float32Array, stored);
  if (!(stored instanceof Float32Array)) {
    const table = Float32Array.from({ length: white + 1 }, (_, value) => decode(value / white));
    for (let i = 0; i < pixels.length; i++) pixels[i] = table[stored[i]];
  }
  return { kind: "image", width, height, pixels };
}

export function isGrey({ pixels }: ImageAsset): boolean {
  for (let at = 0; at < pixels.length; at += 3) {
    if (pixels[at] !== pixels[at + 1] || pixels[at] !== pixels[at + 2]) return false;
  }
  return true;
}

/** Sets each pixel to a weighted sum of its channels. */
export function makeGrey(pixels: Float32Array, [r, g, b]: readonly number[]): void {
  for (let at = 0; at < pixels.length; at += 3) {
    pixels[at] = pixels[at + 1] = pixels[at + 2] = r * pixels[at] + g * pixels[at + 1] +
      b * pixels[at + 2];
  }
}
