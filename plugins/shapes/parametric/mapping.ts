import type { Vec3 } from "../../../core/mod.ts";
import {
  evaluate,
  ExpressionGraph,
  parse,
  partialDerivative,
  type Program,
  type Slot,
} from "../_formula/mod.ts";

/** The inputs of the graph. */
export const U = 0, V = 1;

/** Three formulas, as the parameters give them. */
export type Formulas = Readonly<Record<"x" | "y" | "z", string | number>>;

/** The map from (u, v) to a point, and its partial derivatives. Each is three slots in one graph. */
export class Mapping {
  readonly graph: ExpressionGraph = new ExpressionGraph(2);
  readonly point: readonly Slot[];
  readonly byU: readonly Slot[];
  readonly byV: readonly Slot[];
  readonly pointSteps: Program;
  /** The further steps for both derivatives. */
  readonly tangentSteps: Program;
  readonly #values: Float64Array;

  constructor(formulas: Formulas) {
    const { graph } = this;
    this.point = (["x", "y", "z"] as const).map((key) =>
      parse(formulas[key], graph, ["u", "v"], [key])
    );
    this.byU = this.point.map((slot) => partialDerivative(graph, slot, U));
    this.byV = this.point.map((slot) => partialDerivative(graph, slot, V));
    this.pointSteps = graph.program(this.point);
    this.tangentSteps = graph.program([...this.byU, ...this.byV], this.point);
    this.#values = graph.registers();
  }

  pointAt(u: number, v: number, out: Vec3): Vec3 {
    this.#values[U] = u, this.#values[V] = v;
    evaluate(this.pointSteps, this.#values);
    return this.#read(this.point, out);
  }

  /** The partial derivatives at the place that `pointAt` was last given. */
  tangents(byU: Vec3, byV: Vec3): void {
    evaluate(this.tangentSteps, this.#values);
    this.#read(this.byU, byU);
    this.#read(this.byV, byV);
  }

  #read(slots: readonly Slot[], out: Vec3): Vec3 {
    const values = this.#values;
    return out.set(values[slots[0]], values[slots[1]], values[slots[2]]);
  }
}
