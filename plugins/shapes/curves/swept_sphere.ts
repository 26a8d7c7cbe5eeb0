import { type Ray, Vec3 } from "../../../core/mod.ts";
import { BernsteinPolynomial, type BracketedFunction, refineRoot } from "../../../kit/geometry.ts";
import { Coordinate } from "../_splines/bezier.ts";

/**
 * A ray against the balls (c(s), r(s)) of one piece. In a frame whose z axis is the ray, the ray cuts
 * ball s in the chord z ± √h, where h = r² − x² − y². So each interval of s on which h is positive is
 * one passage, from the least z − √h to the greatest z + √h.
 */
export class SweptSphere implements BracketedFunction {
  at = 0.5;
  negativeAt = 0.5;
  otherAt = 0.5;
  /** From `evaluate`: the derivative of ±z − √h by s, times 2 √h, and its own derivative. */
  value = 0.5;
  slope = 0.5;
  /** From `findEnd`: the t of the end, whose s is `at`. */
  t = 0.5;
  readonly #x: Coordinate;
  readonly #y: Coordinate;
  readonly #z: Coordinate;
  readonly #r: Coordinate;
  /** −h, so that it is negative within a ball. */
  readonly #depth: BernsteinPolynomial;
  /** The s at which each passage starts and ends. */
  readonly #ends = new Float64Array(8);
  /** The direction that the frame was made for, and the frame. */
  readonly #direction = new Vec3();
  readonly #axisX = new Vec3();
  readonly #axisY = new Vec3();
  readonly #axisZ = new Vec3();
  #scale = 0.5;
  /** 1 while an entry is sought, and -1 for an exit. */
  #sign = 1;
  /** From `evaluate`: ±z − √h. */
  #reach = 0.5;

  constructor(degree: number) {
    this.#x = new Coordinate(degree);
    this.#y = new Coordinate(degree);
    this.#z = new Coordinate(degree);
    this.#r = new Coordinate(degree);
    this.#depth = new BernsteinPolynomial(2 * degree);
  }

  /** Counts the passages of a ray's line through the piece whose control points start at `first`. */
  findPassages(controls: Float64Array, first: number, ray: Ray): number {
    this.#project(controls, first, ray);
    if (this.#liesToOneSide()) return 0;
    const depth = this.#depth, ends = this.#ends;
    for (let i = 0; i <= depth.degree; i++) depth.coefficients[i] = 0;
    this.#x.addSquare(depth, 1);
    this.#y.addSquare(depth, 1);
    this.#r.addSquare(depth, -1);
    let count = 0;
    if (depth.coefficients[0] < 0) ends[count++] = 0;
    for (let root = 0, roots = depth.findRoots(); root < roots; root++) {
      ends[count++] = depth.roots[root];
    }
    ends[count] = 1;
    return count + 1 >> 1;
  }

  /** Sets `t` and `at` to where a passage starts, for a `sign` of 1, or to where it ends, for -1. */
  findEnd(passage: number, sign: 1 | -1): void {
    const low = this.#ends[2 * passage], high = this.#ends[2 * passage + 1];
    this.#sign = sign;
    // Where h falls to 0 the least cannot lie, but at an end of the piece it can: that is a round end.
    let atLow = Infinity, atHigh = Infinity;
    if (low === 0 && (this.at = 0, this.evaluate(), this.value >= 0)) atLow = this.#reach;
    if (high === 1 && (this.at = 1, this.evaluate(), this.value <= 0)) atHigh = this.#reach;
    if (atLow < Infinity || atHigh < Infinity) this.at = atLow <= atHigh ? 0 : 1;
    else {
      this.negativeAt = low, this.otherAt = high, this.at = (low + high) / 2;
      refineRoot(this);
    }
    this.evaluate();
    this.t = sign * this.#reach * this.#scale;
  }

  evaluate(): void {
    const x = this.#x.evaluate(this), y = this.#y.evaluate(this);
    const z = this.#z.evaluate(this), r = this.#r.evaluate(this), sign = this.#sign;
    const h = r.value * r.value - x.value * x.value - y.value * y.value,
      root = h > 0 ? Math.sqrt(h) : 0;
    const half = r.value * r.slope - x.value * x.slope - y.value * y.slope;
    const halfSlope = r.slope * r.slope - x.slope * x.slope - y.slope * y.slope +
      r.value * r.bend - x.value * x.bend - y.value * y.bend;
    this.#reach = sign * z.value - root;
    this.value = 2 * (sign * z.slope * root - half);
    this.slope = 2 * (sign * (z.bend * root + z.slope * half / root) - halfSlope);
  }

  #project(controls: Float64Array, first: number, { origin: o, direction: d }: Ray): void {
    const known = this.#direction, a = this.#axisX, b = this.#axisY, c = this.#axisZ;
    if (d.x !== known.x || d.y !== known.y || d.z !== known.z) {
      this.#scale = 1 / known.copy(d).length();
      c.copy(d).scale(this.#scale).basis(a, b);
    }
    for (let i = 0, at = first; i <= this.#x.degree; i++, at += 4) {
      const x = controls[at] - o.x, y = controls[at + 1] - o.y, z = controls[at + 2] - o.z;
      this.#x.controls[i] = a.x * x + a.y * y + a.z * z;
      this.#y.controls[i] = b.x * x + b.y * y + b.z * z;
      this.#z.controls[i] = c.x * x + c.y * y + c.z * z;
      this.#r.controls[i] = controls[at + 3];
    }
  }

  /** Whether all the control balls lie to one side of the ray, across the chord. It settles most misses. */
  #liesToOneSide(): boolean {
    const x = this.#x.controls, y = this.#y.controls, r = this.#r.controls, { degree } = this.#x;
    const dx = x[degree] - x[0], dy = y[degree] - y[0], length = Math.sqrt(dx * dx + dy * dy);
    const side = x[0] * dy - y[0] * dx < 0 ? -1 : 1;
    for (let i = 0; i <= degree; i++) {
      if (side * (x[i] * dy - y[i] * dx) <= r[i] * length) return false;
    }
    return true;
  }
}
