import { type Bounds, Ray, type Vec3 } from "../../../core/mod.ts";
import { type BracketedFunction } from "../../../kit/geometry.ts";
import {
  Defined,
  derivative,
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
import { Singularities } from "./singularities.ts";

/** The inputs of the graph: a point, and the direction of a ray through it. */
const X = 0, Y = 1, Z = 2, DX = 3, DY = 4, DZ = 5;

/** A formula f(x, y, z): at a point, over a box, and as a curve along a ray. */
export class ImplicitFunction implements BracketedFunction {
  at = 0;
  negativeAt = 0;
  otherAt = 0;
  value = 0;
  slope = 0;
  /** The range of f, from `boundBox` or `boundStretch`. */
  low = 0;
  high = 0;
  /** The range of df/dt, from `boundSlope`. */
  slopeLow = 0;
  slopeHigh = 0;
  /** The stretch of the ray that `boundStretch` works on. */
  from = 0;
  to = 0;
  readonly singularities: Singularities;
  #ray = new Ray();
  /** What stands for a value of 0: the least negative number, if 0 counts as inside. */
  readonly #zero: number = 0;
  readonly #f: Slot;
  readonly #slope: Slot;
  readonly #gradient: Slot[];
  readonly #valueSteps: Program;
  readonly #slopeSteps: Program;
  readonly #gradientSteps: Program;
  readonly #values: Float64Array;
  readonly #intervals: Intervals;

  constructor({ f: formula, where }: { f: string | number; where?: Where }, zeroInside = false) {
    const graph = new ExpressionGraph(6),
      f = this.#f = parse(formula, graph, scopeOf(graph, ["x", "y", "z"], where), ["f"]);
    this.#zero = zeroInside ? -Number.MIN_VALUE : 0;
    this.#slope = derivative(graph, f, new Map([[X, DX], [Y, DY], [Z, DZ]]));
    this.#gradient = [X, Y, Z].map((input) => partialDerivative(graph, f, input));
    this.#valueSteps = graph.program([f]);
    this.#slopeSteps = graph.program([this.#slope], [f]);
    this.#gradientSteps = graph.program(this.#gradient);
    this.singularities = new Singularities(graph, f);
    this.#values = graph.registers();
    this.#intervals = new Intervals(graph);
  }

  /** Picks the ray for the methods that work along one. */
  follow(ray: Ray): void {
    const { x, y, z } = ray.direction, values = this.#values, intervals = this.#intervals;
    this.#ray = ray;
    values[DX] = x, values[DY] = y, values[DZ] = z;
    intervals.set(DX, x, x), intervals.set(DY, y, y), intervals.set(DZ, z, z);
  }

  /** Sets `value` alone, for t = `at`. */
  evaluateValue(): void {
    const { origin: o, direction: d } = this.#ray, t = this.at, values = this.#values;
    values[X] = o.x + d.x * t, values[Y] = o.y + d.y * t, values[Z] = o.z + d.z * t;
    evaluate(this.#valueSteps, values);
    this.value = values[this.#f] === 0 ? this.#zero : values[this.#f];
  }

  evaluate(): void {
    this.evaluateValue();
    evaluate(this.#slopeSteps, this.#values);
    this.slope = this.#values[this.#slope];
  }

  /** Goes on from `evaluateValue`: how far rounding may have moved `value`. */
  noise(): number {
    const values = this.#values, intervals = this.#intervals;
    for (let input = X; input <= Z; input++) intervals.set(input, values[input], values[input]);
    this.#bound();
    return this.high - this.low;
  }

  gradient(point: Vec3, out: Vec3): Vec3 {
    const values = this.#values, slots = this.#gradient;
    values[X] = point.x, values[Y] = point.y, values[Z] = point.z;
    evaluate(this.#gradientSteps, values);
    return out.set(values[slots[0]], values[slots[1]], values[slots[2]]);
  }

  boundBox({ min, max }: Bounds): Defined {
    const intervals = this.#intervals;
    intervals.set(X, min.x, max.x), intervals.set(Y, min.y, max.y), intervals.set(Z, min.z, max.z);
    return this.#bound();
  }

  boundStretch(): Defined {
    const { origin: o, direction: d } = this.#ray, { from, to } = this, intervals = this.#intervals;
    intervals.set(X, o.x + d.x * from, o.x + d.x * to);
    intervals.set(Y, o.y + d.y * from, o.y + d.y * to);
    intervals.set(Z, o.z + d.z * from, o.z + d.z * to);
    return this.#bound();
  }

  /** Goes on from `boundStretch` over a jump: -1 or 1 if f has that sign on both sides, else 0. */
  signOfBranches(): number {
    const intervals = this.#intervals, f = this.#f;
    let sign = 0;
    for (let branch = 0; branch < intervals.branches && intervals.branches > 1; branch++) {
      if (intervals.evaluate(this.#valueSteps, branch) > Defined.piecewise) return 0;
      const here = intervals.low[f] > 0 ? 1 : intervals.high[f] < 0 ? -1 : 0;
      if (here === 0 || here === -sign) return 0;
      sign = here;
    }
    return sign;
  }

  /** Goes on from `boundStretch`, and returns whether the slope has bounds there. */
  boundSlope(): boolean {
    this.#intervals.evaluate(this.#slopeSteps);
    this.slopeLow = this.#intervals.low[this.#slope];
    this.slopeHigh = this.#intervals.high[this.#slope];
    return this.slopeHigh - this.slopeLow < Infinity;
  }

  #bound(): Defined {
    const defined = this.#intervals.evaluate(this.#valueSteps);
    this.low = this.#intervals.low[this.#f];
    this.high = this.#intervals.high[this.#f];
    if (this.high === 0) this.high = this.#zero;
    return defined;
  }
}
