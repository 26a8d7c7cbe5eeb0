import { calculate, Op, type Program, snapped } from "./operations.ts";
import type { ExpressionGraph, Slot } from "./graph.ts";

/** Where a program is defined, within the intervals of its inputs. */
export const enum Defined {
  /** At every point, and continuous. */
  everywhere,
  /** At every point, but it may jump, as `floor` does. */
  piecewise,
  /** Perhaps not at every point. The intervals hold the values wherever there are any. */
  partly,
  /** At no point. The intervals mean nothing. */
  nowhere,
}

/** Each result moves outward by this share of itself, which covers the rounding of its step. */
const ROUNDING = 2 ** -51;

/** `branches` tells apart the two sides of this many jumps. */
const MOST_JUMPS = 3;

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
  /** The ways through the jumps that have been met since `evaluate` last took both sides of all. */
  branches = 1;
  #defined = Defined.everywhere;
  #branch = -1;
  #jumps = 0;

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

  /**
   * Runs a program on the inputs as they are set. An interval across a jump holds values that are
   * never taken, however short it is. Given a `branch` below `branches`, each jump takes one side,
   * and the branches together hold every value.
   */
  evaluate(program: Program, branch = -1): Defined {
    if (branch < 0) this.branches = 1;
    this.#branch = branch;
    this.#jumps = 0;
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
      case Op.side:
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
        else this.#rareStep(op, out, a, b);
        least = low[out], most = high[out];
    }
    // Whole numbers stay exact, or `floor` of a `floor` would seem to jump everywhere.
    if (least === most && Number.isInteger(least) && op < Op.exp) {
      const isExact = op >= Op.side || (a0 === a1 && b0 === b1);
      if (isExact) return void (low[out] = high[out] = least);
    }
    // ∞ − ∞ and 0 · ∞ give NaN, which fails these comparisons: nothing is known of that end.
    least = Math.min(least, Number.MAX_VALUE), most = Math.max(most, -Number.MAX_VALUE);
    low[out] = least > -Infinity ? least - Math.abs(least) * ROUNDING : -Infinity;
    high[out] = most < Infinity ? most + Math.abs(most) * ROUNDING : Infinity;
  }

  #rareStep(op: Op, out: Slot, a: Slot, b: Slot): void {
    if (op === Op.sqrt || op === Op.log || op === Op.power) this.#fromZeroUp(op, out, a, b);
    else if (op === Op.tan) this.#tangent(out, a);
    else if (op === Op.floor || op === Op.sign) this.#staircase(op, out, a);
    else if (op === Op.mod) this.#modulo(out, a, b);
    else if (op === Op.atan2) this.#angle(out, a, b);
    else this.#rising(op, out, a, b);
  }

  /** The steps that rise with each operand. Of these, only `asin` is undefined anywhere. */
  #rising(op: Op, out: Slot, a: Slot, b: Slot): void {
    const { low, high } = this, limit = op === Op.asin ? 1 : Infinity;
    if (low[a] < -limit || high[a] > limit) {
      this.#limit(high[a] < -limit || low[a] > limit ? Defined.nowhere : Defined.partly);
    }
    low[out] = calculate(op, Math.max(low[a], -limit), low[b]);
    high[out] = calculate(op, Math.min(high[a], limit), high[b]);
  }

  /** Notes a jump, and tells which side of it to take: 0 or 1, or -1 for both. */
  #jump(hasTwoSides: boolean): number {
    this.#limit(Defined.piecewise);
    if (!hasTwoSides || this.#jumps === MOST_JUMPS) return -1;
    const jump = this.#jumps++;
    this.branches = Math.max(this.branches, 2 << jump);
    return this.#branch < 0 ? -1 : this.#branch >> jump & 1;
  }

  #staircase(op: Op, out: Slot, a: Slot): void {
    const first = calculate(op, this.low[a], 0), last = calculate(op, this.high[a], 0);
    const side = first === last ? -1 : this.#jump(last - first === 1);
    this.low[out] = side === 1 ? last : first;
    this.high[out] = side === 0 ? first : last;
  }

  #modulo(out: Slot, a: Slot, b: Slot): void {
    const { low, high } = this, a0 = low[a], a1 = high[a], b0 = low[b], b1 = high[b];
    if (b0 <= 0 && b1 >= 0) this.#limit(b0 === b1 ? Defined.nowhere : Defined.partly);
    const first = Math.floor(Math.min(a0 / b0, a0 / b1, a1 / b0, a1 / b1));
    const last = Math.floor(Math.max(a0 / b0, a0 / b1, a1 / b0, a1 / b1));
    const isWhole = first === last && b0 * b1 > 0;
    const side = isWhole ? 0 : this.#jump(last - first === 1 && b0 * b1 > 0);
    const margin = Math.max(-a0, a1) * ROUNDING;
    low[out] = Math.min(b0, 0) - margin, high[out] = Math.max(b1, 0) + margin;
    if (side < 0) return;
    const quotient = first + side;
    low[out] = Math.max(low[out], a0 - Math.max(quotient * b0, quotient * b1));
    high[out] = Math.min(high[out], a1 - Math.min(quotient * b0, quotient * b1));
  }

  /** `atan2` jumps across the negative x axis. Elsewhere its extremes are at corners. */
  #angle(out: Slot, y: Slot, x: Slot): void {
    const x0 = this.low[x] + 0, x1 = this.high[x] + 0;
    let y0 = this.low[y] + 0, y1 = this.high[y] + 0;
    if (x0 <= 0 && y0 <= 0 && y1 >= 0 && (y0 < 0 || x1 >= 0)) {
      const side = this.#jump(x1 < 0);
      if (side < 0) return this.set(out, -Math.PI, Math.PI);
      if (side === 0) y1 = -0;
      else y0 = 0;
    }
    const p = Math.atan2(y0, x0), q = Math.atan2(y0, x1);
    const r = Math.atan2(y1, x0), s = Math.atan2(y1, x1);
    this.low[out] = Math.min(p, q, r, s), this.high[out] = Math.max(p, q, r, s);
  }

  #wave(op: Op, out: Slot, a: Slot): void {
    const a0 = this.low[a], a1 = this.high[a];
    const crest = op === Op.sin ? Math.PI / 2 : 0;
    const hasTrough = holds(a0, a1, crest + Math.PI, TURN), hasCrest = holds(a0, a1, crest, TURN);
    if (hasTrough && hasCrest) return this.set(out, -1, 1);
    const first = snapped(op === Op.sin ? Math.sin(a0) : Math.cos(a0), a0);
    const last = snapped(op === Op.sin ? Math.sin(a1) : Math.cos(a1), a1);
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
