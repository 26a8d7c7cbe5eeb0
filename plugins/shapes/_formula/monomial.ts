/**
 * Cancels the powers of one base in a product. People write a signed power as x / abs(x) * abs(x)^p
 * or as x * abs(x)^(p - 1), and interval arithmetic would see a pole in either.
 */
import type { ExpressionGraph, Slot } from "./graph.ts";
import { Op } from "./operations.ts";

/** |base| to a power, times the sign of the base if `odd`. */
interface Factor {
  readonly base: Slot;
  readonly power: number;
  readonly odd: boolean;
}

/** Products are taken apart to this depth, which bounds the work. */
const DEPTH = 6;

function raised(factors: Factor[], exponent: number, keepsSign: boolean): Factor[] {
  return factors.map(({ base, power, odd }) => ({
    base,
    power: power * exponent,
    odd: odd && keepsSign,
  }));
}

function factorsOf(graph: ExpressionGraph, slot: Slot, depth: number): Factor[] {
  const { op, a, b } = graph.steps[slot], whole = [{ base: slot, power: 1, odd: true }];
  if (depth === 0) return whole;
  const of = (operand: Slot): Factor[] => factorsOf(graph, operand, depth - 1);
  const exponent = op === Op.sqrt ? 0.5 : graph.steps[b].value;
  if (op === Op.multiply) return [...of(a), ...of(b)];
  if (op === Op.divide) return [...of(a), ...raised(of(b), -1, true)];
  if (op === Op.abs || op === Op.square) return raised(of(a), op === Op.abs ? 1 : 2, false);
  if (op === Op.sign) return raised(of(a), 0, true);
  if (op === Op.signedPower) return raised(of(a), exponent, true);
  if ((op !== Op.sqrt && op !== Op.power) || Number.isNaN(exponent)) return whole;
  // A root of what may be negative must stay undefined there.
  const inner = of(a);
  return inner.some(({ odd }) => odd) ? whole : raised(inner, exponent, false);
}

function record(graph: ExpressionGraph, { base, power, odd }: Factor): Slot {
  const size = graph.constant(Math.abs(power));
  if (power === 0) return odd ? graph.apply(Op.sign, base) : graph.constant(1);
  if (Math.abs(power % 2) === +odd) return graph.apply(Op.power, base, size);
  return odd
    ? graph.apply(Op.signedPower, base, size)
    : graph.apply(Op.power, graph.apply(Op.abs, base), size);
}

/** A product or a quotient with its bases gathered, if that takes away a pole or a jump. */
export function cancelled(graph: ExpressionGraph, product: Slot): Slot {
  const groups = [...Map.groupBy(factorsOf(graph, product, DEPTH), ({ base }) => base).values()];
  const cancels = (group: Factor[]): boolean =>
    !graph.isConstant(group[0].base) && group.some(({ power }) => power > 0) &&
    group.some(({ power }) => power <= 0);
  if (!groups.some(cancels)) return product;
  return groups.reduce((result, group) => {
    const factor = group.reduce((x, y) => ({
      base: x.base,
      power: x.power + y.power,
      odd: x.odd !== y.odd,
    }));
    return graph.apply(factor.power < 0 ? Op.divide : Op.multiply, result, record(graph, factor));
  }, graph.constant(1));
}
