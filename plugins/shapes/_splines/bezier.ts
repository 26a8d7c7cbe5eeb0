/** Bézier segments of degree 1 or 3. */
import type { BernsteinPolynomial } from "../../../kit/geometry.ts";

/** A control point, with any number of coordinates. */
export type Point = readonly number[];

/** Two or four control points. */
export type Segment = readonly Point[];

export function lerp(a: Point, b: Point, share: number): Point {
  return a.map((value, axis) => value + (b[axis] - value) * share);
}

/** The distance between two points, over their first three coordinates at most. */
export function distance(a: Point, b: Point): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + ((a[2] ?? 0) - (b[2] ?? 0)) ** 2);
}

/** A cubic's parts before and after `s`, by de Casteljau's algorithm. They share their joint. */
export function split([a, b, c, d]: Segment, s: number): [Segment, Segment] {
  const ab = lerp(a, b, s), bc = lerp(b, c, s), cd = lerp(c, d, s);
  const before = lerp(ab, bc, s), after = lerp(bc, cd, s), joint = lerp(before, after, s);
  return [[a, ab, before, joint], [joint, after, cd, d]];
}

/** About how long a segment is: the mean of its chord and its control polygon (Gravesen, 1997). */
export function lengthOf(segment: Segment): number {
  let sum = distance(segment[0], segment[segment.length - 1]);
  for (let i = 1; i < segment.length; i++) sum += distance(segment[i - 1], segment[i]);
  return sum / 2;
}

/** One coordinate of a segment, as it is worked on for a ray. */
export class Coordinate {
  readonly degree: number = 0;
  readonly controls: Float64Array = new Float64Array(4);
  /** From `evaluate`: the value, and its first and second derivative. */
  value = 0.5;
  slope = 0.5;
  bend = 0.5;

  constructor(degree: number) {
    this.degree = degree;
  }

  /** Reads control values that lie `stride` apart. */
  load(values: Float64Array, at: number, stride: number): this {
    for (let i = 0; i <= this.degree; i++) this.controls[i] = values[at + i * stride];
    return this;
  }

  /** The place is an object because a double as an argument is boxed. */
  evaluate({ at: s }: { readonly at: number }): this {
    const c = this.controls;
    let before = c[0], after = c[1];
    this.bend = 0;
    if (this.degree === 3) {
      const p = c[0] + (c[1] - c[0]) * s,
        q = c[1] + (c[2] - c[1]) * s,
        r = c[2] + (c[3] - c[2]) * s;
      before = p + (q - p) * s, after = q + (r - q) * s;
      this.bend = 6 * (p - q + (r - q));
    }
    this.value = before + (after - before) * s;
    this.slope = this.degree * (after - before);
    return this;
  }

  /** Keeps the part before `at`, and gives the part after it to `rest`. */
  split({ at: s }: { readonly at: number }, rest: Coordinate): void {
    const c = this.controls, d = rest.controls, { degree } = this;
    for (let i = 0; i <= degree; i++) d[i] = c[i];
    for (let round = 1; round <= degree; round++) {
      for (let i = 0; i <= degree - round; i++) d[i] += (d[i + 1] - d[i]) * s;
      c[round] = d[0];
    }
  }

  /** Adds `sign` times its square to a polynomial of twice its degree. */
  addSquare({ coefficients: out }: BernsteinPolynomial, sign: 1 | -1): void {
    const { controls } = this, a = controls[0], b = controls[1], c = controls[2], d = controls[3];
    out[0] += sign * a * a;
    out[1] += sign * a * b;
    if (this.degree === 1) return void (out[2] += sign * b * b);
    out[2] += sign * (0.4 * a * c + 0.6 * b * b);
    out[3] += sign * (0.1 * a * d + 0.9 * b * c);
    out[4] += sign * (0.4 * b * d + 0.6 * c * c);
    out[5] += sign * c * d;
    out[6] += sign * d * d;
  }
}
