import type { Ray } from "../../../core/mod.ts";
import { refineRoot } from "../../../kit/geometry.ts";
import { Boundary, type CrossingCollector } from "../_field/crossing_collector.ts";
import { Defined } from "../_formula/mod.ts";
import type { ImplicitFunction } from "./implicit_function.ts";

/** A ray's stretch in the box is halved at most this often. */
export const DEPTH = 44;

/**
 * Intervals never settle a formula that cancels itself, such as sin(x)^2 + cos(x)^2 - 1, and
 * sin(1/x) has no last root. After this many steps, the rest of the ray is halved only
 * `COARSE_DEPTH` times.
 */
const MAX_STEPS = 50_000;
const COARSE_DEPTH = 10;

/** From this depth on, the rounding of f may decide whether it reaches 0, as in z^2 - 2*z + 1. */
const NOISY_DEPTH = 16;

/**
 * Finds every root along a ray, front to back (Mitchell, "Robust Ray Intersection with Interval
 * Arithmetic", 1990). A stretch is halved until f has one sign on it, or is monotonic. A root
 * at which the sign does not change gives two crossings at one place.
 */
export class IntervalBisection {
  readonly f: ImplicitFunction;
  readonly collector: CrossingCollector;
  /** The far ends of the stretches that wait, and how often each has been halved. */
  readonly #ends = new Float64Array(DEPTH + 1);
  readonly #depths = new Uint8Array(DEPTH + 1);
  #steps = 0;

  constructor(f: ImplicitFunction, collector: CrossingCollector) {
    this.f = f;
    this.collector = collector;
  }

  /** Reports to the collector, which has begun. */
  run(ray: Ray): void {
    const { f, collector } = this, ends = this.#ends, depths = this.#depths;
    f.follow(ray);
    f.from = collector.start;
    ends[0] = collector.end, depths[0] = 0;
    this.#steps = 0;
    for (let top = 0; top >= 0 && f.from < collector.limit;) {
      f.to = ends[top];
      const depth = depths[top];
      if (this.#settle(depth)) {
        f.from = ends[top--];
      } else {
        depths[top] = depths[++top] = depth + 1;
        ends[top] = (f.from + f.to) / 2;
      }
    }
  }

  /** Reports on the present stretch and returns true, or returns false to have it halved. */
  #settle(depth: number): boolean {
    const { f } = this, isFinest = depth >= (this.#steps++ < MAX_STEPS ? DEPTH : COARSE_DEPTH);
    const defined = f.boundStretch();
    if (defined === Defined.nowhere) return this.#uniform(false, Boundary.singularity);
    if (f.low > 0) return this.#uniform(false);
    if (defined <= Defined.piecewise && f.high < 0) return this.#uniform(true);
    if (f.low === 0 && f.high === 0) return this.#uniform(false);
    if (defined === Defined.everywhere && f.boundSlope()) {
      return this.#settleSmooth(depth, isFinest);
    }
    const sign = defined === Defined.piecewise ? f.signOfBranches() : 0;
    if (sign !== 0) return this.#uniform(sign < 0);
    if (isFinest) this.#settleRough(defined);
    return isFinest;
  }

  /** Where the slope has no bounds, a change of sign may be a root, a pole or a jump. */
  #settleRough(defined: Defined): void {
    const { f, collector } = this, { from, to } = f, margin = 1024 * (to - from);
    const before = this.#valueAt(from), after = this.#valueAt(to);
    const other = defined === Defined.partly ? Boundary.singularity : Boundary.jump;
    collector.report(from, before < 0, other);
    if (before < 0 === after < 0) {
      // A cusp such as that of sqrt(abs(z)) reaches 0 too.
      if (defined === Defined.everywhere && this.#steps < MAX_STEPS) this.#touch(before < 0);
      return;
    }
    // Only at a root does f change much less here than over a longer stretch.
    const wider = this.#valueAt(to + margin) - this.#valueAt(from - margin);
    const isRoot = defined === Defined.everywhere || 2 * Math.abs(after - before) < Math.abs(wider);
    collector.report(to, after < 0, isRoot ? Boundary.surface : other);
  }

  #settleSmooth(depth: number, isFinest: boolean): boolean {
    const { f } = this, { from, to, slopeLow, slopeHigh } = f;
    if (slopeLow >= 0 || slopeHigh <= 0) {
      this.#bracket();
      return true;
    }
    // The mean value theorem gives a bound that tightens much faster than the plain one.
    const middle = this.#valueAt((from + to) / 2);
    const reach = 0.501 * (to - from) + to * 2 ** -51,
      change = Math.max(-slopeLow, slopeHigh) * reach;
    const noise = depth < NOISY_DEPTH ? 0 : f.noise();
    if (Math.abs(middle) > change + noise) return this.#uniform(middle < 0);
    if (!isFinest && change > noise) return false;
    if (!this.#bracket() && this.#steps < MAX_STEPS) this.#touch(this.#valueAt(from) < 0);
    return true;
  }

  /**
   * Takes the stretch to hold a root only if its ends differ in sign, and returns whether they do.
   */
  #bracket(): boolean {
    const { f, collector } = this, { from, to } = f;
    const before = this.#valueAt(from), after = this.#valueAt(to);
    collector.report(from, before < 0);
    if (before < 0 === after < 0) return false;
    f.at = from + (to - from) * (before / (before - after) || 0.5);
    f.negativeAt = before < 0 ? from : to;
    f.otherAt = before < 0 ? to : from;
    refineRoot(f);
    collector.report(f.at, after < 0);
    return true;
  }

  /** f reaches 0 and turns back, as abs(z) does: a sheet with no thickness. */
  #touch(inside: boolean): void {
    this.collector.report(this.f.from, !inside, Boundary.sheet);
    this.collector.report(this.f.from, inside, Boundary.sheet);
  }

  #uniform(inside: boolean, boundary = Boundary.surface): true {
    this.collector.report(this.f.from, inside, boundary);
    return true;
  }

  #valueAt(t: number): number {
    this.f.at = t;
    this.f.evaluateValue();
    return this.f.value;
  }
}
