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

/**
 * Finds every root along a ray, front to back (Mitchell, "Robust Ray Intersection with Interval
 * Arithmetic", 1990). A stretch is halved until f has one sign on it, or is monotonic.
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
      if (this.#settle(depth >= (this.#steps++ < MAX_STEPS ? DEPTH : COARSE_DEPTH))) {
        f.from = ends[top--];
      } else {
        depths[top] = depths[++top] = depth + 1;
        ends[top] = (f.from + f.to) / 2;
      }
    }
  }

  /** Reports on the present stretch and returns true, or returns false to have it halved. */
  #settle(isFinest: boolean): boolean {
    const { f } = this;
    const defined = f.boundStretch();
    if (defined === Defined.nowhere) return this.#uniform(false, Boundary.singularity);
    if (f.low > 0 || f.low === f.high) return this.#uniform(f.low < 0);
    if (defined === Defined.everywhere) {
      if (f.high < 0) return this.#uniform(true);
      if (f.boundSlope()) return this.#settleSmooth(isFinest);
    }
    if (isFinest) this.#settleRough();
    return isFinest;
  }

  /** Where the slope has no bounds, a change of sign may be a root, a pole or a jump. */
  #settleRough(): void {
    const { f, collector } = this, { from, to } = f, margin = 1024 * (to - from);
    const before = this.#valueAt(from), after = this.#valueAt(to);
    collector.report(from, before < 0, Boundary.singularity);
    if (before < 0 === after < 0) return;
    // Only at a root does f change much less here than over a longer stretch.
    const wider = this.#valueAt(to + margin) - this.#valueAt(from - margin);
    const isRoot = 2 * Math.abs(after - before) < Math.abs(wider);
    collector.report(to, after < 0, isRoot ? Boundary.surface : Boundary.singularity);
  }

  #settleSmooth(isFinest: boolean): boolean {
    const { f } = this, { from, to, slopeLow, slopeHigh } = f;
    if (slopeLow >= 0 || slopeHigh <= 0) {
      this.#bracket();
      return true;
    }
    // The mean value theorem gives a bound that tightens much faster than the plain one.
    const middle = this.#valueAt((from + to) / 2);
    if (Math.abs(middle) > Math.max(-slopeLow, slopeHigh) * (to - from) / 2) {
      return this.#uniform(middle < 0);
    }
    if (isFinest && !this.#bracket() && this.#steps < MAX_STEPS) this.#touch(middle < 0);
    return isFinest;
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
    this.collector.report(this.f.from, !inside);
    this.collector.report(this.f.from, inside);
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
