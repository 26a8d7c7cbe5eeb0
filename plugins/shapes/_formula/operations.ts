/** What one step of a formula can do. Everything else is written in terms of these. */
export const enum Op {
  input,
  constant,
  add,
  subtract,
  multiply,
  /**
   * A product in the chain rule, where 0 times anything is 0: what stays put passes on no slope.
   */
  chain,
  divide,
  power,
  /** |a| to a constant, positive power, with the sign of a: an odd root of a negative number. */
  signedPower,
  mod,
  atan2,
  /** The polynomial smooth minimum that blends where a and b differ by less than 1. */
  smoothMin,
  min,
  max,
  negate,
  square,
  sqrt,
  abs,
  /** −1 below 0, and else 1: the slope of `abs`. The steps from here to `floor` give whole numbers. */
  side,
  sign,
  floor,
  /** The steps from here on are transcendental. */
  exp,
  log,
  sin,
  cos,
  tan,
  asin,
  atan,
  asinh,
}

/**
 * A sine or cosine is 0 if its angle is a multiple of π / 2 but for rounding. Otherwise a root of
 * it, as in cos(u)^0.1, would leave a visible gap at the end of a range.
 */
export function snapped(value: number, angle: number): number {
  return Math.abs(value) < 2 ** -40 && Math.abs(value) < Math.abs(angle) * 2 ** -52 ? 0 : value;
}

/** Steps in the order to run them, four numbers each: operation, result, and two operands. */
export type Program = Int32Array;

/**
 * Runs a program on registers whose inputs are set. A step gives NaN where it is undefined. The
 * operations are written out in the loop, since a double that is passed to a call is boxed.
 */
export function evaluate(program: Program, values: Float64Array): void {
  for (let at = 0; at < program.length; at += 4) {
    const out = program[at + 1], a = values[program[at + 2]], b = values[program[at + 3]];
    switch (program[at]) {
      case Op.multiply:
        values[out] = a * b;
        break;
      case Op.add:
        values[out] = a + b;
        break;
      case Op.subtract:
        values[out] = a - b;
        break;
      case Op.chain:
        values[out] = a === 0 || b === 0 ? 0 : a * b;
        break;
      case Op.square:
        values[out] = a * a;
        break;
      case Op.sin:
        values[out] = snapped(Math.sin(a), a);
        break;
      case Op.cos:
        values[out] = snapped(Math.cos(a), a);
        break;
      case Op.divide:
        values[out] = a / b;
        break;
      case Op.power:
        values[out] = a < 0 ? NaN : a ** b;
        break;
      case Op.signedPower:
        values[out] = a < 0 ? -((-a) ** b) : a ** b;
        break;
      case Op.mod:
        values[out] = a - b * Math.floor(a / b);
        break;
      case Op.atan2:
        values[out] = Math.atan2(a + 0, b + 0);
        break;
      case Op.smoothMin:
        values[out] = Math.min(a, b) - Math.max(1 - Math.abs(a - b), 0) ** 2 / 4;
        break;
      case Op.min:
        values[out] = Math.min(a, b);
        break;
      case Op.max:
        values[out] = Math.max(a, b);
        break;
      case Op.negate:
        values[out] = -a;
        break;
      case Op.sqrt:
        values[out] = Math.sqrt(a);
        break;
      case Op.abs:
        values[out] = Math.abs(a);
        break;
      case Op.side:
        values[out] = a < 0 ? -1 : 1;
        break;
      case Op.sign:
        values[out] = Math.sign(a);
        break;
      case Op.floor:
        values[out] = Math.floor(a);
        break;
      case Op.exp:
        values[out] = Math.exp(a);
        break;
      case Op.log:
        values[out] = Math.log(a);
        break;
      case Op.tan:
        values[out] = Math.tan(a);
        break;
      case Op.atan:
        values[out] = Math.atan(a);
        break;
      case Op.asin:
        values[out] = Math.asin(a);
        break;
      case Op.asinh:
        values[out] = Math.asinh(a);
        break;
    }
  }
}

const oneStep = Int32Array.of(0, 0, 0, 1), operands = new Float64Array(2);

/** The result of one step. One with a single operand ignores `b`. */
export function calculate(op: Op, a: number, b: number): number {
  oneStep[0] = op, operands[0] = a, operands[1] = b;
  evaluate(oneStep, operands);
  return operands[0];
}
