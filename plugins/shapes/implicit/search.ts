import type { Ray } from "../../../core/mod.ts";
import { refineRoot } from "../../../kit/geometry.ts";
import { Boundary, type Passage } from "../_field/passage.ts";
import { Defined } from "../_formula/mod.ts";
import type { Equation } from "./equation.ts";

/** A ray's stretch in the box is halved at most this often. */
export const DEPTH = 44;

/**
 * Intervals never settle a formula that cancels itself, such as sin(x)^2 + cos(x)^2 - 1, and
 * sin(1/x) has no last root. After this many steps, the rest of the ray is halved only
 * `HASTY_DEPTH` times.
 */
const PATIENCE = 50_000;
const HASTY_DEPTH = 10;

/**
 * Finds every root along a ray, front to back (Mitchell, "Robust Ray Intersection with Interval
 * Arithmetic", 1990). A stretch is halved until f has one sign on it, or is monotonic.
 */
export class Search {
  readonly equation: Equation;
  readonly passage: Passage;
  /** The far ends of the stretches that wait, and how often each has been halved. */
  readonly #ends = new Float64Array(DEPTH + 1);
  readonly #depths = new Uint8Array(DEPTH + 1);
  #steps = 0;

  constructor(equation: Equation, passage: Passage) {
    this.equation = equation;
    this.passage = passage;
  }

  /** Reports to the passage, which has begun. */
  run(ray: Ray): void {
    const { equation, passage } = this, ends = this.#ends, depths = this.#depths;
    equation.follow(ray);
    equation.from = passage.start;
    ends[0] = passage.end, depths[0] = 0;
    this.#steps = 0;
    for (let top = 0; top >= 0 && equation.from < passage.limit;) {
      equation.to = ends[top];
      const depth = depths[top];
      if (this.#settle(depth >= (this.#steps++ < PATIENCE ? DEPTH : HASTY_DEPTH))) {
        equation.from = ends[top--];
      } else {
        depths[top] = depths[++top] = depth + 1;
        ends[top] = (equation.from + equation.to) / 2;
      }
    }
  }

  /** Reports on the present stretch and returns true, or returns false to have it halved. */
  #settle(lastChance: boolean): boolean {
    const { equation } = this;
    const defined = equation.boundStretch();
    if (defined === Defined.nowhere) return this.#uniform(false, Boundary.rift);
    if (equation.low > 0 || equation.low === equation.high) return this.#uniform(equation.low < 0);
    if (defined === Defined.everywhere) {
      if (equation.high < 0) return this.#uniform(true);
      if (equation.boundSlope()) return this.#settleSmooth(lastChance);
    }
    if (lastChance) this.#settleRough();
    return lastChance;
  }

  /** Where the slope has no bounds, a change of sign may be a root, a pole or a jump. */
  #settleRough(): void {
    const { equation, passage } = this, { from, to } = equation, margin = 1024 * (to - from);
    const before = this.#valueAt(from), after = this.#valueAt(to);
    passage.report(from, before < 0, Boundary.rift);
    if (before < 0 === after < 0) return;
    // Only at a root does f change much less here than over a longer stretch.
    const wider = this.#valueAt(to + margin) - this.#valueAt(from - margin);
    const isRoot = 2 * Math.abs(after - before) < Math.abs(wider);
    passage.report(to, after < 0, isRoot ? Boundary.surface : Boundary.rift);
  }

  #settleSmooth(lastChance: boolean): boolean {
    const { equation } = this, { from, to, slopeLow, slopeHigh } = equation;
    if (slopeLow >= 0 || slopeHigh <= 0) {
      this.#bracket();
      return true;
    }
    // The mean value theorem gives a bound that tightens much faster than the plain one.
    const middle = this.#valueAt((from + to) / 2);
    if (Math.abs(middle) > Math.max(-slopeLow, slopeHigh) * (to - from) / 2) {
      return this.#uniform(middle < 0);
    }
    if (lastChance && !this.#bracket() && this.#steps < PATIENCE) this.#touch(middle < 0);
    return lastChance;
  }

  /**
   * Takes the stretch to hold a root only if its ends differ in sign, and returns whether they do.
   */
  #bracket(): boolean {
    const { equation, passage } = this, { from, to } = equation;
    const before = this.#valueAt(from), after = this.#valueAt(to);
    passage.report(from, before < 0);
    if (before < 0 === after < 0) return false;
    equation.at = from + (to - from) * (before / (before - after) || 0.5);
    equation.negativeAt = before < 0 ? from : to;
    equation.otherAt = before < 0 ? to : from;
    refineRoot(equation);
    passage.report(equation.at, after < 0);
    return true;
  }

  /** f reaches 0 and turns back, as abs(z) does: a sheet with no thickness. */
  #touch(inside: boolean): void {
    this.passage.report(this.equation.from, !inside);
    this.passage.report(this.equation.from, inside);
  }

  #uniform(inside: boolean, boundary = Boundary.surface): true {
    this.passage.report(this.equation.from, inside, boundary);
    return true;
  }

  #valueAt(t: number): number {
    this.equation.at = t;
    this.equation.evaluateValue();
    return this.equation.value;
  }
}
