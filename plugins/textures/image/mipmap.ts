/** Mipmaps. Williams, "Pyramidal Parametrics", 1983. */
import { type ImageAsset, shared, srgbToLinear } from "../../../core/mod.ts";

/** One resolution of an image. */
export interface Level extends Pick<ImageAsset, "width" | "height" | "pixels"> {
  /** The values in each texel: 3 for colour, and 1 for alpha. */
  readonly channels: number;
  /** The linear value of each stored integer; none for floats. */
  readonly decoded: Float32Array | undefined;
}

/** What is read of an image: its colours, by how their integers are meant, or its alpha. */
export type Content = "srgb" | "linear" | "alpha";

const OPAQUE: Level = {
  width: 1,
  height: 1,
  channels: 1,
  pixels: Float32Array.of(1),
  decoded: undefined,
};

/** The finest level is the image as it was read, so that it costs no more memory. */
function finestLevel(image: ImageAsset, content: Content): Level {
  const { width, height } = image, channels = content === "alpha" ? 1 : 3;
  const pixels = content === "alpha" ? image.alpha : image.pixels;
  if (pixels === undefined) return OPAQUE;
  if (pixels instanceof Float32Array) {
    return { width, height, channels, pixels, decoded: undefined };
  }
  const largest = 256 ** pixels.BYTES_PER_ELEMENT - 1;
  const decoded = shared(Float32Array, largest + 1);
  for (let i = 0; i <= largest; i++) {
    decoded[i] = content === "srgb" ? srgbToLinear(i / largest) : i / largest;
  }
  return { width, height, channels, pixels, decoded };
}

/** How much of cell `i` of `fine` lies in cell `j` of `coarse`, as a share of the latter. */
function overlap(i: number, fine: number, j: number, coarse: number): number {
  return (Math.min((i + 1) * coarse, (j + 1) * fine) - Math.max(i * coarse, j * fine)) / fine;
}

/** Adds a row of `fine`, narrowed to fit and times `weight`, to `out`. */
function addRow(fine: Level, row: number, weight: number, out: Float32Array): void {
  const { channels, pixels, decoded } = fine, width = out.length / channels;
  for (let x = 0; x < width; x++) {
    for (let i = Math.floor(x * fine.width / width); i * width < (x + 1) * fine.width; i++) {
      const share = weight * overlap(i, fine.width, x, width);
      const at = channels * (row * fine.width + i);
      for (let c = 0; c < channels; c++) {
        out[channels * x + c] += share * (decoded ? decoded[pixels[at + c]] : pixels[at + c]);
      }
    }
  }
}

/** Half the size, averaged by area in linear light, so that an odd size keeps the mean too. */
function halved(fine: Level): Level {
  const width = Math.ceil(fine.width / 2), height = Math.ceil(fine.height / 2);
  const { channels } = fine, pixels = shared(Float32Array, channels * width * height);
  for (let y = 0; y < height; y++) {
    const row = pixels.subarray(channels * width * y, channels * width * (y + 1));
    for (let i = Math.floor(y * fine.height / height); i * height < (y + 1) * fine.height; i++) {
      addRow(fine, i, overlap(i, fine.height, y, height), row);
    }
  }
  return { width, height, channels, pixels, decoded: undefined };
}

/** Many textures may use one image, as a model's materials do with an atlas. */
const built = {
  srgb: new WeakMap<ImageAsset, Level[]>(),
  linear: new WeakMap<ImageAsset, Level[]>(),
  alpha: new WeakMap<ImageAsset, Level[]>(),
};

/** The levels of an image, from itself down to one texel. */
export function mipmapOf(image: ImageAsset, content: Content): readonly Level[] {
  const levels = built[content].get(image) ?? [finestLevel(image, content)];
  built[content].set(image, levels);
  for (let last = levels[levels.length - 1]; last.width * last.height > 1;) {
    levels.push(last = halved(last));
  }
  return levels;
}
