import type { Picture } from "../../core/mod.ts";
import { shared } from "../../core/shared.ts";
import type { ImageSettings } from "../manifest/description.ts";
import { type RayCounts, type Task, type TaskResult, TileGrid } from "./tile_grid.ts";

/** Moves the start of `old` toward `fresh`, by a share of the way. */
function blend(old: Float32Array, fresh: Float32Array, share: number): void {
  for (let i = 0; i < fresh.length; i++) old[i] += (fresh[i] - old[i]) * share;
}

/**
 * The picture so far. Each tile takes its passes in order, however they arrive, so the rounding is
 * the same with any number of threads or machines, and across a stop.
 */
export class Film {
  readonly grid: TileGrid;
  /** The mean of each pixel's samples so far, as RGBA. Threads can read it without a copy. */
  readonly pixels: Float32Array;
  /** For each tile, the passes that `pixels` holds. */
  readonly passes: Int32Array;
  readonly rays: RayCounts = { eye: 0, eyeHits: 0, reflect: 0, refract: 0, shadow: 0, diffuse: 0 };
  invalid = 0;
  /** Results that came before their turn, by tile and pass. */
  readonly #pending = new Map<string, [Task, TaskResult]>();
  #finalTiles = 0;

  constructor(image: ImageSettings) {
    this.grid = new TileGrid(image);
    this.pixels = shared(Float32Array, 4 * image.width * image.height);
    this.passes = new Int32Array(this.grid.tiles);
  }

  get picture(): Picture {
    const { width, height, transparent, exposure, tone } = this.grid.image;
    return { width, height, transparent, exposure, tone, pixels: this.pixels };
  }

  /** The share of all samples that are in, from 0 to 1. */
  get progress(): number {
    const { grid } = this;
    const samples = this.passes.reduce((sum, passes) => sum + grid.samplesAfter(passes), 0);
    return samples / (grid.tiles * grid.image.samples);
  }

  /** The samples that every pixel has. */
  get samples(): number {
    return this.grid.samplesAfter(this.passes.reduce((least, passes) => Math.min(least, passes)));
  }

  /** How many rows from the top have all their samples. */
  get finalRows(): number {
    const { grid } = this;
    while (this.passes[this.#finalTiles] === grid.passes) this.#finalTiles++;
    return this.#finalTiles < grid.tiles ? grid.task(this.#finalTiles, 0).top : grid.image.height;
  }

  /** The tasks that are still to do, pass by pass. */
  *remaining(): Generator<Task, undefined> {
    for (let pass = 0; pass < this.grid.passes; pass++) {
      for (let tile = 0; tile < this.grid.tiles; tile++) {
        if (this.passes[tile] <= pass) yield this.grid.task(tile, pass);
      }
    }
  }

  /** Takes a result, whose pixels may then be reused. A second one for the same task is ignored. */
  add(task: Task, result: TaskResult): void {
    const { tile, pass } = task;
    if (pass > this.passes[tile]) {
      this.#pending.set(`${tile} ${pass}`, [task, { ...result, pixels: result.pixels.slice() }]);
    }
    if (pass !== this.passes[tile]) return;
    this.#merge(task, result.pixels);
    this.passes[tile]++;
    for (const kind of Object.keys(this.rays) as (keyof RayCounts)[]) {
      this.rays[kind] += result.rays[kind];
    }
    this.invalid += result.invalid;

    const key = `${tile} ${pass + 1}`, next = this.#pending.get(key);
    if (this.#pending.delete(key)) this.add(...next!);
  }

  #merge({ left, top, width, height, first, count }: Task, means: Float32Array): void {
    const { pixels } = this, weight = count / (first + count);
    for (let y = 0; y < height; y++) {
      const start = 4 * ((top + y) * this.grid.image.width + left);
      const row = means.subarray(4 * y * width, 4 * (y + 1) * width);
      if (first === 0) pixels.set(row, start);
      else blend(pixels.subarray(start), row, weight);
    }
  }
}
