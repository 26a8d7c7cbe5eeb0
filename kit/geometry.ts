/**
 * What intersection tests are made of: a stable quadratic, slabs, root refinement, the roots of
 * polynomials, and triangles as a shape.
 *
 * These objects take and return their numbers in fields, because V8 boxes a double that crosses a
 * call. Make one of each and reuse it for every ray.
 *
 * ```ts
 * // The line (-3 + t, 0, t / 2) meets the cylinder x² + y² = 1 from z = 0 to z = 1.5.
 * const wall = new Quadratic().set(1, -3, 8), slab = new Slabs().clip(0, 1.5, 0.5, 0);
 * if (!wall.solve()) throw new Error("t² - 6 t + 8 has roots");
 * const enter = Math.max(wall.near, slab.enter), leave = Math.min(wall.far, slab.leave);
 * if (enter !== 2 || leave !== 3) throw new Error("it enters by the wall and leaves by the top");
 * ```
 *
 * @module
 */
import { type Bounds, type Ray, Vec3 } from "../core/mod.ts";

export { BernsteinPolynomial } from "./_geometry/bernstein.ts";
export { type BracketedFunction, refineRoot } from "./_geometry/refine_root.ts";
export { Triangle } from "./_geometry/triangle.ts";
export { type MeshAttributes, TriangleSet } from "./_geometry/triangle_set.ts";

const offset = new Vec3(), heading = new Vec3();

/** The equation a s² + 2 b s + c = 0 along a ray, where t = base + s. */
export class Quadratic {
  /** The coefficient of s². It may be 0. */
  a = 0;
  /** Half the coefficient of s. */
  b = 0;
  /** The constant. */
  c = 0;
  /** The t at which s is 0. One near the shape keeps the roots accurate for a ray from afar. */
  base = 0;
  /** b² − a c, which a shape can often find with less cancellation than `set` does. */
  discriminant = 0;

  /** The lower root, as a t. Both are infinite if there are none. */
  near: number = Infinity;
  /** The higher root. One of the two is infinite if the equation is linear. */
  far: number = Infinity;
  /** Whether the quadratic is negative between the roots, and not beyond them. */
  negativeBetween = true;

  /** Sets the whole equation. */
  set(a: number, b: number, c: number, base = 0): this {
    this.a = a;
    this.b = b;
    this.c = c;
    this.base = base;
    this.discriminant = b * b - a * c;
    return this;
  }

  /** Sets the equation of a ray's line and a sphere. It is negative inside. */
  setSphere({ origin, direction }: Ray, center: Vec3, radius: number): this {
    offset.copy(origin).subtract(center);
    heading.copy(direction);
    return this.#setDistance(radius);
  }

  /** Sets the equation of a ray's line and an endless cylinder about a unit axis through a point. */
  setCylinder({ origin, direction }: Ray, point: Vec3, axis: Vec3, radius: number): this {
    offset.cross(offset.copy(origin).subtract(point), axis);
    heading.cross(direction, axis);
    return this.#setDistance(radius);
  }

  /**
   * |offset + t heading|² = radius², about the t where that is least, which stays accurate from far
   * away (Haines et al., "Precision Improvements for Ray/Sphere Intersection", 2019).
   */
  #setDistance(radius: number): this {
    const a = heading.dot(heading), base = a > 0 ? -offset.dot(heading) / a : 0;
    offset.addScaled(heading, base);
    return this.set(a, 0, offset.dot(offset) - radius * radius, base);
  }

  /** Solves the equation, and tells whether it has roots. */
  solve(): boolean {
    const { a, b, c, base, discriminant } = this;
    if (!(discriminant >= 0) || (a === 0 && b === 0)) {
      this.near = this.far = Infinity;
      this.negativeBetween = a === 0 ? c >= 0 : a > 0;
      return false;
    }
    // Neither root subtracts nearly equal numbers. Adding 0 turns -0 into 0.
    const root = Math.sqrt(discriminant), q = b < 0 ? root - b : -root - b;
    const first = q / (a + 0), second = root === 0 ? first : c / q;
    this.near = base + Math.min(first, second);
    this.far = base + Math.max(first, second);
    this.negativeBetween = a >= 0;
    return true;
  }
}

/** The interval of a ray's line that lies inside some slabs (Kay and Kajiya, 1986). */
export class Slabs {
  /** The t at which the line enters. It misses if this is above `leave`. */
  enter: number = -Infinity;
  /** The t at which it leaves. */
  leave: number = Infinity;
  /** The face that it enters by. */
  enterFace = 0;
  /** The face that it leaves by. */
  leaveFace = 0;

  /** Becomes the whole line. */
  reset(): this {
    this.enter = -Infinity;
    this.leave = Infinity;
    return this;
  }

  /**
   * Keeps the part where one coordinate, which changes by `step` for each unit of t, has changed by
   * between `low` and `high`. Those two faces are numbered `face` and `face + 1`.
   */
  clip(low: number, high: number, step: number, face: number): this {
    // Adding 0 turns -0 into 0. A ray that lies in a face gives NaN, which clips nothing.
    const backward = step < 0 ? 1 : 0;
    const enter = (backward ? high : low) / (step + 0);
    const leave = (backward ? low : high) / (step + 0);
    if (enter > this.enter) this.enter = enter, this.enterFace = face + backward;
    if (leave < this.leave) this.leave = leave, this.leaveFace = face + 1 - backward;
    return this;
  }

  /**
   * Becomes the interval in a box, and tells whether there is one that ends beyond `ray.tMin`. Boxes
   * that share a face get the very same t there. Faces are numbered −x, +x, −y, +y, −z, +z from 0.
   */
  throughBox(ray: Ray, { min, max }: Bounds): boolean {
    const { origin, direction } = ray;
    this.reset()
      .clip(min.x - origin.x, max.x - origin.x, direction.x, 0)
      .clip(min.y - origin.y, max.y - origin.y, direction.y, 2)
      .clip(min.z - origin.z, max.z - origin.z, direction.z, 4);
    return this.enter <= this.leave && this.enter < Infinity && this.leave > ray.tMin;
  }
}
