/** Adaptive sampling: each block of pixels stops when its noise is down to the user's level. */
import { displayValue } from "../../kit/image.ts";
import { BLOCK, type Task, type TileGrid } from "./tile_grid.ts";

/** The passes that make the first 16 samples. Fewer say too little of the variance. */
const FIRST_TEST = 5;

/**
 * Whether a tile is tested once it has so many passes. That is after 16, 32 … 128 samples, and then
 * four times for each doubling, so that the passes between two tests can be traced side by side.
 */
export function isTestedAfter(passes: number): boolean {
  const sixteens = passes - FIRST_TEST + 1;
  return sixteens > 0 && sixteens % (1 << Math.max(0, 29 - Math.clz32(sixteens))) === 0;
}

/**
 * Which blocks have converged. A test reads only its own tile, at a fixed number of samples, so the
 * outcome does not depend on threads, machines or stops.
 */
export class Convergence {
  /** For each tile, and each of its blocks row by row: the samples at which it stopped, or 0. */
  readonly stops: Int32Array;
  readonly #grid: TileGrid;
  readonly #pixels: Float32Array;
  readonly #variance: Float32Array;
  readonly #converged: Uint8Array;

  constructor(grid: TileGrid, pixels: Float32Array, variance: Float32Array) {
    this.#grid = grid;
    this.#pixels = pixels;
    this.#variance = variance;
    this.stops = new Int32Array(grid.tiles * (grid.side / BLOCK) ** 2);
    this.#converged = new Uint8Array(grid.tiles);
  }

  /** Whether all of the tile's blocks have stopped. */
  hasConverged(tile: number): boolean {
    return this.#converged[tile] === 1;
  }

  /** The `skip` of the tile's next tasks. */
  skipOf(tile: number): number[] | undefined {
    const stops = this.#stopsOf(tile);
    return stops.some(Boolean) ? Array.from(stops, (stop) => stop && 1) : undefined;
  }

  /** Tests the blocks that are still sampled, now that the task is on the film. */
  test({ tile, left, top, width, height, first, count }: Task): void {
    const stops = this.#stopsOf(tile), columns = Math.ceil(width / BLOCK);
    for (let block = 0; block < stops.length; block++) {
      if (stops[block] > 0) continue;
      const x = block % columns * BLOCK, y = Math.floor(block / columns) * BLOCK;
      const across = Math.min(BLOCK, width - x), down = Math.min(BLOCK, height - y);
      const noise = this.#noiseIn(left + x, top + y, across, down);
      if (noise <= this.#grid.image.noise!) stops[block] = first + count;
    }
    this.#update(tile);
  }

  /** Call it after `stops` is filled from a checkpoint. */
  restored(): void {
    for (let tile = 0; tile < this.#grid.tiles; tile++) this.#update(tile);
  }

  /** The fewest samples of any pixel in a tile that has taken `samples`, and the sum over them all. */
  samplesIn(tile: number, samples: number): { least: number; sum: number } {
    const { width, height } = this.#grid.task(tile, 0), columns = Math.ceil(width / BLOCK);
    let least = samples, sum = 0;
    this.#stopsOf(tile).forEach((stop, block) => {
      const x = block % columns * BLOCK, y = Math.floor(block / columns) * BLOCK;
      least = Math.min(least, stop || samples);
      sum += (stop || samples) * Math.min(BLOCK, width - x) * Math.min(BLOCK, height - y);
    });
    return { least, sum };
  }

  #update(tile: number): void {
    this.#converged[tile] = Number(this.#stopsOf(tile).every(Boolean));
  }

  #stopsOf(tile: number): Int32Array {
    const { width, height } = this.#grid.task(tile, 0),
      start = tile * (this.#grid.side / BLOCK) ** 2;
    return this.stops.subarray(start, start + Math.ceil(width / BLOCK) * Math.ceil(height / BLOCK));
  }

  /** The root mean square of a rectangle's standard errors, as a display shows them. */
  #noiseIn(left: number, top: number, across: number, down: number): number {
    const { image } = this.#grid;
    let sum = 0;
    for (let y = top; y < top + down; y++) {
      for (let x = left; x < left + across; x++) {
        for (let c = 0, pixel = y * image.width + x; c < 3; c++) {
          const mean = this.#pixels[4 * pixel + c],
            error = Math.sqrt(this.#variance[3 * pixel + c]);
          if (error === 0) continue;
          sum += ((displayValue(mean + error, image) - displayValue(mean - error, image)) / 2) ** 2;
        }
      }
    }
    return Math.sqrt(sum / (3 * across * down));
  }
}
