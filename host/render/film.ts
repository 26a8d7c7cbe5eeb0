import type { Channel, Channels, Picture } from "../../core/mod.ts";
import { shared } from "../../core/shared.ts";
import type { ImageSettings } from "../manifest/description.ts";
import { Convergence, isTestedAfter } from "./adaptive.ts";
import { ALL_CHANNELS, CHANNEL_SIZES, planesIn } from "./channels.ts";
import {
  BLOCK,
  isSkipped,
  type RayCounts,
  type Task,
  type TaskResult,
  TileGrid,
} from "./tile_grid.ts";

/** Moves the start of `old` toward `fresh`, by a share of the way. */
function blend(old: Float32Array, fresh: Float32Array, share: number): void {
  for (let i = 0; i < fresh.length; i++) old[i] += (fresh[i] - old[i]) * share;
}

function keepLeast(old: Float32Array, fresh: Float32Array): void {
  for (let i = 0; i < fresh.length; i++) old[i] = Math.min(old[i], fresh[i]);
}

/** Joins the variances of two means, by the pairwise update of Chan, Golub and LeVeque. */
function pool(
  [old, fresh]: readonly Float32Array[],
  [oldMeans, freshMeans]: readonly Float32Array[],
  { first: m, count: n }: Task,
): void {
  const pairs = (m + n) * (m + n - 1);
  for (let i = 0; i < fresh.length; i++) {
    const rgba = i + Math.floor(i / 3), gap = freshMeans[rgba] - oldMeans[rgba];
    const squares = old[i] * m * (m - 1) + fresh[i] * n * (n - 1) + gap * gap * m * n / (m + n);
    old[i] = Math.min(squares / pairs, 3e38);
  }
}

/**
 * The picture so far. Each tile takes its passes in order, however they arrive, so the rounding is
 * the same with any number of threads or machines, and across a stop.
 */
export class Film {
  readonly grid: TileGrid;
  /** Whether it has every channel, for a denoiser. */
  readonly guided: boolean;
  /** The mean of each pixel's samples so far, as RGBA. Threads can read it without a copy. */
  readonly pixels: Float32Array;
  /** The channels that it has: those asked for, and those that denoising or adaptive sampling need. */
  readonly channels: readonly Channel[];
  readonly planes: Channels;
  /** For each tile, the passes that it holds. */
  readonly passes: Int32Array;
  /** Present if sampling is adaptive. */
  readonly convergence: Convergence | undefined;
  readonly rays: RayCounts = { eye: 0, eyeHits: 0, reflect: 0, refract: 0, shadow: 0, diffuse: 0 };
  invalid = 0;
  /** Results that came before their turn, by tile and pass. */
  readonly #pending = new Map<string, [Task, TaskResult]>();
  #finalTiles = 0;

  constructor(image: ImageSettings, guided = false) {
    const size = image.width * image.height, isAdaptive = image.noise !== undefined;
    this.grid = new TileGrid(image);
    this.guided = guided;
    this.pixels = shared(Float32Array, 4 * size);
    this.passes = new Int32Array(this.grid.tiles);
    this.channels = ALL_CHANNELS.filter((name) =>
      guided || image.channels?.includes(name) || (isAdaptive && name === "variance")
    );
    this.planes = Object.fromEntries(
      this.channels.map((name) => [name, shared(Float32Array, CHANNEL_SIZES[name] * size)]),
    );
    this.planes.depth?.fill(Infinity);
    if (isAdaptive) {
      this.convergence = new Convergence(this.grid, this.pixels, this.planes.variance!);
    }
  }

  get picture(): Picture {
    const { width, height, transparent, exposure, tone, channels = [] } = this.grid.image;
    const picture = { width, height, transparent, exposure, tone, pixels: this.pixels };
    if (channels.length === 0) return picture;
    const planes = channels.map((name) => [name, this.planes[name]]);
    return { ...picture, channels: Object.fromEntries(planes) };
  }

