import { type Ray, Vec3 } from "../../../core/mod.ts";

/** Bisection alone reaches the last bit in fewer steps than this. */
const MOST_STEPS = 100;

/**
 * Finds where a ray crosses a torus about the z axis.
 *
 * The formula for a quartic's roots loses too many digits. But between two turning points the
 * quartic has one root at most (Yuksel, "High-Performance Polynomial Root Finding for Graphics",
 * 2022), and there it is found on the distance to the tube, which is accurate however thin that is.
 */
export class TorusRoots {
  /** The t of each crossing, in order. */
  readonly t: Float64Array = new Float64Array(4);
  readonly #major: number = 0;
  readonly #minor: number = 0;
  /** The ray as origin + s · direction, from its point nearest the centre and at unit speed. */
  readonly #origin = new Vec3();
  readonly #direction = new Vec3();
  /** Values of s, in order, with one root at most between neighbours. */
  readonly #brackets = new Float64Array(5);
  /** The last result of `#measure`: the squared distance from the tube's core, less minor². */
  #gap = 0;
  /** Its derivative along the ray. */
  #gapSlope = 0;

  constructor(major: number, minor: number) {
    this.#major = major;
    this.#minor = minor;
  }

  /** Fills `t` and returns the number of crossings on the ray's whole line: 0, 2 or 4. */
  solve(ray: Ray): number {
    const pace = 1 / ray.direction.length(), reach = this.#major + this.#minor;
    const direction = this.#direction.copy(ray.direction).scale(pace);
    const base = -ray.origin.dot(direction);
    const origin = this.#origin.copy(ray.origin).addScaled(direction, base);
    const chord = Math.sqrt(reach * reach - origin.dot(origin));
    if (!(Math.abs(origin.z) <= this.#minor + chord * Math.abs(direction.z))) return 0;

    // The first and last bracket stand clear of the bounding sphere, so they are surely outside.
    const brackets = this.#brackets, last = this.#findTurningPoints() + 1;
    brackets[last] = chord + this.#minor;
    brackets[0] = -brackets[last];
    let count = 0;
    for (let i = 1; i <= last; i++) {
      brackets[i] = Math.max(brackets[0], Math.min(brackets[i], brackets[last]));
      this.#measure(brackets[i]);
      const inside = i < last && this.#gap < 0, wasInside = count % 2 === 1;
      if (inside === wasInside) continue;
      this.#refine(i, count);
      this.t[count] = (base + this.t[count]) * pace;
      count++;
    }
    return count;
  }

  /**
   * Writes the quartic's turning points from `#brackets[1]` on, and counts them. From this origin its
   * derivative is 4 (s³ + 3 p s + 2 q), which Cardano's formula or Viète's solves.
   */
  #findTurningPoints(): number {
    const origin = this.#origin, { z } = this.#direction, brackets = this.#brackets;
    const squared = this.#major ** 2;
    const p = (origin.dot(origin) - this.#minor ** 2 + squared * (2 * z * z - 1)) / 3;
    const q = squared * origin.z * z, discriminant = q * q + p * p * p;
    if (discriminant >= 0) {
      const w = Math.cbrt(Math.abs(q) + Math.sqrt(discriminant));
      brackets[1] = w > 0 ? Math.sign(q) * (p / w - w) : 0;
      return 1;
    }
    const radius = Math.sqrt(-p);
    const angle = Math.acos(Math.max(-1, Math.min(q / (p * radius), 1))) / 3;
    const cos = radius * Math.cos(angle), sin = radius * Math.sqrt(3) * Math.sin(angle);
    brackets[1] = -cos - sin;
    brackets[2] = -cos + sin;
    brackets[3] = 2 * cos;
    return 3;
  }

  /** Sets `t[index]` to the s of the root before a bracket, by Newton's method kept in its bracket. */
  #refine(bracket: number, index: number): void {
    const entering = index % 2 === 0, tolerance = (this.#major + this.#minor) * 2 ** -50;
    let low = this.#brackets[bracket - 1], high = this.#brackets[bracket], s = (low + high) / 2;
    for (let step = 0; step < MOST_STEPS && high - low > tolerance; step++) {
      this.#measure(s);
      if (this.#gap < 0 === entering) high = s;
      else low = s;
      const next = s - this.#gap / this.#gapSlope;
      if (Math.abs(next - s) <= tolerance) break;
      s = next > low && next < high ? next : (low + high) / 2;
    }
    this.t[index] = s;
  }

  #measure(s: number): void {
    const o = this.#origin, d = this.#direction;
    const x = o.x + s * d.x, y = o.y + s * d.y, z = o.z + s * d.z;
    const ring = Math.sqrt(x * x + y * y), outward = ring - this.#major;
    this.#gap = outward * outward + z * z - this.#minor * this.#minor;
    this.#gapSlope = 2 * (outward * (x * d.x + y * d.y) / ring + z * d.z);
  }
}
