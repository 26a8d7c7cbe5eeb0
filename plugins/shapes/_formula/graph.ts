import { calculate, Op, type Program } from "./operations.ts";

/** A value in a graph: an input, a constant or the result of a step. It indexes the registers. */
export type Slot = number;

/** How a slot gets its value. */
export interface Step {
  readonly op: Op;
  readonly a: Slot;
  readonly b: Slot;
  /** The value of a constant; NaN for any other. */
  readonly value: number;
}

/** An exponent counts as a fraction if its denominator is at most this. */
const LARGEST_ROOT = 99;

/** For an exponent p / q with q odd, p modulo 2. Otherwise undefined. */
function oddRootParity(exponent: number): number | undefined {
  for (let q = 3; q <= LARGEST_ROOT && Math.abs(exponent) < 2 ** 20; q += 2) {
    const p = Math.round(exponent * q);
    if (Math.abs(exponent * q - p) < Math.abs(p) * 2 ** -48) return Math.abs(p % 2);
  }
  return undefined;
}

/**
 * Formulas as a directed acyclic graph, in topological order, with constant folding and common
 * subexpression elimination. The first slots are the inputs.
 */
export class ExpressionGraph {
  readonly steps: Step[] = [];
  readonly #slots = new Map<string, Slot>();

  constructor(inputs: number) {
    while (this.steps.length < inputs) this.steps.push({ op: Op.input, a: 0, b: 0, value: NaN });
  }

  constant(value: number): Slot {
    return this.#intern(`${value}`, { op: Op.constant, a: 0, b: 0, value });
  }

  isConstant(slot: Slot): boolean {
    return this.steps[slot].op === Op.constant;
  }

  /** The slot that holds the result of an operation. */
  apply(op: Op, a: Slot, b: Slot = a): Slot {
    const right = this.steps[b].value;
    if (op === Op.power && Number.isSafeInteger(right)) return this.#wholePower(a, right);
    if (op === Op.power && oddRootParity(right) !== undefined) return this.#oddRoot(a, right);
    return this.#simplified(op, a, b);
  }

  #simplified(op: Op, a: Slot, b: Slot): Slot {
    const left = this.steps[a].value, right = this.steps[b].value;
    if (this.isConstant(a) && this.isConstant(b)) return this.constant(calculate(op, left, right));
    const isProduct = op === Op.multiply || op === Op.chain;
    if (isProduct && left === 1) return b;
    if (isProduct && right === 1) return a;
    // Interval arithmetic knows that a square is not negative, but not that x * x is one.
    if (op === Op.multiply && a === b) return this.apply(Op.square, a);
    return this.#intern(`${op} ${a} ${b}`, { op, a, b, value: NaN });
  }

  /** The steps that `outputs` need, less those that the program for `known` has already run. */
  program(outputs: readonly Slot[], known: readonly Slot[] = []): Program {
    const done = new Set(this.stepsFor(known));
    const slots = this.stepsFor(outputs).filter((slot) => !done.has(slot));
    return Int32Array.from(slots.flatMap((slot) => {
      const { op, a, b } = this.steps[slot];
      return [op, slot, a, b];
    }));
  }

  /** The calculated slots that `outputs` depend on, in order. */
  stepsFor(outputs: readonly Slot[]): Slot[] {
    const needed = new Set(outputs), slots: Slot[] = [];
    for (let slot = this.steps.length - 1; slot >= 0; slot--) {
      const { op, a, b } = this.steps[slot];
      if (!needed.has(slot) || op === Op.input || op === Op.constant) continue;
      needed.add(a).add(b);
      slots.push(slot);
    }
    return slots.reverse();
  }

  /** A number for each slot, with the constants filled in. */
  registers(): Float64Array {
    return Float64Array.from(this.steps, (step) => step.value);
  }

  /** By repeated squaring, which is fast, and defined for a negative base. */
  #wholePower(base: Slot, exponent: number): Slot {
    if (exponent === 0) return this.constant(1);
    if (exponent === 1) return base;
    if (exponent < 0) {
      return this.apply(Op.divide, this.constant(1), this.#wholePower(base, -exponent));
    }
    const even = this.apply(Op.square, this.#wholePower(base, Math.floor(exponent / 2)));
    return exponent % 2 === 0 ? even : this.apply(Op.multiply, even, base);
  }

  /** A power p / q with q odd, which is real for a negative base too. */
  #oddRoot(base: Slot, exponent: number): Slot {
    if (oddRootParity(exponent) === 0) {
      return this.#simplified(Op.power, this.apply(Op.abs, base), this.constant(exponent));
    }
    const power = this.apply(Op.signedPower, base, this.constant(Math.abs(exponent)));
    return exponent > 0 ? power : this.apply(Op.divide, this.constant(1), power);
  }

  #intern(key: string, step: Step): Slot {
    if (!this.#slots.has(key)) this.#slots.set(key, this.steps.push(step) - 1);
    return this.#slots.get(key)!;
  }
}
