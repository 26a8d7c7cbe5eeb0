/** The pbrt-v4 scenes of the public data, and how far a picture lies from pbrt's own. */
import type { ImageAsset, InputFile } from "../core/mod.ts";
import { decodeImage } from "../plugins/readers/_image/formats.ts";
import { median } from "./suite.ts";

/** The side of the blocks that are compared. It is larger where the reference is noisy. */
export const BLOCK_SIDES: Readonly<Record<string, number>> = {
  "cornell-box": 10,
  "veach-mis": 10,
  "coffee": 10,
  "staircase2": 10,
  "dining-room": 10,
  "veach-ajar": 30,
  "veach-bidir": 30,
  "classroom": 30,
};

export async function readImage(path: string): Promise<ImageAsset> {
  const file = { name: path, bytes: await Deno.readFile(path), warn: console.warn };
  return await decodeImage(file as unknown as InputFile);
}

/** The mean of each channel over each whole block. A pixel may have a fourth channel. */
function blockMeans(
  { width, height, pixels }: Pick<ImageAsset, "width" | "height" | "pixels">,
  side: number,
): number[] {
  const across = Math.floor(width / side), down = Math.floor(height / side);
  const means = new Array<number>(3 * across * down).fill(0),
    channels = pixels.length / (width * height);
  for (let y = 0; y < down * side; y++) {
    for (let x = 0; x < across * side; x++) {
      const block = Math.floor(y / side) * across + Math.floor(x / side);
      for (let c = 0; c < 3; c++) {
        means[3 * block + c] += pixels[channels * (y * width + x) + c] / side ** 2;
      }
    }
  }
  return means;
}

/** The mean over the blocks of |ours − theirs| / (theirs + a tenth of their median). */
export function blockError(
  ours: Pick<ImageAsset, "width" | "height" | "pixels">,
  theirs: ImageAsset,
  side: number,
): number {
  const found = blockMeans(ours, side),
    expected = blockMeans(theirs, side),
    floor = 0.1 * median(expected);
  const errors = expected.map((value, i) => Math.abs(found[i] - value) / (value + floor));
  return errors.reduce((sum, error) => sum + error) / errors.length;
}
