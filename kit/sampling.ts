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
import { type Sampler, shared, type Triangles, Vec3 } from "../core/mod.ts";

/** A point of the unit square, such as a `Sampler` holds. */
export interface UnitSquare {
  /** In [0, 1). */
  readonly u: number;
  /** In [0, 1). */
  readonly v: number;
}

const tangent = new Vec3(), bitangent = new Vec3(), circle = new Vec3();

/**
 * Sets `circle` to the cosine and sine of 2π v. Math.cos and Math.sin were a twelfth of a path tracer's
 * time, so it takes a Taylor series at a quarter of the angle and doubles that twice.
 */
function turn({ v }: UnitSquare): Vec3 {
  const x = (v - 0.5) * (Math.PI / 2), xx = x * x;
  const tail = 1 / 362_880 - xx * (1 / 39_916_800 - xx * (1 / 6_227_020_800));
  const sine = x * (1 - xx * (1 / 6 - xx * (1 / 120 - xx * (1 / 5040 - xx * tail))));
  const cosHalf = 1 - 2 * sine * sine, sinHalf = 2 * sine * Math.sqrt(1 - sine * sine);
  return circle.set(2 * sinHalf * sinHalf - 1, -2 * sinHalf * cosHalf, 0);
}

/**
 * Turns a direction about a unit axis by `v`, for a warp of your own. On entry `out.z` is its cosine
 * to the axis, because an argument would be boxed.
 */
export function aroundAxis(square: UnitSquare, axis: Vec3, out: Vec3): Vec3 {
  const cosine = out.z, sine = Math.sqrt(Math.max(0, 1 - cosine * cosine));
  const { x, y } = turn(square), a = sine * x, b = sine * y;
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
export function sampleSphere(square: UnitSquare, out: Vec3): Vec3 {
  const z = 1 - 2 * square.u, radius = Math.sqrt(1 - z * z), { x, y } = turn(square);
  return out.set(radius * x, radius * y, z);
}

/** Picks a point (x, y, 0) of the unit disk, with density 1 / π. */
export function sampleDisk(square: UnitSquare, out: Vec3): Vec3 {
  const radius = Math.sqrt(square.u), { x, y } = turn(square);
  return out.set(radius * x, radius * y, 0);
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
    const drop = square.u * this.solidAngle / (2 * Math.PI), { x, y } = turn(square);
    const sine = Math.sqrt(Math.max(0, drop * (2 - drop)));
    const a = sine * x, b = sine * y, cosine = 1 - drop;
    axis.basis(tangent, bitangent);
    return out.set(
      axis.x * cosine + tangent.x * a + bitangent.x * b,
      axis.y * cosine + tangent.y * a + bitangent.y * b,
      axis.z * cosine + tangent.z * a + bitangent.z * b,
    );
  }
}

/** Sampling by solid angle pays once a shape's size is at least this share of its distance. */
const LEAST_SIZE = 0.7;

/** Outside these steradians, the warps below lose their digits. */
const LEAST_ANGLE = 1e-3, MOST_ANGLE = 6.2;

/** A triangle's directions from a point. Arvo, "Stratified Sampling of Spherical Triangles", 1995. */
export class SphericalTriangle {
  /** Its size in steradians, and the inverse of the density of `sample`. */
  solidAngle = 0.5;
  readonly #a = new Vec3();
  readonly #b = new Vec3();
  readonly #c = new Vec3();

  /** Becomes a triangle of a mesh. False if picking by area would do as well, or is safer. */
  set({ positions: p, indices }: Triangles, triangle: number, { x, y, z }: Vec3): boolean {
    const i = 3 * indices[3 * triangle], j = 3 * indices[3 * triangle + 1];
    const k = 3 * indices[3 * triangle + 2];
    const a = this.#a.set(p[i] - x, p[i + 1] - y, p[i + 2] - z);
    const b = this.#b.set(p[j] - x, p[j + 1] - y, p[j + 2] - z);
    const c = this.#c.set(p[k] - x, p[k + 1] - y, p[k + 2] - z);
    const aa = a.dot(a), sides = 2 * (aa - a.dot(b) - a.dot(c)) + b.dot(b) + c.dot(c);
    if (sides < 2 * LEAST_SIZE * LEAST_SIZE * aa) return false;
    // Van Oosterom and Strackee's formula.
    const volume = Math.abs(tangent.cross(b.normalize(), c.normalize()).dot(a.normalize()));
    this.solidAngle = 2 * Math.atan2(volume, 1 + a.dot(b) + b.dot(c) + c.dot(a));
    return this.solidAngle > LEAST_ANGLE && this.solidAngle < MOST_ANGLE;
  }

