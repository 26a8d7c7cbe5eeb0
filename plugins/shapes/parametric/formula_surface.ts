import { Bounds, InputError, type Ray, Vec3 } from "../../../core/mod.ts";
import type { Slabs } from "../../../kit/geometry.ts";
import {
  Defined,
  evaluate,
  ExpressionGraph,
  Intervals,
  parse,
  partialDerivative,
  type Program,
  scopeOf,
  type Slot,
  type Where,
} from "../_formula/mod.ts";
import type { Region } from "../_patches/region.ts";
import { ParametricSurface } from "../_patches/surface.ts";

/** The inputs of the graph. */
const U = 0, V = 1;

/** The charts are the same surface. The first is enclosed by intervals, and this one by samples. */
export const SAMPLED = 1, CHARTS = 2;

/** The a and b of the samples. The ends of the arms come first. */
const SAMPLES = [[1, 0], [-1, 0], [0, 1], [0, -1], [0, 0], [1, 1], [1, -1], [-1, 1], [-1, -1]]
  .concat([[0.55, 0.45], [-0.45, 0.55], [-0.55, -0.45], [0.45, -0.55]]);

type Formula = string | number;

/** The plugin's parameters. */
export interface Formulas extends Record<"x" | "y" | "z", Formula> {
  readonly u: readonly Formula[];
  readonly v: readonly Formula[];
  readonly where?: Where;
}

/** A surface whose x, y and z are formulas, enclosed by the mean value form of interval arithmetic. */
export class FormulaSurface extends ParametricSurface {
  /** From `encloseBox`. */
  defined: Defined = Defined.everywhere;
  readonly #point: readonly Slot[];
  readonly #byU: readonly Slot[];
  readonly #byV: readonly Slot[];
  readonly #pointSteps: Program;
  /** The further steps for both derivatives. */
  readonly #tangentSteps: Program;
  readonly #values: Float64Array;
  readonly #intervals: Intervals;
  readonly #spreadU = new Vec3();
  readonly #spreadV = new Vec3();
  readonly #branchBox = new Bounds();
  readonly #place = { u: 0.5, v: 0.5 };
  readonly #samples = SAMPLES.map(() => new Vec3());

