/**
 * Blobs that melt into each other (Blinn, "A Generalization of Algebraic Surface Drawing", 1982).
 * Each ball adds (1 - r²/R²)² to a field within its reach R. Between the places where a ray enters
 * or leaves a ball's reach the field is thus a quartic in t, and all of its roots can be found.
 */
import {
  type Bounds,
  Crossings,
  definePlugin,
  type Hit,
  type Ray,
  schema,
  type Shape,
  type Surface,
  Vec3,
} from "raydock/core";
import { Quadratic } from "raydock/kit/geometry";

/** The surface is where the field has this value. A lone ball then has half the radius of its reach. */
const THRESHOLD = (1 - 0.5 ** 2) ** 2;
const HALVINGS = 44;

/** A polynomial on [0, 1], and the chain of its derivatives. */
class Polynomial {
  /** From the constant term up. */
  readonly coefficients: Float64Array;
  /** Where `solve` has found the sign to change, in order. */
  readonly roots: Float64Array;
  readonly #derivative: Polynomial | undefined;

  constructor(degree: number) {
    this.coefficients = new Float64Array(degree + 1);
    this.roots = new Float64Array(degree + 1);
    this.#derivative = degree > 1 ? new Polynomial(degree - 1) : undefined;
  }

  isPositiveAt(x: number): boolean {
    let sum = 0;
    for (let i = this.coefficients.length; i-- > 0;) sum = sum * x + this.coefficients[i];
    return sum > 0;
  }

  /**
   * Returns the number of roots. There is at most one between two roots of the derivative. The
   * caller says whether it starts positive, so that rounding cannot lose a root at 0.
   */
  solve(positive: boolean): number {
    const derivative = this.#derivative;
    let turns = 0, count = 0;
    if (derivative) {
      const slopes = derivative.coefficients;
      for (let i = 0; i < slopes.length; i++) slopes[i] = (i + 1) * this.coefficients[i + 1];
      turns = derivative.solve(slopes[0] > 0);
    }
    for (let piece = 0; piece <= turns; piece++) {
      let low = piece > 0 ? derivative!.roots[piece - 1] : 0;
      let high = piece < turns ? derivative!.roots[piece] : 1;
      if (this.isPositiveAt(high) === positive) continue;
      for (let step = 0; step < HALVINGS; step++) {
        const middle = (low + high) / 2;
        if (this.isPositiveAt(middle) === positive) low = middle;
        else high = middle;
      }
      this.roots[count++] = high;
      positive = !positive;
    }
    return count;
  }
}

/** One ball, and what the ray being traced sees of it. */
class Ball {
  readonly center: Vec3;
  readonly reach: number = 0;
  /** Along the ray, 1 - r²/R² is `peak - curve · (t - middle)²`. */
  peak = 0;
  curve = 0;
  middle = 0;

  constructor(center: Vec3, radius: number) {
    this.center = center;
    this.reach = 2 * radius;
  }
}

class Metaballs implements Shape {
  readonly count = 1;
  readonly #balls: readonly Ball[];
  /** Where the ray enters and leaves each reach, in order. */
  readonly #cuts: Float64Array;
  readonly #field = new Polynomial(4);
  readonly #found = new Crossings();
  readonly #sphere = new Quadratic();
  readonly #offset = new Vec3();

  constructor(balls: readonly Ball[]) {
    this.#balls = balls;
    this.#cuts = new Float64Array(2 * balls.length);
  }

  bounds(_primitive: number, out: Bounds): void {
    out.clear();
    for (const { center: { x, y, z }, reach } of this.#balls) {
      out.include(x - reach, y - reach, z - reach).include(x + reach, y + reach, z + reach);
    }
  }

  intersect(_primitive: number, ray: Ray, hit: Hit): boolean {
    const found = this.#found;
    found.length = 0;
    this.#walk(ray, found, true);
    return found.length > 0 && ray.spans(found.hits[0].t) && hit.set(found.hits[0].t);
  }

