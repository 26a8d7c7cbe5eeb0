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

/** The result of one step, or NaN where it is undefined. A step with one operand ignores `b`. */
export function calculate(op: Op, a: number, b: number): number {
  switch (op) {
    case Op.add:
      return a + b;
    case Op.subtract:
      return a - b;
    case Op.multiply:
      return a * b;
    case Op.chain:
      return a === 0 || b === 0 ? 0 : a * b;
    case Op.divide:
      return a / b;
    case Op.power:
      return a < 0 ? NaN : a ** b;
    case Op.signedPower:
      return a < 0 ? -((-a) ** b) : a ** b;
    case Op.mod:
      return a - b * Math.floor(a / b);
    case Op.atan2:
      return Math.atan2(a + 0, b + 0);
    case Op.smoothMin:
      return Math.min(a, b) - Math.max(1 - Math.abs(a - b), 0) ** 2 / 4;
    case Op.min:
      return Math.min(a, b);
    case Op.max:
      return Math.max(a, b);
    case Op.negate:
      return -a;
    case Op.square:
      return a * a;
    case Op.sqrt:
      return Math.sqrt(a);
    case Op.abs:
      return Math.abs(a);
    case Op.side:
      return a < 0 ? -1 : 1;
    case Op.sign:
      return Math.sign(a);
    case Op.floor:
      return Math.floor(a);
    case Op.exp:
      return Math.exp(a);
    case Op.log:
      return Math.log(a);
    case Op.sin:
      return snapped(Math.sin(a), a);
    case Op.cos:
      return snapped(Math.cos(a), a);
    case Op.tan:
      return Math.tan(a);
    case Op.atan:
      return Math.atan(a);
    case Op.asin:
      return Math.asin(a);
    case Op.asinh:
      return Math.asinh(a);
    default:
      return a;
  }
}
