import { Op } from "./operations.ts";
import type { ExpressionGraph, Slot } from "./graph.ts";

/** A function that a formula may call. */
export interface Callable {
  /** How many arguments it takes, at least and at most. */
  readonly arity: readonly [number, number];
  /** Adds a call to the graph. */
  record(graph: ExpressionGraph, args: Slot[]): Slot;
}

function step(op: Op): Callable {
  return { arity: [1, 1], record: (graph, [x]) => graph.apply(op, x) };
}

function fold(op: Op, most: number): Callable {
  return {
    arity: [2, most],
    record: (graph, args) => args.reduce((a, b) => graph.apply(op, a, b)),
  };
}

/** The functions that are steps of their own. */
export const PRIMITIVES: ReadonlyMap<string, Callable> = new Map([
  ["sin", step(Op.sin)],
  ["cos", step(Op.cos)],
  ["tan", step(Op.tan)],
  ["asin", step(Op.asin)],
  ["atan", step(Op.atan)],
  ["atan2", fold(Op.atan2, 2)],
  ["asinh", step(Op.asinh)],
  ["exp", step(Op.exp)],
  ["log", step(Op.log)],
  ["sqrt", step(Op.sqrt)],
  ["abs", step(Op.abs)],
  ["sign", step(Op.sign)],
  ["floor", step(Op.floor)],
  ["mod", fold(Op.mod, 2)],
  ["pow", fold(Op.power, 2)],
  ["min", fold(Op.min, Infinity)],
  ["max", fold(Op.max, Infinity)],
  ["smin", {
    arity: [3, 3],
    record(graph, [a, b, width]): Slot {
      if (graph.steps[width].value === 0) return graph.apply(Op.min, a, b);
      const [x, y] = [a, b].map((value) => graph.apply(Op.divide, value, width));
      return graph.apply(Op.multiply, width, graph.apply(Op.smoothMin, x, y));
    },
  }],
]);

/**
 * The others, as formulas in their arguments a, b and c. Each is written so that its intervals are
 * tight: an argument stands only once, or moves all its terms the same way.
 */
export const DERIVED: ReadonlyMap<string, readonly [arity: number, formula: string]> = new Map([
  ["acos", [1, "pi / 2 - asin(a)"]],
  ["sinh", [1, "0.5 * (exp(a) - exp(-a))"]],
  ["cosh", [1, "0.5 * (exp(a) + exp(-a))"]],
  ["tanh", [1, "1 - 2 / (exp(2 * a) + 1)"]],
  ["acosh", [1, "2 * asinh(sqrt((a - 1) / 2))"]],
  ["atanh", [1, "0.5 * log(2 / (1 - a) - 1)"]],
  ["cbrt", [1, "a^(1/3)"]],
  ["ceil", [1, "-floor(-a)"]],
  ["round", [1, "floor(a + 0.5)"]],
  ["clamp", [3, "min(max(a, b), c)"]],
  ["smax", [3, "-smin(-a, -b, c)"]],
]);

export const FUNCTION_NAMES: readonly string[] = [...PRIMITIVES.keys(), ...DERIVED.keys()].sort();

export const CONSTANTS: ReadonlyMap<string, number> = new Map([["pi", Math.PI], ["e", Math.E]]);
