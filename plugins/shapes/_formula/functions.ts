import { Op } from "./operations.ts";
import type { ExpressionGraph, Slot } from "./graph.ts";

/** A function that a formula may call. */
export interface Callable {
  /** How many arguments it takes, at least and at most. */
  readonly arity: readonly [number, number];
  /** Adds a call to the graph. */
  record(graph: ExpressionGraph, args: Slot[]): Slot;
}

function unary(record: (graph: ExpressionGraph, x: Slot) => Slot): Callable {
  return { arity: [1, 1], record: (graph, [x]) => record(graph, x) };
}

function step(op: Op): Callable {
  return unary((graph, x) => graph.apply(op, x));
}

function fold(op: Op, most: number): Callable {
  return {
    arity: [2, most],
    record: (graph, args) => args.reduce((a, b) => graph.apply(op, a, b)),
  };
}

/** (eˣ ± e⁻ˣ) / 2. */
function hyperbolic(op: Op): Callable {
  return unary((graph, x) => {
    const both = graph.apply(
      op,
      graph.apply(Op.exp, x),
      graph.apply(Op.exp, graph.apply(Op.negate, x)),
    );
    return graph.apply(Op.multiply, graph.constant(0.5), both);
  });
}

/** 1 − 2 / (e²ˣ + 1). With x in it only once, its intervals are tight. */
const tanh = unary((graph, x) => {
  const one = graph.constant(1), two = graph.constant(2);
  const growth = graph.apply(Op.exp, graph.apply(Op.multiply, two, x));
  return graph.apply(
    Op.subtract,
    one,
    graph.apply(Op.divide, two, graph.apply(Op.add, growth, one)),
  );
});

export const FUNCTIONS: ReadonlyMap<string, Callable> = new Map([
  ["sin", step(Op.sin)],
  ["cos", step(Op.cos)],
  ["tan", step(Op.tan)],
  ["atan", step(Op.atan)],
  ["sinh", hyperbolic(Op.subtract)],
  ["cosh", hyperbolic(Op.add)],
  ["tanh", tanh],
  ["exp", step(Op.exp)],
  ["log", step(Op.log)],
  ["sqrt", step(Op.sqrt)],
  ["abs", step(Op.abs)],
  ["pow", fold(Op.power, 2)],
  ["min", fold(Op.min, Infinity)],
  ["max", fold(Op.max, Infinity)],
]);

export const CONSTANTS: ReadonlyMap<string, number> = new Map([["pi", Math.PI], ["e", Math.E]]);