  /** The share of all samples that are in or not needed, from 0 to 1. */
  get progress(): number {
    const { grid } = this, all = grid.image.samples;
    const samples = this.passes.reduce(
      (sum, passes, tile) => sum + (this.#isFinal(tile) ? all : grid.samplesAfter(passes)),
      0,
    );
    return samples / (grid.tiles * all);
  }

  /** The samples that every pixel has. */
  get samples(): number {
    return this.passes.reduce(
      (least, _, tile) => Math.min(least, this.#samplesIn(tile).least),
      Infinity,
    );
  }

  /** The samples that a pixel has on average. */
  get meanSamples(): number {
    const { width, height } = this.grid.image;
    return this.passes.reduce((sum, _, tile) => sum + this.#samplesIn(tile).sum, 0) /
      (width * height);
  }

  /** How many rows from the top have all their samples. */
  get finalRows(): number {
    const { grid } = this;
    while (this.#isFinal(this.#finalTiles)) this.#finalTiles++;
    return this.#finalTiles < grid.tiles ? grid.task(this.#finalTiles, 0).top : grid.image.height;
  }

  /**
   * The tasks that are still to do, pass by pass. Under adaptive sampling it yields undefined while
   * the next ones depend on results that are not in yet.
   */
  *remaining(): Generator<Task | undefined, undefined> {
    const { grid, convergence, channels } = this;
    let tiles = Array.from(this.passes.keys());
    for (let pass = 0; pass < grid.passes && tiles.length > 0; pass++) {
      const followsTest = convergence && isTestedAfter(pass);
      for (let due = tiles; due.length > 0;) {
        const waiting = [];
        for (const tile of due) {
          if (this.passes[tile] > pass || this.#isFinal(tile)) continue;
          if (followsTest && this.passes[tile] < pass) waiting.push(tile);
          else yield { ...grid.task(tile, pass), channels, skip: convergence?.skipOf(tile) };
        }
        if (waiting.length === due.length) yield undefined;
        due = waiting;
      }
      tiles = tiles.filter((tile) => !this.#isFinal(tile));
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
    if (isTestedAfter(++this.passes[tile])) this.convergence?.test(task);
    for (const kind of Object.keys(this.rays) as (keyof RayCounts)[]) {
      this.rays[kind] += result.rays[kind];
    }
    this.invalid += result.invalid;

    const key = `${tile} ${pass + 1}`, next = this.#pending.get(key);
    if (this.#pending.delete(key)) this.add(...next!);
  }

  #isFinal(tile: number): boolean {
    return this.passes[tile] === this.grid.passes || this.convergence?.hasConverged(tile) === true;
  }

  #samplesIn(tile: number): { least: number; sum: number } {
    const samples = this.grid.samplesAfter(this.passes[tile]);
    const { width, height } = this.grid.task(tile, 0);
    return this.convergence?.samplesIn(tile, samples) ??
      { least: samples, sum: samples * width * height };
  }

  #merge(task: Task, floats: Float32Array): void {
    const { left, top, width, height, first, count } = task, share = count / (first + count);
    const planes = planesIn(floats, width * height, this.channels), run = task.skip ? BLOCK : width;
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x += run) {
        if (isSkipped(task, x, y)) continue;
        const to = (top + y) * this.grid.image.width + left + x;
        const from = y * width + x, end = from + Math.min(run, width - x);
        const means = [this.pixels.subarray(4 * to), floats.subarray(4 * from, 4 * end)];
        for (const name of this.channels) {
          const size = CHANNEL_SIZES[name], old = this.planes[name]!.subarray(size * to);
          const fresh = planes[name]!.subarray(size * from, size * end);
          if (first === 0) old.set(fresh);
          else if (name === "variance") pool([old, fresh], means, task);
          else if (name === "depth") keepLeast(old, fresh);
          else blend(old, fresh, share);
        }
        if (first === 0) means[0].set(means[1]);
        else blend(means[0], means[1], share);
      }
    }
  }
}
