import { type BracketedFunction, refineRoot } from "../../../kit/geometry.ts";

/** The cubic c0 + c1 s + c2 s² + c3 s³, for s from 0 to 1. */
export class Cubic implements BracketedFunction {
  c0 = 0;
  c1 = 0;
  c2 = 0;
  c3 = 0;
  at = 0;
  negativeAt = 0;
  otherAt = 0;
  value = 0;
  slope = 0;
  /** The places that `findRoots` found, in order. */
  readonly roots: Float64Array = new Float64Array(3);
  /** The ends of the three pieces on each of which the cubic is monotonic. */
  readonly #ends = Float64Array.of(1, 1, 1);

  evaluate(): void {
    const { c0, c1, c2, c3, at: s } = this;
    this.value = c0 + s * (c1 + s * (c2 + s * c3));
    this.slope = c1 + s * (2 * c2 + s * 3 * c3);
  }

  /**
   * Finds where the cubic becomes or stops being negative, and returns how often it does. Split at
   * its extrema, each piece holds at most one such place (Marmitt et al., 2004).
   */
  findRoots(): number {
    if (this.#keepsSign()) return 0;
    this.#splitAtExtrema();
    let count = 0, from = 0, before = this.c0;
    for (let piece = 0; from < 1; piece++) {
      const to = this.at = this.#ends[piece];
      this.evaluate();
      const after = this.value;
      if (before < 0 !== after < 0) {
        this.at = from + (to - from) * before / (before - after);
        this.negativeAt = before < 0 ? from : to;
        this.otherAt = before < 0 ? to : from;
        refineRoot(this);
        this.roots[count++] = this.at;
      }
      from = to, before = after;
    }
    return count;
  }

  /** A quick test that settles most cells: a cubic lies between its Bernstein coefficients. */
  #keepsSign(): boolean {
    const { c0, c1, c2, c3 } = this, b1 = 3 * c0 + c1, b2 = b1 + c1 + c2, b3 = c0 + c1 + c2 + c3;
    return c0 < 0 ? b1 < 0 && b2 < 0 && b3 < 0 : b1 >= 0 && b2 >= 0 && b3 >= 0;
  }

  #splitAtExtrema(): void {
    const { c1, c2, c3 } = this;
    // This form of the quadratic formula does not cancel. With no extrema it gives NaN.
    const root = Math.sqrt(c2 * c2 - 3 * c3 * c1), q = c2 < 0 ? root - c2 : -root - c2;
    const a = q / (3 * c3), b = c1 / q;
    const first = a > 0 && a < 1 ? a : 1, second = b > 0 && b < 1 ? b : 1;
    this.#ends[0] = Math.min(first, second);
    this.#ends[1] = Math.max(first, second);
  }
}