  crossings(_primitive: number, ray: Ray, out: Crossings): void {
    this.#walk(ray, out, false);
  }

  /** The normal points down the field's gradient. */
  surface(_ray: Ray, _hit: Hit, out: Surface): void {
    out.normal.set(0, 0, 0);
    for (const { center, reach } of this.#balls) {
      const offset = this.#offset.copy(out.point).subtract(center);
      const share = 1 - offset.dot(offset) / reach ** 2;
      if (share <= 0) continue;
      out.normal.addScaled(offset, share / reach ** 2);
      out.error += 2 ** (4 - HALVINGS) * reach;
    }
    out.normal.normalize();
  }

  /** Adds the crossings after `tMin` in order. With `firstOnly`, it stops soon after the first. */
  #walk(ray: Ray, out: Crossings, firstOnly: boolean): void {
    const cuts = this.#cuts, field = this.#field, count = this.#cut(ray);
    let inside: boolean | undefined;
    for (let i = 1; i < count && !(firstOnly && out.length > 0); i++) {
      const start = cuts[i - 1], length = cuts[i] - start;
      if (cuts[i] < ray.tMin || (!this.#sum(start, length) && !inside)) continue;
      inside ??= start < ray.tMin && field.isPositiveAt(0);
      const roots = field.solve(inside);
      for (let root = 0; root < roots; root++, inside = !inside) {
        const t = start + length * field.roots[root];
        if (t > ray.tMin) out.add(t);
      }
    }
  }

  /** Aims each ball at the ray, and returns the number of cuts. */
  #cut(ray: Ray): number {
    const cuts = this.#cuts, sphere = this.#sphere;
    let count = 0;
    for (const ball of this.#balls) {
      sphere.setSphere(ray, ball.center, ball.reach);
      ball.middle = sphere.base;
      ball.peak = -sphere.c / ball.reach ** 2;
      ball.curve = sphere.a / ball.reach ** 2;
      if (!sphere.solve()) continue;
      for (let side = 0; side < 2; side++) {
        const t = side === 0 ? sphere.near : sphere.far;
        let at = count++;
        for (; at > 0 && cuts[at - 1] > t; at--) cuts[at] = cuts[at - 1];
        cuts[at] = t;
      }
    }
    return count;
  }

  /**
   * Sets the polynomial to the field less the threshold, at t = start + x · length. False if the
   * balls could not reach the threshold even with all their peaks in one place.
   */
  #sum(start: number, length: number): boolean {
    const sum = this.#field.coefficients.fill(0);
    let most = 0;
    sum[0] = -THRESHOLD;
    for (const { peak, curve, middle } of this.#balls) {
      const from = start - middle;
      if (!(curve * (from + length / 2) ** 2 < peak)) continue;
      // The ball adds (a + b x + c x²)².
      const a = peak - curve * from ** 2, b = -2 * curve * from * length, c = -curve * length ** 2;
      sum[0] += a * a;
      sum[1] += 2 * a * b;
      sum[2] += b * b + 2 * a * c;
      sum[3] += 2 * b * c;
      sum[4] += c * c;
      most += peak * peak;
    }
    return most >= THRESHOLD;
  }
}

const { list, optional, positive, required, vector } = schema;

export default definePlugin({
  api: 1,
  kind: "shape",
  name: "metaballs",
  description: "Balls that melt into one smooth solid where they come near each other.",
  parameters: {
    centers: required(list(vector, 1), "The centre of each ball."),
    radii: optional(list(positive, 1), "The radius of each when alone. The list repeats.", [1]),
  },
  examples: [{ centers: [[0, 0, 0], [1.9, 0, 0], [1, 1.4, 0.5]], radii: [1, 0.7] }],
  create: ({ centers, radii }) =>
    new Metaballs(centers.map((center, i) => new Ball(Vec3.of(center), radii[i % radii.length]))),
});
