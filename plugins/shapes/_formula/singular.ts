import { Op } from "./operations.ts";
import type { ExpressionGraph, Slot } from "./graph.ts";

/** The values at whose zeros `output` may have a pole or stop being defined, innermost first. */
export function singularOperands(graph: ExpressionGraph, output: Slot): Slot[] {
  return graph.stepsFor([output]).flatMap((slot) => {
    const { op, a, b } = graph.steps[slot];
    if (op === Op.divide) return [b];
    if (op === Op.tan) return [graph.apply(Op.cos, a)];
    return op === Op.sqrt || op === Op.log || op === Op.power ? [a] : [];
  });
}
