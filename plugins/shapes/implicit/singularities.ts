import type { Vec3 } from "../../../core/mod.ts";
import {
  evaluate,
  type ExpressionGraph,
  type Program,
  singularOperands,
  type Slot,
} from "../_formula/mod.ts";

/** The surfaces on which a formula in x, y and z has a pole or stops being defined. */
export class Singularities {
  readonly #operands: Slot[];
  readonly #steps: Program;
  /** The registers one step along x, y and z from a point, and at the point. */
  readonly #values: Float64Array[];

  /** The first three inputs of the graph are x, y and z. */
  constructor(graph: ExpressionGraph, f: Slot) {
    this.#operands = singularOperands(graph, f);
    this.#steps = graph.program(this.#operands);
    this.#values = Array.from({ length: 4 }, () => graph.registers());
  }

  /** Writes a normal of the singularity through a point, by differences over `step`; or zero. */
  normal(point: Vec3, step: number, out: Vec3): void {
    const all = this.#values;
    for (let axis = 0; axis < 4; axis++) {
      all[axis][0] = point.x, all[axis][1] = point.y, all[axis][2] = point.z;
      if (axis < 3) all[axis][axis] += step;
      evaluate(this.#steps, all[axis]);
    }
    // The first operand that is about to vanish is the cause. Later ones may only follow from it.
    for (let index = 0; index < this.#operands.length; index++) {
      const operand = this.#operands[index], here = all[3][operand];
      out.set(all[0][operand] - here, all[1][operand] - here, all[2][operand] - here);
      if (Math.abs(here) < out.norm1()) return;
    }
    out.set(0, 0, 0);
  }
}
