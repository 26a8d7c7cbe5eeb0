import { Ray, type Sampler, type Triple, Vec3 } from "../../../core/mod.ts";
import { IndependentSampler } from "../../../kit/sampling.ts";
import { mapPoint, mapVector, type Matrix } from "../../../kit/transform.ts";
import { BLOCK, blocksFor } from "./density.ts";

/** Where a grid lies, and how dense it can be. */
export interface Layout {
  readonly size: Triple;
  /** How far it reaches beyond its outermost samples, in cells. */
  readonly margin: number;
  /** From the object's space to coordinates that count samples. */
  readonly toGrid: Matrix;
  readonly majorants: Float32Array;
}

/**
 * The tentative collisions along a ray: a Poisson process whose rate is the majorant of each block
 * that the ray crosses. A 3D-DDA finds the blocks, and an empty one costs no lookup. Szirmay-Kalos et
 * al., "Free Path Sampling in High Resolution Inhomogeneous Participating Media", 2011.
 */
export class Collisions {
  /** Where the last collision is, on the ray and in the grid. */
  t = 0;
  readonly point = new Vec3();
  /** The rate of collisions there, for each unit of t. */
  rate = 0;
  /** A uniform number in [0, 1) that is the collision's own. */
  choice = 0;

  readonly #layout: Layout;
  readonly #extinction: number = 0;
  readonly #counts: Int32Array;
  readonly #ray = new Ray();
  /** For each axis: the ray in the grid, its block, and the t at which it enters the next. */
  readonly #origin = new Float64Array(3);
  readonly #direction = new Float64Array(3);
  readonly #block = new Int32Array(3);
  readonly #exits = new Float64Array(3);
  #end = 0;
  /** The optical depth that is left until the next collision. */
  #depth = 0;
  readonly #random = new IndependentSampler();

  /** `extinction` is the greatest coefficient at a density of 1. */
  constructor(layout: Layout, extinction: number) {
    this.#layout = layout;
    this.#extinction = extinction;
    this.#counts = Int32Array.from(layout.size, blocksFor);
  }

  /** Begins a ray. False if its range misses the grid. */
  start(ray: Ray, sampler: Sampler): boolean {
    const origin = this.#origin, direction = this.#direction, { toGrid } = this.#layout;
    const o = mapPoint(toGrid, ray.origin, this.#ray.origin);
    const d = mapVector(toGrid, ray.direction, this.#ray.direction);
    origin[0] = o.x, origin[1] = o.y, origin[2] = o.z;
    direction[0] = d.x, direction[1] = d.y, direction[2] = d.z;
    this.t = ray.tMin;
    this.#end = ray.tMax;
    if (!this.#clip()) return false;
    for (let axis = 0; axis < 3; axis++) {
      const block = Math.floor((origin[axis] + this.t * direction[axis]) / BLOCK);
      this.#block[axis] = Math.min(Math.max(block, 0), this.#counts[axis] - 1);
      this.#findExit(axis);
    }
    // The first flight is stratified. The many numbers after it come from a cheaper generator.
    sampler.next();
    this.#depth = -Math.log(1 - sampler.u);
    this.#random.start(sampler.choice * 2 ** 30 | 0, sampler.v * 2 ** 30 | 0);
    return true;
  }

  /** The slab test. */
  #clip(): boolean {
    const { size, margin } = this.#layout;
    for (let axis = 0; axis < 3; axis++) {
      const low = -margin - this.#origin[axis], high = low + size[axis] - 1 + 2 * margin;
      const step = this.#direction[axis];
      if (step !== 0) {
        this.t = Math.max(this.t, (step > 0 ? low : high) / step);
        this.#end = Math.min(this.#end, (step > 0 ? high : low) / step);
      } else if (low > 0 || high < 0) return false;
    }
    return this.t < this.#end;
  }

  /** The outermost blocks reach to the grid's own border. */
  #findExit(axis: number): void {
    const step = this.#direction[axis], border = this.#block[axis] + (step > 0 ? 1 : 0);
    const last = step === 0 || border === 0 || border === this.#counts[axis];
    this.#exits[axis] = last ? Infinity : (border * BLOCK - this.#origin[axis]) / step;
  }

  /** Moves on to the next collision. False if the ray gets through without one. */
  next(): boolean {
    const exits = this.#exits, block = this.#block, counts = this.#counts;
    const { majorants } = this.#layout;
    for (;;) {
      const nearer = exits[0] < exits[1] ? 0 : 1, axis = exits[nearer] < exits[2] ? nearer : 2;
      const exit = Math.max(Math.min(exits[axis], this.#end), this.t);
      const majorant = majorants[block[0] + counts[0] * (block[1] + counts[1] * block[2])];
      const depth = (this.rate = this.#extinction * majorant) * (exit - this.t);
      if (this.#depth < depth) return this.#collide();
      if (exit >= this.#end) return false;
      this.#depth -= depth;
      this.t = exit;
      block[axis] += this.#direction[axis] > 0 ? 1 : -1;
      this.#findExit(axis);
    }
  }

  #collide(): true {
    this.t += this.#depth / this.rate;
    this.#ray.at(this.t, this.point);
    this.#random.next();
    this.#depth = -Math.log(1 - this.#random.u);
    this.choice = this.#random.choice;
    return true;
  }
}
