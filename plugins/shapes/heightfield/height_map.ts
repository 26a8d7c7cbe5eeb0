import { type ArrayType, type ImageAsset, shared } from "../../../core/mod.ts";

/** Heights keep the type that their file has, so that a large map stays small. */
export type Heights = ImageAsset["pixels"] | Float64Array;

/** A block is 2^this times as wide as one of the level below. */
export const LEVEL_SHIFT = 2;

/** The blocks of one size. */
export interface Level {
  readonly columns: number;
  readonly rows: number;
  /** The least and the greatest sample of each, x fastest. */
  readonly ranges: Heights;
}

/** A grid of samples over the unit square, x fastest. A sample times `unit` is a height. */
export interface HeightMap {
  readonly nx: number;
  readonly ny: number;
  readonly samples: Heights;
  readonly unit: number;
  /** A min/max mipmap (Tevs, Ihrke and Seidel, 2008), from blocks of 4 × 4 cells up to one block. */
  readonly levels: readonly Level[];
}

/**
 * The next level up from `columns` × `rows` items of `stride` numbers each: samples, or ranges.
 * Neighbouring blocks of samples share a row of them.
 */
function coarsen({ columns, rows, ranges: fine }: Level, stride: 1 | 2): Level {
  const overlap = 2 - stride, width = (1 << LEVEL_SHIFT) + overlap;
  const [across, down] = [columns, rows].map((count) =>
    Math.ceil((count - overlap) / 2 ** LEVEL_SHIFT)
  );
  const ranges = shared(fine.constructor as ArrayType<Heights>, 2 * across * down);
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
    ranges[2 * block] = least, ranges[2 * block + 1] = most;
  }
  return { columns: across, rows: down, ranges };
}

export function heightMapOf(nx: number, ny: number, samples: Heights, unit = 1): HeightMap {
  const levels = [coarsen({ columns: nx, rows: ny, ranges: samples }, 1)];
  while (levels.at(-1)!.ranges.length > 2) levels.push(coarsen(levels.at(-1)!, 2));
  return { nx, ny, samples, unit, levels };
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
