import { Op } from "./operations.ts";
import type { ExpressionGraph, Program, Slot } from "./graph.ts";

/** Where a program is defined, within the intervals of its inputs. */
export const enum Defined {
  /** At every point, with no pole. */
  everywhere,
  /** Perhaps not at every point. The intervals hold the values wherever there are any. */
  partly,
  /** At no point. The intervals mean nothing. */
  nowhere,
}

/** Each result moves outward by this share of itself, which covers the rounding of its step. */
const ROUNDING = 2 ** -51;

const TURN = 2 * Math.PI;

/** Whether [low, high] holds `phase` plus a whole number of periods. */
function holds(low: number, high: number, phase: number, period: number): boolean {
  return Math.ceil((low - phase) / period) <= (high - phase) / period;
}

/**
 * Interval arithmetic (Moore, 1966): given an interval for each input of a graph, it finds one for
 * each step that holds every value which the step can take.
 */
export class Intervals {
  readonly low: Float64Array;
  readonly high: Float64Array;
  #defined = Defined.everywhere;

  /** The graph must be complete. */
  constructor(graph: ExpressionGraph) {
    this.low = graph.registers();
    this.high = graph.registers();
  }

  /** Gives an input the interval between two numbers, in either order. */
  set(input: Slot, a: number, b: number): void {
    this.low[input] = a < b ? a : b;
    this.high[input] = a < b ? b : a;
  }

  /** Runs a program on the inputs as they are set. */
  evaluate(program: Program): Defined {
    this.#defined = Defined.everywhere;
    for (let at = 0; at < program.length; at += 4) {
      this.#step(program[at], program[at + 1], program[at + 2], program[at + 3]);
    }
    return this.#defined;
  }

  /** The common steps are written out here, since a double that is passed to a call is boxed. */
  #step(op: Op, out: Slot, a: Slot, b: Slot): void {
    const { low, high } = this;
    const a0 = low[a], a1 = high[a], b0 = low[b], b1 = high[b];
    let least = 0, most = 0;
    switch (op) {
      case Op.add:
        least = a0 + b0, most = a1 + b1;
        break;
      case Op.subtract:
        least = a0 - b1, most = a1 - b0;
        break;
      case Op.chain:
      case Op.multiply:
        if ((a0 === 0 && a1 === 0) || (b0 === 0 && b1 === 0)) break;
        least = Math.min(a0 * b0, a0 * b1, a1 * b0, a1 * b1);
        most = Math.max(a0 * b0, a0 * b1, a1 * b0, a1 * b1);
        break;
      case Op.min:
        least = Math.min(a0, b0), most = Math.min(a1, b1);
        break;
      case Op.max:
        least = Math.max(a0, b0), most = Math.max(a1, b1);
        break;
      case Op.negate:
        least = -a1, most = -a0;
        break;
      case Op.abs:
      case Op.square:
        least = Math.max(a0, -a1, 0), most = Math.max(-a0, a1);
        if (op === Op.square) least *= least, most *= most;
        break;
      case Op.sign:
        least = a0 < 0 ? -1 : 1, most = a1 < 0 ? -1 : 1;
        break;
      case Op.exp:
        least = Math.exp(a0), most = Math.exp(a1);
        break;
      case Op.atan:
        least = Math.atan(a0), most = Math.atan(a1);
        break;
      default:
        if (op === Op.sin || op === Op.cos) this.#wave(op, out, a);
        else if (op === Op.divide) this.#divide(out, a, b);
        else if (op === Op.tan) this.#tangent(out, a);
        else this.#fromZeroUp(op, out, a, b);
        least = low[out], most = high[out];
    }
    // ∞ − ∞ and 0 · ∞ give NaN, which fails these comparisons: nothing is known of that end.
    least = Math.min(least, Number.MAX_VALUE), most = Math.max(most, -Number.MAX_VALUE);
    low[out] = least > -Infinity ? least - Math.abs(least) * ROUNDING : -Infinity;
    high[out] = most < Infinity ? most + Math.abs(most) * ROUNDING : Infinity;
  }

  #wave(op: Op, out: Slot, a: Slot): void {
    const a0 = this.low[a], a1 = this.high[a];
    const crest = op === Op.sin ? Math.PI / 2 : 0;
    const hasTrough = holds(a0, a1, crest + Math.PI, TURN), hasCrest = holds(a0, a1, crest, TURN);
    if (hasTrough && hasCrest) return this.set(out, -1, 1);
    const first = op === Op.sin ? Math.sin(a0) : Math.cos(a0);
    const last = op === Op.sin ? Math.sin(a1) : Math.cos(a1);
    this.low[out] = hasTrough ? -1 : Math.min(first, last);
    this.high[out] = hasCrest ? 1 : Math.max(first, last);
  }

  #tangent(out: Slot, a: Slot): void {
    const a0 = this.low[a], a1 = this.high[a];
    this.low[out] = Math.tan(a0);
    this.high[out] = Math.tan(a1);
    // It rises from pole to pole, so ends in the wrong order show a pole that rounding hid.
    if (holds(a0, a1, Math.PI / 2, Math.PI) || this.low[out] > this.high[out]) this.#pole(out);
  }

  #divide(out: Slot, a: Slot, b: Slot): void {
    const { low, high } = this;
    if (low[b] < 0 && high[b] > 0) return this.#pole(out);
    // A zero at one end takes the sign of the other, so that it gives the right infinity.
    const a0 = low[a], a1 = high[a], b0 = low[b] || 0, b1 = high[b] || -0;
    if (b0 === 0 || b1 === 0) this.#limit(b0 === b1 ? Defined.nowhere : Defined.partly);
    low[out] = Math.min(a0 / b0, a0 / b1, a1 / b0, a1 / b1);
    high[out] = Math.max(a0 / b0, a0 / b1, a1 / b0, a1 / b1);
  }

  /** The steps that have no value for a negative first operand. */
  #fromZeroUp(op: Op, out: Slot, a: Slot, b: Slot): void {
    const { low, high } = this;
    const a0 = Math.max(low[a], 0), a1 = high[a];
    if (low[a] < 0) this.#limit(a1 < 0 ? Defined.nowhere : Defined.partly);
    if (op === Op.sqrt) {
      low[out] = Math.sqrt(a0), high[out] = Math.sqrt(a1);
    } else if (op === Op.log) {
      low[out] = Math.log(a0), high[out] = Math.log(a1);
    } else {
      const p = a0 ** low[b], q = a0 ** high[b], r = a1 ** low[b], s = a1 ** high[b];
      low[out] = Math.min(p, q, r, s), high[out] = Math.max(p, q, r, s);
    }
    if (a0 === 0 && high[out] - low[out] === Infinity) this.#limit(Defined.partly);
  }

  #pole(out: Slot): void {
    this.set(out, -Infinity, Infinity);
    this.#limit(Defined.partly);
  }

  #limit(defined: Defined): void {
    if (defined > this.#defined) this.#defined = defined;
  }
}
