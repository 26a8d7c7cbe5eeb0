import type { Vec3 } from "../../../core/mod.ts";
import type { Region } from "../_patches/region.ts";
import { ParametricSurface } from "../_patches/surface.ts";

/** The numbers in a patch: for each of x, y and z, the coefficient of uⁱ vʲ at i + 4 j. */
export const PATCH = 48;

/** One coordinate's polynomial, as it is worked on. */
const c = new Float64Array(16);

/** Turns four Bernstein coefficients, `stride` apart, into those of the powers. */
function toPowers(values: Float64Array, at: number, stride: number): void {
  const p = values[at], q = values[at + stride], r = values[at + 2 * stride];
  values[at + stride] = 3 * (q - p);
  values[at + 2 * stride] = 3 * (r - q - (q - p));
  values[at + 3 * stride] = values[at + 3 * stride] - p - 3 * (r - q);
}

/** Writes the polynomials of some patches, given x, y and z of their control points. */
export function toPolynomials(points: Float64Array, out: Float64Array): Float64Array {
  for (let at = 0; at < points.length; at += 16) {
    const axis = at / 16 % 3, first = at - 16 * axis;
    for (let k = 0; k < 16; k++) out[at + k] = points[first + 3 * k + axis];
    for (let row = 0; row < 4; row++) toPowers(out, at + 4 * row, 1);
    for (let column = 0; column < 4; column++) toPowers(out, at + column, 4);
  }
  return out;
}

/** Bicubic patches, one to a chart, enclosed by their Taylor expansion about a region's middle. */
export class BicubicSurface extends ParametricSurface {
  readonly #polynomials: Float64Array;
  /** By axis: the value, both first derivatives, and the sum of the sizes of the higher terms. */
  readonly #terms = new Float64Array(12);
  /** The middle of the expansion, and its unit along u and v. */
  #u = 0;
  #v = 0;
  #halfU = 0;
  #halfV = 0;
  /** From `#expand`: about how far the region reaches in space, along u and along v. */
  #lengthU = 0;
  #lengthV = 0;

  constructor(polynomials: Float64Array) {
    super();
    this.#polynomials = polynomials;
  }

  enclose({ u0, u1, v0, v1 }: Region): boolean {
    const terms = this.#terms, { noise, armU, armV } = this;
    this.#u = (u0 + u1) / 2, this.#halfU = (u1 - u0) / 2;
    this.#v = (v0 + v1) / 2, this.#halfV = (v1 - v0) / 2;
    this.#lengthU = this.#lengthV = 0;
    for (let axis = 0; axis < 3; axis++) this.#expand(axis);
    this.center.set(terms[0], terms[1], terms[2]);
    armU.set(terms[3], terms[4], terms[5]);
    armV.set(terms[6], terms[7], terms[8]);
    this.slack.set(terms[9] + noise, terms[10] + noise, terms[11] + noise);
    this.longerInU = this.#lengthU > this.#lengthV;
    this.box.fill();
    this.tightenBox();
    return true;
  }

  pointAt({ u, v }: { readonly u: number; readonly v: number }, out: Vec3): Vec3 {
    const terms = this.#terms, p = this.#polynomials;
    for (let axis = 0; axis < 3; axis++) {
      // Horner's rule in v, over the rows' values and slopes in u.
      let value = 0, byU = 0, byV = 0;
      for (let at = PATCH * this.chart + 16 * axis + 12, row = 0; row < 4; row++, at -= 4) {
        byV = byV * v + value;
        value = value * v + p[at] + u * (p[at + 1] + u * (p[at + 2] + u * p[at + 3]));
        byU = byU * v + p[at + 1] + u * (2 * p[at + 2] + 3 * u * p[at + 3]);
      }
      terms[axis] = value, terms[3 + axis] = byU, terms[6 + axis] = byV;
    }
    return out.set(terms[0], terms[1], terms[2]);
  }

  tangents(byU: Vec3, byV: Vec3): void {
    const terms = this.#terms;
    byU.set(terms[3], terms[4], terms[5]);
    byV.set(terms[6], terms[7], terms[8]);
  }

  /** Shifts one coordinate's polynomial to the middle and scales it, first in u and then in v. */
  #expand(axis: number): void {
    const p = this.#polynomials, terms = this.#terms, first = PATCH * this.chart + 16 * axis;
    const u = this.#u, v = this.#v, a = this.#halfU, b = this.#halfV;
    for (let at = 0; at < 16; at += 4) {
      const p1 = p[first + at + 1], p2 = p[first + at + 2], p3 = p[first + at + 3];
      c[at] = p[first + at] + u * (p1 + u * (p2 + u * p3));
      c[at + 1] = (p1 + u * (2 * p2 + 3 * u * p3)) * a;
      c[at + 2] = (p2 + 3 * u * p3) * a * a;
      c[at + 3] = p3 * a * a * a;
    }
    let higher = 0;
    for (let i = 0; i < 4; i++) {
      const p1 = c[4 + i], p2 = c[8 + i], p3 = c[12 + i];
      const c0 = c[i] + v * (p1 + v * (p2 + v * p3)), c1 = (p1 + v * (2 * p2 + 3 * v * p3)) * b;
      const curved = (Math.abs(p2 + 3 * v * p3) + Math.abs(p3) * b) * b * b;
      if (i === 0) terms[axis] = c0, terms[6 + axis] = c1;
      else if (i === 1) terms[3 + axis] = c0;
      higher += curved + (i > 0 ? Math.abs(c1) : 0) + (i > 1 ? Math.abs(c0) : 0);
      this.#lengthU += i * Math.abs(c0);
      if (i === 0) this.#lengthV += Math.abs(c1) + 2 * curved;
    }
    terms[9 + axis] = higher;
  }
}
