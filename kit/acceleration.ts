/**
 * What accelerators have in common: the primitives' boxes in a flat array, arithmetic on such boxes,
 * and a base for traversals. A box is six numbers: its lowest corner, then its highest.
 *
 * ```ts
 * const boxes = Float64Array.of(0, 0, 0, 1, 1, 1, 2, 0, 0, 3, 1, 1), both = new Float64Array(6);
 * clearBox(both, 0);
 * growBox(both, 0, boxes, 0);
 * growBox(both, 0, boxes, 6);
 * if (halfArea(both) !== 7 || longestAxis(both) !== 0) throw new Error("it is 3 × 1 × 1");
 * ```
 *
 * @module
 */
import {
  Bounds,
  type Hit,
  type Primitives,
  type Ray,
  shared,
  type Traversal,
} from "../core/mod.ts";

/** The boxes of a set of primitives: what every builder starts from. */
export interface PrimitiveBounds {
  /** The box of each id, which starts at 6 · id. */
  readonly boxes: Float64Array;
  /** The ids with a finite box. Those with an empty box are in no list, as nothing can hit them. */
  readonly bounded: Int32Array;
  /** The ids that no structure can hold, and that every ray must test. */
  readonly unbounded: Int32Array;
  /** The box around the bounded primitives. */
  readonly extent: Float64Array;
}

/** A box that reaches past this counts as unbounded, so that no area or volume can overflow. */
const FARTHEST = 1e90;

/** Collects the boxes, and sets the unbounded primitives apart. */
export function primitiveBounds(primitives: Primitives): PrimitiveBounds {
  const boxes = new Float64Array(6 * primitives.count);
  const bounded = new Int32Array(primitives.count);
  const unbounded: number[] = [];
  const extent = new Float64Array(6);
  const box = new Bounds(), { min, max } = box;
  let count = 0;
  clearBox(extent, 0);
  for (let id = 0; id < primitives.count; id++) {
    primitives.bounds(id, box);
    if (box.isEmpty()) continue;
    if (min.norm1() + max.norm1() < FARTHEST) {
      const at = 6 * id;
      boxes[at] = min.x, boxes[at + 1] = min.y, boxes[at + 2] = min.z;
      boxes[at + 3] = max.x, boxes[at + 4] = max.y, boxes[at + 5] = max.z;
      growBox(extent, 0, boxes, at);
      bounded[count++] = id;
    } else unbounded.push(id);
  }
  return {
    boxes,
    bounded: bounded.subarray(0, count),
    unbounded: shared(Int32Array, unbounded),
    extent,
  };
}

/** The box that starts at `boxes[at]` as a new object, such as `Accelerator.inspect` shows. */
export function boundsAt(boxes: ArrayLike<number>, at: number): Bounds {
  const [x, y, z] = [boxes[at], boxes[at + 1], boxes[at + 2]];
  return new Bounds().set(x, y, z, boxes[at + 3], boxes[at + 4], boxes[at + 5]);
}

/** Empties the box that starts at `boxes[at]`. */
export function clearBox(boxes: Float64Array, at: number): void {
  boxes[at] = boxes[at + 1] = boxes[at + 2] = Infinity;
  boxes[at + 3] = boxes[at + 4] = boxes[at + 5] = -Infinity;
}

/** Grows the box at `boxes[at]` to hold the one at `others[from]`. */
export function growBox(boxes: Float64Array, at: number, others: Float64Array, from: number): void {
  for (let axis = 0; axis < 3; axis++) {
    const low = others[from + axis], high = others[from + axis + 3];
    if (low < boxes[at + axis]) boxes[at + axis] = low;
    if (high > boxes[at + axis + 3]) boxes[at + axis + 3] = high;
  }
}

/** Half the surface area of a box. The chance that a random ray meets it is in proportion. */
export function halfArea(box: Float64Array): number {
  const x = box[3] - box[0], y = box[4] - box[1], z = box[5] - box[2];
  return x * y + y * z + z * x;
}

/** The axis along which a box is longest. */
export function longestAxis(box: Float64Array): number {
  const x = box[3] - box[0], y = box[4] - box[1], z = box[5] - box[2];
  return x >= y && x >= z ? 0 : y >= z ? 1 : 2;
}

/** A traversal in which one walk serves nearest-hit and any-hit rays. A subclass writes `walk`. */
export abstract class BaseTraversal implements Traversal {
  /** What is searched. A walk adds its visits to `primitives.cost.nodeVisits`. */
  protected readonly primitives: Primitives;
  readonly #unbounded: Int32Array;

  /** Every ray tests the `unbounded` ids, which the structure does not hold. */
  constructor(primitives: Primitives, unbounded: Int32Array) {
    this.primitives = primitives;
    this.#unbounded = unbounded;
  }

  /** Finds the nearest hit. */
  intersect(ray: Ray, hit: Hit): boolean {
    hit.id = -1;
    this.#search(ray, hit);
    return hit.id >= 0;
  }

  /** Whether the ray hits anything in its range. */
  occluded(ray: Ray): boolean {
    return this.#search(ray, undefined);
  }

  /** Calls `test` on every primitive of the structure that the ray may reach, until one is true. */
  protected abstract walk(ray: Ray, hit: Hit | undefined): boolean;

  /** Tests one primitive. True if that ends the search: with no `hit` to fill in, any hit does. */
  protected test(id: number, ray: Ray, hit: Hit | undefined): boolean {
    if (hit === undefined) return this.primitives.occludes(id, ray);
    this.primitives.intersect(id, ray, hit);
    return false;
  }

  #search(ray: Ray, hit: Hit | undefined): boolean {
    // The unbounded go first, because a hit on one shortens the walk.
    const unbounded = this.#unbounded;
    for (let i = 0; i < unbounded.length; i++) if (this.test(unbounded[i], ray, hit)) return true;
    return this.walk(ray, hit);
  }
}

/**
 * The rounding of a ray's numbers grows with the distance of its origin, which no margin on a box
 * can foresee. So a traversal gives the ray a thickness: this share of the origin's coordinates.
 */
export const RAY_THICKNESS: number = 2 ** -40;

/** 1 / step, but finite, so that a ray in a plane meets it at 0 and not at 0 · ∞. */
export function reciprocal(step: number): number {
  return Math.abs(step) > 1e-200 ? 1 / step : 1e200;
}