  /** Picks a direction uniformly: `u` cuts off a triangle a b e, and `v` a point from b to e. */
  sample({ u, v }: UnitSquare, out: Vec3): Vec3 {
    const a = this.#a, b = this.#b, c = this.#c, cosAB = a.dot(b);
    // With e = a cos s + t sin s, the formula above gives tan(s / 2) for the area u Ω.
    const t = tangent.copy(c).addScaled(a, -a.dot(c)).normalize();
    const height = Math.abs(bitangent.cross(a, b).dot(t)), half = u * this.solidAngle / 2;
    const sine = Math.sin(half), rise = (1 + cosAB) * sine;
    const run = height * Math.cos(half) - b.dot(t) * sine, scale = 1 / (rise * rise + run * run);
    const e = t.scale(2 * rise * run * scale).addScaled(a, (run * run - rise * rise) * scale);
    const cosBE = b.dot(e), drop = v * (1 - cosBE);
    out.copy(e).addScaled(b, -cosBE).normalize().scale(Math.sqrt(Math.abs(drop * (2 - drop))));
    return out.addScaled(b, 1 - drop);
  }
}

/**
 * A rectangle's directions from a point. Ureña, Fajardo and King, "An Area-Preserving
 * Parametrization for Spherical Rectangles", 2013.
 */
export class SphericalRectangle {
  /** Its size in steradians, and the inverse of the density of `sample`. */
  solidAngle = 0.5;
  /** Its sides and its distance, from the foot of the perpendicular. */
  #x0 = 0.5;
  #x1 = 0.5;
  #y0 = 0.5;
  #y1 = 0.5;
  #z = 0.5;
  /** The sines of the angles up to the sides y0 and y1, and the solid angle from x = 0 to x0. */
  #b0 = 0.5;
  #b1 = 0.5;
  #start = 0.5;

  /**
   * Becomes the rectangle center ± across ± along, whose half-sides are perpendicular. False if
   * picking by area would do as well, or is safer.
   */
  set(center: Vec3, across: Vec3, along: Vec3, from: Vec3): boolean {
    const offset = tangent.set(center.x - from.x, center.y - from.y, center.z - from.z);
    const aa = across.dot(across), bb = along.dot(along);
    if (4 * (aa + bb) < 2 * LEAST_SIZE * LEAST_SIZE * offset.dot(offset)) return false;
    const a = Math.sqrt(aa),
      b = Math.sqrt(bb),
      x = offset.dot(across) / a,
      y = offset.dot(along) / b;
    const z = this.#z = Math.abs(bitangent.cross(across, along).dot(offset)) / (a * b);
    const x0 = this.#x0 = x - a,
      x1 = this.#x1 = x + a,
      y0 = this.#y0 = y - b,
      y1 = this.#y1 = y + b;
    const b0 = this.#b0 = y0 / Math.sqrt(y0 * y0 + z * z),
      b1 = this.#b1 = y1 / Math.sqrt(y1 * y1 + z * z);
    const s0 = x0 / Math.sqrt(x0 * x0 + z * z), s1 = x1 / Math.sqrt(x1 * x1 + z * z);
    this.#start = Math.asin(s0 * b1) - Math.asin(s0 * b0);
    this.solidAngle = Math.asin(s1 * b1) - Math.asin(s1 * b0) - this.#start;
    return this.solidAngle > LEAST_ANGLE && this.solidAngle < MOST_ANGLE;
  }

  /** Picks a point uniformly by solid angle, as (a, b, 0) for center + a · across + b · along. */
  sample({ u, v }: UnitSquare, out: Vec3): Vec3 {
    const x0 = this.#x0, x1 = this.#x1, y0 = this.#y0, y1 = this.#y1, z = this.#z;
    // Solves asin(s b1) - asin(s b0) = angle for s, the sine of the angle to the side at x.
    const angle = this.#start + u * this.solidAngle, b0 = this.#b0, b1 = this.#b1;
    const sine = Math.sin(angle), rest = b1 - b0 * Math.cos(angle);
    const s = sine / Math.sqrt(rest * rest + b0 * b0 * sine * sine);
    const x = Math.min(Math.max(s * z / Math.sqrt(Math.abs(1 - s * s)), x0), x1),
      dd = x * x + z * z;
    const h = (1 - v) * y0 / Math.sqrt(dd + y0 * y0) + v * y1 / Math.sqrt(dd + y1 * y1);
    const y = Math.min(Math.max(h * Math.sqrt(dd / Math.abs(1 - h * h)), y0), y1);
    return out.set((2 * x - x0 - x1) / (x1 - x0), (2 * y - y0 - y1) / (y1 - y0), 0);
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

/** A sampler of white noise, for work that belongs to no pixel. It hashes a Weyl sequence. */
export class IndependentSampler implements Sampler {
  /** In [0, 1). */
  u = 0.5;
  /** In [0, 1). */
  v = 0.5;
  /** In [0, 1). */
  choice = 0.5;
  #state = 0;

  /** Restarts the sequence that two integers name. */
  start(stream: number, index: number): void {
    this.#state = Math.imul(stream, 0x297a2d39) + Math.imul(index, 0x2c1b3c6d) | 0;
  }

  /** Moves on to fresh numbers. */
  next(): void {
    this.u = this.#bits() * 2 ** -30;
    this.v = this.#bits() * 2 ** -30;
    this.choice = this.#bits() * 2 ** -30;
  }

  #bits(): number {
    let x = this.#state = this.#state + 0x61c88647 | 0;
    x = Math.imul(x ^ x >>> 16, 0x21f0aaad);
    x = Math.imul(x ^ x >>> 15, 0x735a2d97);
    return (x ^ x >>> 15) >>> 2;
  }
}
