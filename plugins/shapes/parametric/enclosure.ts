import { Bounds, Vec3 } from "../../../core/mod.ts";
import { Defined, Intervals, type Slot } from "../_formula/mod.ts";
import { type Mapping, U, V } from "./mapping.ts";
import type { Region } from "./region.ts";

/**
 * What is sure to hold the surface over a region: a box, and a thickened parallelogram. By the mean
 * value theorem, every point is `center` + a `armU` + b `armV` to within `slack` on each axis,
 * where a and b run from -1 to 1 over the region.
 */
export class Enclosure {
  readonly mapping: Mapping;
  readonly domain: Region;
  readonly box: Bounds = new Bounds();
  readonly center: Vec3 = new Vec3();
  readonly armU: Vec3 = new Vec3();
  readonly armV: Vec3 = new Vec3();
  readonly slack: Vec3 = new Vec3();
  /**
   * Whether there is a parallelogram. Near a pole or an edge of the formulas, there is only the
   * box.
   */
  smooth = false;
  /** Whether halving the region along u, rather than v, shrinks the enclosure more. */
  longerInU = false;
  /** The most that rounding moves a point. The box and the slack include it. */
  noise = 0;
  readonly #intervals: Intervals;
  readonly #spreadU = new Vec3();
  readonly #spreadV = new Vec3();
  /** From `#arm`: the size of the arm and its spread together. */
  #reach = 0;

  /** `domain` is the whole range of the parameters. */
  constructor(mapping: Mapping, domain: Region) {
    this.mapping = mapping;
    this.domain = domain;
    this.#intervals = new Intervals(mapping.graph);
  }

  /** Finds the box alone. */
  encloseBox({ u0, u1, v0, v1 }: Region): Defined {
    const { mapping, box, noise } = this, intervals = this.#intervals, { low, high } = intervals;
    intervals.set(U, u0, u1), intervals.set(V, v0, v1);
    const defined = intervals.evaluate(mapping.pointSteps);
    const x = mapping.point[0], y = mapping.point[1], z = mapping.point[2];
    box.min.set(low[x] - noise, low[y] - noise, low[z] - noise);
    box.max.set(high[x] + noise, high[y] + noise, high[z] + noise);
    return defined;
  }

  /** Encloses a region, and returns false if the formulas are undefined all over it. */
  enclose(region: Region): boolean {
    const { mapping, domain, noise } = this, { u0, u1, v0, v1 } = region;
    const defined = this.encloseBox(region);
    if (defined === Defined.nowhere) return false;
    this.#intervals.evaluate(mapping.tangentSteps);
    this.#arm(mapping.byU, U, this.armU, this.#spreadU);
    const reachU = this.#reach;
    this.#arm(mapping.byV, V, this.armV, this.#spreadV);
    const reachV = this.#reach;
    this.smooth = defined === Defined.everywhere && reachU + reachV < Infinity;
    this.longerInU = this.smooth
      ? reachU > reachV
      : (u1 - u0) / (domain.u1 - domain.u0) > (v1 - v0) / (domain.v1 - domain.v0);
    if (!this.smooth) return true;
    mapping.pointAt((u0 + u1) / 2, (v0 + v1) / 2, this.center);
    this.slack.set(noise, noise, noise).add(this.#spreadU).add(this.#spreadV);
    this.#tightenBox();
    return true;
  }

  /** The middle and the radius of a tangent's interval, times half the region's width. */
  #arm(tangent: readonly Slot[], input: Slot, arm: Vec3, spread: Vec3): void {
    const { low, high } = this.#intervals, scale = (high[input] - low[input]) / 4;
    const x = tangent[0], y = tangent[1], z = tangent[2];
    arm.set(high[x] + low[x], high[y] + low[y], high[z] + low[z]).scale(scale);
    spread.set(high[x] - low[x], high[y] - low[y], high[z] - low[z]).scale(scale);
    this.#reach = arm.norm1() + spread.norm1();
  }

  /** Cuts the box down to that of the parallelogram, which is the tighter on a small region. */
  #tightenBox(): void {
    const { center: c, armU, armV, slack, box: { min, max } } = this;
    const x = Math.abs(armU.x) + Math.abs(armV.x) + slack.x;
    const y = Math.abs(armU.y) + Math.abs(armV.y) + slack.y;
    const z = Math.abs(armU.z) + Math.abs(armV.z) + slack.z;
    min.set(Math.max(min.x, c.x - x), Math.max(min.y, c.y - y), Math.max(min.z, c.z - z));
    max.set(Math.min(max.x, c.x + x), Math.min(max.y, c.y + y), Math.min(max.z, c.z + z));
  }
}
