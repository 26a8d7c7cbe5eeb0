/**
 * Warps from uniform numbers to directions and points, discrete distributions, and MIS weights.
 *
 * A warp reads the sampler's current `u` and `v`, so call `sampler.next()` first. `choice` is then
 * still free, to pick among warps.
 *
 * ```ts
 * import { Vec3 } from "raydock/core";
 *
 * const up = Vec3.of([0, 1, 0]);
 * const direction = sampleCosineHemisphere({ u: 0.75, v: 0.1 }, up, new Vec3());
 * if (Math.abs(direction.y - 0.5) > 1e-12) throw new Error("cos θ is √(1 - u)");
 * ```
 *
 * @module
 */
import { shared, Vec3 } from "../core/mod.ts";

/** A point of the unit square, such as a `Sampler` holds. */
export interface UnitSquare {
  /** In [0, 1). */
  readonly u: number;
  /** In [0, 1). */
  readonly v: number;
}

const tangent = new Vec3(), bitangent = new Vec3();

/**
 * Turns a direction about a unit axis by `v`, for a warp of your own. On entry `out.z` is its cosine
 * to the axis, because an argument would be boxed.
 */
export function aroundAxis({ v }: UnitSquare, axis: Vec3, out: Vec3): Vec3 {
  const cosine = out.z, sine = Math.sqrt(Math.max(0, 1 - cosine * cosine));
  const a = sine * Math.cos(2 * Math.PI * v), b = sine * Math.sin(2 * Math.PI * v);
  axis.basis(tangent, bitangent);
  return out.set(
    axis.x * cosine + tangent.x * a + bitangent.x * b,
    axis.y * cosine + tangent.y * a + bitangent.y * b,
    axis.z * cosine + tangent.z * a + bitangent.z * b,
  );
}

/** Picks a direction with density cos θ / π about a unit normal (Malley's method). */
export function sampleCosineHemisphere(square: UnitSquare, normal: Vec3, out: Vec3): Vec3 {
  out.z = Math.sqrt(1 - square.u);
  return aroundAxis(square, normal, out);
}

/** Picks a direction with density 1 / 4π. */
export function sampleSphere({ u, v }: UnitSquare, out: Vec3): Vec3 {
  const z = 1 - 2 * u, radius = Math.sqrt(1 - z * z), angle = 2 * Math.PI * v;
  return out.set(radius * Math.cos(angle), radius * Math.sin(angle), z);
}

/** Picks a point (x, y, 0) of the unit disk, with density 1 / π. */
export function sampleDisk({ u, v }: UnitSquare, out: Vec3): Vec3 {
  const radius = Math.sqrt(u), angle = 2 * Math.PI * v;
  return out.set(radius * Math.cos(angle), radius * Math.sin(angle), 0);
}

/** Picks the three barycentric weights of a point that is uniform over a triangle. */
export function sampleTriangle({ u, v }: UnitSquare, out: Vec3): Vec3 {
  const reach = Math.sqrt(u);
  return out.set(1 - reach, reach * (1 - v), reach * v);
}

/** The directions within some angle of an axis. */
export class Cone {
  /** The unit axis. */
  readonly axis: Vec3 = new Vec3();
  /** Its size in steradians: 2π (1 - cos θ), and the inverse of the density of `sample`. */
  solidAngle = 0;

  /** `cosEdge` is the cosine of the angle from the unit `axis` to the edge. */
  constructor(axis: Vec3, cosEdge: number) {
    this.axis.copy(axis);
    this.solidAngle = 2 * Math.PI * (1 - cosEdge);
  }

  /** Picks a direction uniformly. */
  sample(square: UnitSquare, out: Vec3): Vec3 {
    const { axis } = this;
    // The sine comes from 1 - cos θ itself, which keeps its digits in a narrow cone.
    const drop = square.u * this.solidAngle / (2 * Math.PI), turn = 2 * Math.PI * square.v;
    const sine = Math.sqrt(Math.max(0, drop * (2 - drop)));
    const a = sine * Math.cos(turn), b = sine * Math.sin(turn), cosine = 1 - drop;
    axis.basis(tangent, bitangent);
    return out.set(
      axis.x * cosine + tangent.x * a + bitangent.x * b,
      axis.y * cosine + tangent.y * a + bitangent.y * b,
      axis.z * cosine + tangent.z * a + bitangent.z * b,
    );
  }
}

/** The i from `first` to `last - 1` with `edges[i] <= value < edges[i + 1]`, by bisection. */
export function findInterval(
  edges: ArrayLike<number>,
  first: number,
  last: number,
  value: number,
): number {
  while (last - first > 1) {
    const middle = (first + last) >>> 1;
    if (edges[middle] <= value) first = middle;
    else last = middle;
  }
  return first;
}

/** Picks an index in proportion to its weight, by inverting the cumulative distribution function. */
export class Distribution1D {
  /** The sum of the weights. */
  readonly total: number = 0;
  readonly #sums: Float64Array;

  /** The running sums of some weights, from 0, as plain data that `context.share` can hand on. */
  static accumulate(count: number, weightOf: (index: number) => number): Float64Array {
    const sums = shared(Float64Array, count + 1);
    for (let i = 0; i < count; i++) sums[i + 1] = sums[i] + weightOf(i);
    return sums;
  }

  /** `sums` comes from `accumulate`. */
  constructor(sums: Float64Array) {
    this.#sums = sums;
    this.total = sums[sums.length - 1];
  }

  /** The index that a uniform number in [0, 1) picks. One of weight 0 is never picked. */
  sample(uniform: number): number {
    return findInterval(this.#sums, 0, this.#sums.length - 1, uniform * this.total);
  }

  /** The probability of an index. */
  pmf(index: number): number {
    return (this.#sums[index + 1] - this.#sums[index]) / this.total;
  }
}

/** The MIS weight of a sample of density `pdf` that another technique finds with `otherPdf`. */
export function powerHeuristic(pdf: number, otherPdf: number): number {
  const ratio = otherPdf / pdf;
  return 1 / (1 + ratio * ratio);
}