  constructor(formulas: Formulas) {
    super();
    const graph = new ExpressionGraph(2), scope = scopeOf(graph, ["u", "v"], formulas.where);
    this.#point = (["x", "y", "z"] as const).map((key) =>
      parse(formulas[key], graph, scope, [key])
    );
    const constants = new Map([...scope].filter(([, slot]) => graph.isConstant(slot)));
    const endsOf = (key: "u" | "v"): [number, number] => {
      const [a, b] = formulas[key].map((end, i) =>
        graph.steps[parse(end, graph, constants, [key, i])].value
      );
      if (a === b) throw new InputError(`the range from ${a} to ${b} is empty`, { path: [key] });
      return [Math.min(a, b), Math.max(a, b)];
    };
    this.domain.set(...endsOf("u"), ...endsOf("v"));
    this.#byU = this.#point.map((slot) => partialDerivative(graph, slot, U));
    this.#byV = this.#point.map((slot) => partialDerivative(graph, slot, V));
    this.#pointSteps = graph.program(this.#point);
    this.#tangentSteps = graph.program([...this.#byU, ...this.#byV], this.#point);
    this.#values = graph.registers();
    this.#intervals = new Intervals(graph);
  }

  pointAt({ u, v }: { readonly u: number; readonly v: number }, out: Vec3): Vec3 {
    this.#values[U] = u, this.#values[V] = v;
    evaluate(this.#pointSteps, this.#values);
    return read(this.#values, this.#point, out);
  }

  tangents(byU: Vec3, byV: Vec3): void {
    evaluate(this.#tangentSteps, this.#values);
    read(this.#values, this.#byU, byU);
    read(this.#values, this.#byV, byV);
  }

  /** Finds the box alone. */
  encloseBox({ u0, u1, v0, v1 }: Region): Defined {
    const intervals = this.#intervals;
    intervals.set(U, u0, u1), intervals.set(V, v0, v1);
    this.defined = intervals.evaluate(this.#pointSteps);
    this.#readBox(this.box);
    return this.defined;
  }

  enclose(region: Region): boolean {
    if (this.chart === SAMPLED) return this.#encloseSamples(region);
    const { noise, armU, armV } = this, { u0, u1, v0, v1 } = region;
    if (this.encloseBox(region) === Defined.nowhere) return false;
    this.#intervals.evaluate(this.#tangentSteps);
    this.#arm(this.#byU, U, armU, this.#spreadU);
    this.#arm(this.#byV, V, armV, this.#spreadV);
    const reachU = armU.norm1() + this.#spreadU.norm1();
    const reachV = armV.norm1() + this.#spreadV.norm1();
    this.smooth = this.defined === Defined.everywhere && reachU + reachV < Infinity;
    this.longerInU = this.smooth ? reachU > reachV : this.#measuresLongerInU(region);
    if (!this.smooth) return true;
    this.#place.u = (u0 + u1) / 2, this.#place.v = (v0 + v1) / 2;
    this.pointAt(this.#place, this.center);
    this.slack.set(noise, noise, noise).add(this.#spreadU).add(this.#spreadV);
    this.tightenBox();
    return true;
  }

  /** The box around a jump holds the gap too, so a ray must meet that of one side. */
  override meets(ray: Ray, out: Slabs): boolean {
    const intervals = this.#intervals;
    if (this.defined === Defined.piecewise && this.chart !== SAMPLED) {
      let branch = 0;
      for (; branch < intervals.branches; branch++) {
        intervals.evaluate(this.#pointSteps, branch);
        if (out.throughBox(ray, this.#readBox(this.#branchBox))) break;
      }
      if (branch === intervals.branches) return false;
    }
    return out.throughBox(ray, this.box);
  }

  /**
   * Where the slopes have no bounds, the lines across the region tell which way it is longer. A short
   * range can be long in space there, as that of sqrt(u) is at 0. If they have no length, the ranges tell.
   */
  #measuresLongerInU({ u0, u1, v0, v1 }: Region): boolean {
    const points = this.#samples, place = this.#place, { domain } = this;
    for (let i = 0; i < 5; i++) {
      place.u = SAMPLES[i][0] < 0 ? u0 : SAMPLES[i][0] > 0 ? u1 : 0.47 * u0 + 0.53 * u1;
      place.v = SAMPLES[i][1] < 0 ? v0 : SAMPLES[i][1] > 0 ? v1 : 0.47 * v0 + 0.53 * v1;
      this.pointAt(place, points[i]);
    }
    for (let i = 0; i < 4; i++) points[i].subtract(points[4]);
    const inU = points[0].norm1() + points[1].norm1(), inV = points[2].norm1() + points[3].norm1();
    const isMeasured = this.defined === Defined.everywhere && inU + inV > 0;
    if (isMeasured) return inU > inV;
    return (u1 - u0) / (domain.u1 - domain.u0) > (v1 - v0) / (domain.v1 - domain.v0);
  }

  #readBox(out: Bounds): Bounds {
    const { noise } = this, { low, high } = this.#intervals;
    const x = this.#point[0], y = this.#point[1], z = this.#point[2];
    out.min.set(low[x] - noise, low[y] - noise, low[z] - noise);
    out.max.set(high[x] + noise, high[y] + noise, high[z] + noise);
    return out;
  }

  /** The middle and the radius of a tangent's interval, times half the region's width. */
  #arm(tangent: readonly Slot[], input: Slot, arm: Vec3, spread: Vec3): void {
    const { low, high } = this.#intervals, scale = (high[input] - low[input]) / 4;
    const x = tangent[0], y = tangent[1], z = tangent[2];
    arm.set(high[x] + low[x], high[y] + low[y], high[z] + low[z]).scale(scale);
    spread.set(high[x] - low[x], high[y] - low[y], high[z] - low[z]).scale(scale);
  }

  /**
   * Intervals say nothing near 0 / 0, as in sin(u) / u. There the parallelogram is fitted to samples,
   * with twice their greatest deviation for its slack. That is an estimate, and not a proof.
   */
  #encloseSamples({ u0, u1, v0, v1 }: Region): boolean {
    const { center, armU, armV, slack, noise } = this, points = this.#samples, place = this.#place;
    for (let i = 0; i < points.length; i++) {
      // Stepping a little off the round numbers misses the one place that has no value.
      place.u = (u0 + u1) / 2 + (SAMPLES[i][0] * 0.999 + 3e-4) * (u1 - u0) / 2;
      place.v = (v0 + v1) / 2 + (SAMPLES[i][1] * 0.999 + 4e-4) * (v1 - v0) / 2;
      if (!(this.pointAt(place, points[i]).norm1() < Infinity)) return false;
    }
    armU.copy(points[0]).subtract(points[1]).scale(0.5 / 0.999);
    armV.copy(points[2]).subtract(points[3]).scale(0.5 / 0.999);
    center.copy(points[4]).addScaled(armU, -3e-4).addScaled(armV, -4e-4);
    slack.set(0, 0, 0);
    for (let i = 0; i < points.length; i++) {
      const { x, y, z } = this.#spreadU.copy(points[i]).subtract(points[4])
        .addScaled(armU, -0.999 * SAMPLES[i][0]).addScaled(armV, -0.999 * SAMPLES[i][1]);
      slack.x = Math.max(slack.x, 2 * Math.abs(x) + noise);
      slack.y = Math.max(slack.y, 2 * Math.abs(y) + noise);
      slack.z = Math.max(slack.z, 2 * Math.abs(z) + noise);
    }
    this.smooth = true;
    this.longerInU = armU.norm1() > armV.norm1();
    this.box.fill();
    this.tightenBox();
    return true;
  }
}

function read(values: Float64Array, slots: readonly Slot[], out: Vec3): Vec3 {
  return out.set(values[slots[0]], values[slots[1]], values[slots[2]]);
}
