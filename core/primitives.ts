import { Cost } from "./accelerator.ts";
import type { Bounds } from "./bounds.ts";
import { Hit } from "./hit.ts";
import type { Ray } from "./ray.ts";
import type { Shape } from "./shape.ts";

/** t + t · this is the next double after a positive t (Rump, Zimmermann et al., 2009). */
const NEXT_UP = 2 ** -53 + 2 ** -105;

/** Ids count round from `ray.firstId`, modulo this plus 1. */
const ID_RING = 0x3fffffff;

/** Boxes grow by this share of their coordinates, so that a rounded hit still lies inside. */
const BOX_MARGIN = 2 ** -36;

/**
 * What an accelerator sees: the primitives of some shapes, numbered from 0 in order. It settles
 * ties too, so the result of a search does not depend on the order of the tests.
 */
export class Primitives {
  /** The shapes. */
  readonly shapes: readonly Shape[];
  /** The number of primitives in all of them. */
  readonly count: number;
  /** Where searches add up their work. */
  readonly cost: Cost;
  /** The id that `occludes` last found to block a ray, or -1: a good guess for the next ray. */
  blocker: number = -1;
  /** The id of each shape's first primitive, and then `count`. */
  readonly #firsts: Int32Array;
  /** For each run of 2^shift ids, the shape of its first. It stays small for a huge mesh. */
  readonly #runs: Int32Array;
  readonly #shift: number;
  readonly #scratch = new Hit();

  /** Numbers the primitives of `shapes`. */
  constructor(shapes: readonly Shape[], cost: Cost = new Cost()) {
    const firsts = new Int32Array(shapes.length + 1);
    shapes.forEach((shape, index) => firsts[index + 1] = firsts[index] + shape.count);
    this.shapes = shapes;
    this.count = firsts[shapes.length];
    this.cost = cost;
    this.#firsts = firsts;
    this.#shift = 32 - Math.clz32(this.count / (16 * shapes.length));
    this.#runs = new Int32Array(Math.ceil(this.count / 2 ** this.#shift));
    for (let run = 0, shape = 0; run < this.#runs.length; run++) {
      while (firsts[shape + 1] <= run << this.#shift) shape++;
      this.#runs[run] = shape;
    }
    this.#scratch.anyHit = true;
  }

  /** The index of the shape that holds primitive `id`. */
  shapeOf(id: number): number {
    let shape = this.#runs[id >> this.#shift];
    while (this.#firsts[shape + 1] <= id) shape++;
    return shape;
  }

  /** The id of a shape's first primitive. */
  firstOf(shape: number): number {
    return this.#firsts[shape];
  }

  /** Makes `hit` one on primitive `id`, for a traversal that has tested `triangles` itself. */
  identify(id: number, hit: Hit): void {
    hit.id = id;
    hit.shape = this.shapeOf(id);
    hit.primitive = id - this.#firsts[hit.shape];
  }

  /** Writes a primitive's box, with a margin for rounding. It may be infinite, or empty. */
  bounds(id: number, out: Bounds): void {
    const shape = this.shapeOf(id);
    this.shapes[shape].bounds(id - this.#firsts[shape], out);
    if (!out.isFinite()) return;
    const { min, max } = out;
    const margin = (min.norm1() + max.norm1()) * BOX_MARGIN;
    min.set(min.x - margin, min.y - margin, min.z - margin);
    max.set(max.x + margin, max.y + margin, max.z + margin);
  }

  /** False only if the primitive surely misses `box`. */
  overlaps(id: number, box: Bounds): boolean {
    const shape = this.shapeOf(id);
    return this.shapes[shape].overlaps?.(id - this.#firsts[shape], box) ?? true;
  }

  /**
   * Tests one primitive. If it is nearer than `hit`, or as near with an earlier id, it becomes `hit`
   * and `ray.tMax` moves in to it. Testing a primitive twice does no harm.
   */
  intersect(id: number, ray: Ray, hit: Hit): boolean {
    const shape = this.shapeOf(id);
    const primitive = id - this.#firsts[shape];
    const tMax = ray.tMax;
    if (hit.id >= 0 && ((id - ray.firstId) & ID_RING) < ((hit.id - ray.firstId) & ID_RING)) {
      ray.tMax = tMax + tMax * NEXT_UP;
    }
    this.cost.primitiveTests++;
    if (!this.shapes[shape].intersect(primitive, ray, hit)) {
      ray.tMax = tMax;
      return false;
    }
    ray.tMax = hit.t;
    hit.id = id;
    hit.shape = shape;
    hit.primitive = primitive;
    return true;
  }

  /** Whether the ray hits one primitive anywhere in its range. */
  occludes(id: number, ray: Ray): boolean {
    const shape = this.shapeOf(id);
    this.cost.primitiveTests++;
    if (!this.shapes[shape].intersect(id - this.#firsts[shape], ray, this.#scratch)) return false;
    this.blocker = id;
    return true;
  }
}
