import { type BracketedFunction, refineRoot } from "./refine_root.ts";

/** Halving ends here. What is left is a root of even multiplicity, or a cluster. */
const DEPTH = 48;

/**
 * A polynomial on [0, 1] in the Bernstein basis, as a Bézier curve's coordinates are. It has no more
 * roots than its coefficients have changes of sign, so it is halved until there is one change at
 * most (Lane and Riesenfeld, 1981).
 */
export class BernsteinPolynomial {
  /** Its degree. */
  readonly degree: number = 0;
  /** The `degree` + 1 coefficients. The first and the last are its values at 0 and at 1. */
  readonly coefficients: Float64Array;
  /** The places that `findRoots` found, in order. */
  readonly roots: Float64Array;
  /** The coefficients, and after them those of one half for each level of halving. */
  readonly #stack: Float64Array;
  readonly #binomials: Float64Array;
  readonly #piece: Piece;
  #count = 0;
  /** The start of the interval under search. */
  #from = 0.5;
  #width = 0.5;

  /** Makes the polynomial 0. */
  constructor(degree: number) {
    const size = degree + 1;
    this.degree = degree;
    this.#stack = new Float64Array(size * (2 * DEPTH + 1));
    this.coefficients = this.#stack.subarray(0, size);
    this.roots = new Float64Array(size);
    this.#binomials = new Float64Array(size).fill(1);
    for (let i = 1; i < size; i++) this.#binomials[i] = this.#binomials[i - 1] * (size - i) / i;
    this.#piece = new Piece(size);
  }

  /**
   * Finds where it becomes or stops being negative, and returns how often it does. The count is odd
   * exactly if one end is negative, whatever the rounding, so curves that share an end leave no gap.
   */
  findRoots(): number {
    this.#count = 0;
    this.#from = 0, this.#width = 1;
    this.#search(0, 0);
    return this.#count;
  }

  #search(at: number, depth: number): void {
    const c = this.#stack, { degree } = this;
    let changes = 0, last = 0;
    for (let i = 0; i < degree; i++) if (c[at + i] < 0 !== c[at + i + 1] < 0) changes++, last = i;
    if (changes === 1 || (depth === DEPTH && changes % 2 === 1)) this.#refine(at, last);
    if (changes <= 1 || depth === DEPTH) return void (this.#from += this.#width);

    // De Casteljau's algorithm gives both halves.
    const left = (2 * depth + 1) * (degree + 1), right = left + degree + 1;
    for (let i = 0; i <= degree; i++) c[right + i] = c[at + i];
    for (let round = 0; round <= degree; round++) {
      c[left + round] = c[right];
      for (let i = 0; i < degree - round; i++) c[right + i] = (c[right + i] + c[right + i + 1]) / 2;
    }
    this.#width /= 2;
    this.#search(left, depth + 1);
    this.#search(right, depth + 1);
    this.#width *= 2;
  }

  /** Newton's method starts where the control polygon crosses 0, after coefficient `before`. */
  #refine(at: number, before: number): void {
    const c = this.#stack, piece = this.#piece, { degree } = this, first = c[at + before];
    for (let i = 0; i <= degree; i++) piece.scaled[i] = c[at + i] * this.#binomials[i];
    piece.at = (before + (first / (first - c[at + before + 1]) || 0)) / degree;
    piece.negativeAt = c[at] < 0 ? 0 : 1;
    piece.otherAt = 1 - piece.negativeAt;
    if (degree > 1) refineRoot(piece);
    this.roots[this.#count++] = this.#from + this.#width * piece.at;
  }
}

/** Σ scaled[i] sⁱ (1 − s)ⁿ⁻ⁱ by Horner's rule, which keeps its digits near both ends. */
class Piece implements BracketedFunction {
  at = 0.5;
  negativeAt = 0.5;
  otherAt = 0.5;
  value = 0.5;
  slope = 0.5;
  readonly scaled: Float64Array;

  constructor(size: number) {
    this.scaled = new Float64Array(size);
  }

  evaluate(): void {
    const { scaled, at: s } = this, rest = 1 - s;
    let value = scaled[0], slope = 0, power = 1;
    for (let i = 1; i < scaled.length; i++) {
      const term = scaled[i] * power;
      slope = slope * rest - value + i * term;
      value = value * rest + term * s;
      power *= s;
    }
    this.value = value, this.slope = slope;
  }
}
