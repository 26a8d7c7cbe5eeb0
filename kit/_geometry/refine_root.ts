/** A function of one number, with a bracket around one of its roots. */
export interface BracketedFunction {
  /** Where to evaluate it. */
  at: number;
  /** A place where it is negative. */
  negativeAt: number;
  /** A place where it is not. */
  otherAt: number;
  /** Its value, from `evaluate`. */
  readonly value: number;
  /** Its derivative, from `evaluate`. With NaN here, the root is found by bisection alone. */
  readonly slope: number;
  /** Sets `value` and `slope` for `at`. */
  evaluate(): void;
}

/**
 * Moves `f.at` to the root in the bracket, starting from where it stands. This is safeguarded
 * Newton's method: it bisects whenever a step leaves the bracket or fails to halve the last.
 */
export function refineRoot(f: BracketedFunction): void {
  let { negativeAt: negative, otherAt: other } = f;
  const tolerance = (Math.abs(negative) + Math.abs(other)) * 2 ** -52;
  for (let stride = Infinity; stride > tolerance;) {
    f.evaluate();
    const { at } = f, step = f.value / f.slope, next = at - step;
    if (f.value < 0) negative = at;
    else other = at;
    const converges = (next - negative) * (next - other) <= 0 && Math.abs(step) <= stride / 2;
    f.at = converges && Math.abs(f.slope) < Infinity ? next : (negative + other) / 2;
    stride = Math.abs(f.at - at);
  }
}
