import { type ArrayType, type ImageAsset, shared } from "../../../core/mod.ts";

/** Heights keep the type that their file has, so that a large map stays small. */
export type Heights = ImageAsset["pixels"] | Float64Array;

/** A block is 2^this times as wide as one of the level below. */
export const LEVEL_SHIFT = 2;

/** A grid of samples over the unit square, x fastest. A sample times `unit` is a height. */
export interface HeightMap {
  readonly nx: number;
  readonly ny: number;
  readonly samples: Heights;
  readonly unit: number;
  /** The least sample. */
  readonly least: number;
  /** The greatest. */
  readonly most: number;
  /**
   * A min/max mipmap (Tevs, Ihrke and Seidel, 2008): the least and the greatest sample of each block,
   * x fastest, from blocks of 4 × 4 cells up to one block.
   */
  readonly ranges: Heights;
  /** Where each level starts in `ranges`. */
  readonly starts: Int32Array;
}

/** The size of a level, in blocks or in samples. */
type Size = readonly [columns: number, rows: number];

/**
 * Writes the ranges of one level from the items below it, which have `stride` numbers each: samples,
 * or ranges. Neighbouring blocks of samples share a row of them.
 */
function coarsen(
  fine: Heights,
  [columns, rows]: Size,
  stride: 1 | 2,
  out: Heights,
  [across, down]: Size,
): void {
  const width = (1 << LEVEL_SHIFT) + 2 - stride;
  for (let block = 0; block < across * down; block++) {
    const x = block % across << LEVEL_SHIFT, y = block / across << LEVEL_SHIFT;
    const length = stride * Math.min(width, columns - x);
    let least = fine[stride * (x + columns * y)], most = least;
    for (let row = y; row < y + width && row < rows; row++) {
      for (let at = stride * (x + columns * row), end = at + length; at < end; at++) {
        least = Math.min(least, fine[at]);
        most = Math.max(most, fine[at]);
      }
    }
    out[2 * block] = least, out[2 * block + 1] = most;
  }
}

export function heightMapOf(nx: number, ny: number, samples: Heights, unit = 1): HeightMap {
  const sizes: Size[] = [], starts = [0];
  for (let shift = LEVEL_SHIFT, blocks = 0; blocks !== 1; shift += LEVEL_SHIFT) {
    const columns = (nx - 2 >> shift) + 1, rows = (ny - 2 >> shift) + 1;
    sizes.push([columns, rows]);
    starts.push(starts.at(-1)! + 2 * (blocks = columns * rows));
  }
  const ranges = shared(samples.constructor as ArrayType<Heights>, starts.pop()!);
  coarsen(samples, [nx, ny], 1, ranges, sizes[0]);
  for (let level = 1; level < sizes.length; level++) {
    coarsen(
      ranges.subarray(starts[level - 1]),
      sizes[level - 1],
      2,
      ranges.subarray(starts[level]),
      sizes[level],
    );
  }
  const [least, most] = ranges.subarray(-2);
  return { nx, ny, samples, unit, least, most, ranges, starts: Int32Array.from(starts) };
}

/** The red channel as it is stored, with the picture upright as seen from +z. */
export function heightMapOfImage({ width, height, pixels }: ImageAsset): HeightMap {
  const samples = shared(pixels.constructor as ArrayType<Heights>, width * height);
  for (let row = 0; row < height; row++) {
    const from = 3 * width * (height - 1 - row), to = width * row;
    for (let x = 0; x < width; x++) samples[to + x] = pixels[from + 3 * x];
  }
  const full = pixels instanceof Float32Array ? 1 : 256 ** pixels.BYTES_PER_ELEMENT - 1;
  return heightMapOf(width, height, samples, 1 / full);
}
