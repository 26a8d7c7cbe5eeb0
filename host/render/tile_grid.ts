import type { Channel } from "../../core/mod.ts";
import type { ImageSettings } from "../manifest/description.ts";

/** The side of the squares of pixels that adaptive sampling stops one by one. */
export const BLOCK = 8;

/** Some samples of each pixel in a rectangle. */
export interface Region {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  /** The first sample, and how many. */
  readonly first: number;
  readonly count: number;
  /** For a coarse picture: each of its pixels stands for a square of this side in the real one. */
  readonly step?: number;
  /** In shared memory. Once its byte is set nobody wants the result, and the work stops. */
  readonly abandoned?: Uint8Array;
  /** What to render beside the colour. */
  readonly channels?: readonly Channel[];
  /** For each of its blocks, row by row: 1 if it has converged and takes no samples. */
  readonly skip?: readonly number[];
}

/** One pass of one tile: the unit of work, for threads and for machines. */
export interface Task extends Region {
  readonly tile: number;
  readonly pass: number;
}

/** Whether a pixel, counted from the region's corner, takes no samples. */
export function isSkipped({ skip, width }: Region, x: number, y: number): boolean {
  return skip !== undefined &&
    skip[Math.floor(y / BLOCK) * Math.ceil(width / BLOCK) + Math.floor(x / BLOCK)] === 1;
}

/** The rays that were traced, by why. */
export interface RayCounts {
  /** From the camera. */
  eye: number;
  /** Eye rays that hit something. */
  eyeHits: number;
  /** Mirrored. */
  reflect: number;
  /** Transmitted. */
  refract: number;
  /** That only asked whether the way is clear. */
  shadow: number;
  /** Scattered from rough surfaces. */
  diffuse: number;
}

export interface TaskResult {
  /** The mean of the task's samples as RGBA, and then a plane for each of its channels. */
  readonly pixels: Float32Array;
  readonly rays: RayCounts;
  /** Samples that were NaN or infinite, and counted as black. */
  readonly invalid: number;
}

/** Passes take 1, 1, 2, 4 and 8 samples, so that a first picture comes soon, and then 16 each. */
function firstSampleOf(pass: number): number {
  return pass < 5 ? (1 << pass) >> 1 : 16 * (pass - 4);
}

/** Cuts a picture into tiles and its samples into passes. The cut depends on nothing else. */
export class TileGrid {
  readonly image: ImageSettings;
  readonly tiles: number;
  readonly passes: number;
  /** A tile's width and height. Those at the edges may be less. */
  readonly side: number;
  readonly #columns: number;

  constructor(image: ImageSettings) {
    const { width, height, samples } = image;
    this.image = image;
    this.side = width * height > 2 ** 21 ? 128 : width * height > 2 ** 19 ? 64 : 32;
    this.#columns = Math.ceil(width / this.side);
    this.tiles = this.#columns * Math.ceil(height / this.side);
    this.passes = samples <= 16 ? 33 - Math.clz32(samples - 1) : 4 + Math.ceil(samples / 16);
  }

  /** The samples that a pixel has after so many passes. */
  samplesAfter(passes: number): number {
    return Math.min(firstSampleOf(passes), this.image.samples);
  }

  task(tile: number, pass: number): Task {
    const { side } = this, first = this.samplesAfter(pass);
    const left = tile % this.#columns * side, top = Math.floor(tile / this.#columns) * side;
    const width = Math.min(side, this.image.width - left);
    const height = Math.min(side, this.image.height - top);
    return {
      tile,
      pass,
      left,
      top,
      width,
      height,
      first,
      count: this.samplesAfter(pass + 1) - first,
    };
  }
}
