import { Op } from "./operations.ts";
import type { ExpressionGraph, Slot } from "./graph.ts";

/**
 * Adds the derivative of `output` to the graph, by the chain rule in forward mode. `rates` holds the
 * derivative of each input; one that is left out is 0.
 */
export function derivative(
  graph: ExpressionGraph,
  output: Slot,
  rates: ReadonlyMap<Slot, Slot>,
): Slot {
  const known = new Map(rates);
  for (const slot of graph.stepsFor([output])) {
    const { a, b } = graph.steps[slot];
    const terms = partials(graph, slot).flatMap((partial, index) => {
      const rate = known.get(index === 0 ? a : b);
      return rate === undefined ? [] : [graph.apply(Op.chain, partial, rate)];
    });
    if (terms.length === 0) continue;
    known.set(slot, terms.reduce((sum, term) => graph.apply(Op.add, sum, term)));
  }
  return known.get(output) ?? graph.constant(0);
}

/** The derivative of `output` by one input. */
export function partialDerivative(graph: ExpressionGraph, output: Slot, input: Slot): Slot {
  return derivative(graph, output, new Map([[input, graph.constant(1)]]));
}

/** The derivatives of one step by each of its operands. */
function partials(graph: ExpressionGraph, result: Slot): Slot[] {
  const { op, a, b } = graph.steps[result];
  const one = graph.constant(1), half = graph.constant(0.5);
  const plus = (x: Slot, y: Slot): Slot => graph.apply(Op.add, x, y);
  const minus = (x: Slot, y: Slot): Slot => graph.apply(Op.subtract, x, y);
  const times = (x: Slot, y: Slot): Slot => graph.apply(Op.multiply, x, y);
  const over = (x: Slot, y: Slot): Slot => graph.apply(Op.divide, x, y);
  switch (op) {
    case Op.add:
      return [one, one];
    case Op.subtract:
      return [one, graph.constant(-1)];
    case Op.multiply:
      return [b, a];
    case Op.divide:
      return [over(one, b), graph.apply(Op.negate, over(result, b))];
    case Op.power:
      return [
        times(b, graph.apply(Op.power, a, minus(b, one))),
        times(result, graph.apply(Op.log, a)),
      ];
    case Op.signedPower:
      return [times(b, graph.apply(Op.power, graph.apply(Op.abs, a), minus(b, one)))];
    case Op.mod:
      return [one, graph.apply(Op.negate, graph.apply(Op.floor, over(a, b)))];
    case Op.atan2: {
      const squared = plus(times(a, a), times(b, b));
      return [over(b, squared), graph.apply(Op.negate, over(a, squared))];
    }
    case Op.smoothMin: {
      const ramp = graph.apply(Op.max, plus(half, times(half, minus(b, a))), graph.constant(0));
      const weight = graph.apply(Op.min, ramp, one);
      return [weight, minus(one, weight)];
    }
    case Op.min:
    case Op.max: {
      const lead = graph.apply(Op.side, op === Op.max ? minus(a, b) : minus(b, a));
      return [lead, graph.apply(Op.negate, lead)].map((s) =>
        graph.apply(Op.max, s, graph.constant(0))
      );
    }
    case Op.negate:
      return [graph.constant(-1)];
    case Op.square:
      return [plus(a, a)];
    case Op.sqrt:
      return [over(half, result)];
    case Op.abs:
      return [graph.apply(Op.side, a)];
    case Op.exp:
      return [result];
    case Op.log:
      return [over(one, a)];
    case Op.sin:
      return [graph.apply(Op.cos, a)];
    case Op.cos:
      return [graph.apply(Op.negate, graph.apply(Op.sin, a))];
    case Op.tan:
      return [plus(one, times(result, result))];
    case Op.atan:
      return [over(one, plus(one, times(a, a)))];
    case Op.asin:
      return [over(one, graph.apply(Op.sqrt, minus(one, times(a, a))))];
    case Op.asinh:
      return [over(one, graph.apply(Op.sqrt, plus(one, times(a, a))))];
    default:
      return [];
  }
}
