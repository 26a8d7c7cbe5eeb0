import type { ExpressionGraph, Slot } from "./graph.ts";
import { Op } from "./operations.ts";

/** The values at whose zeros `output` may jump, have a pole or stop being defined, innermost first. */
export function singularOperands(graph: ExpressionGraph, output: Slot): Slot[] {
  const zeroAtWholes = (value: Slot): Slot =>
    graph.apply(Op.sin, graph.apply(Op.multiply, graph.constant(Math.PI), value));
  return graph.stepsFor([output]).flatMap((slot) => {
    const { op, a, b } = graph.steps[slot];
    if (op === Op.divide) return [b];
    if (op === Op.tan) return [graph.apply(Op.cos, a)];
    if (op === Op.floor) return [zeroAtWholes(a)];
    if (op === Op.mod) return [zeroAtWholes(graph.apply(Op.divide, a, b))];
    if (op === Op.asin) {
      return [graph.apply(Op.subtract, graph.apply(Op.abs, a), graph.constant(1))];
    }
    return [Op.sqrt, Op.log, Op.power, Op.sign, Op.atan2].includes(op) ? [a] : [];
  });
}
