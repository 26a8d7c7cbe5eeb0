import {
  Bounds,
  type Crossings,
  type Hit,
  type Ray,
  type Surface,
  Vec3,
} from "../../../core/mod.ts";
import { isDirection, LevelSet } from "../_field/level_set.ts";
import { Boundary, CrossingCollector, faceNormal } from "../_field/crossing_collector.ts";
import type { ImplicitFunction } from "./implicit_function.ts";
import { DEPTH, IntervalBisection } from "./interval_bisection.ts";

/** The surface f(x, y, z) = 0 within a box. */
export class Implicit extends LevelSet {
  readonly count = 1;
  readonly #search: IntervalBisection;
  /** Several times the shortest stretch that the search tells apart. */
  readonly #resolution: number = 0;
  readonly #around = new Bounds();
  readonly #nearby = new Vec3();

  constructor(f: ImplicitFunction, box: Bounds, capped: boolean) {
    super(box);
    this.#search = new IntervalBisection(f, new CrossingCollector(box, capped));
    this.#resolution = box.radius() * 2 ** (6 - DEPTH);
  }

  protected search(_primitive: number, ray: Ray, out: Crossings, firstOnly: boolean): void {
    const { collector } = this.#search;
    if (!collector.begin(ray, out, firstOnly)) return;
    this.#search.run(ray);
    collector.finish();
  }

  protected describe(ray: Ray, hit: Hit, out: Surface): void {
    const { normal, point } = out, boundary = Math.abs(hit.v);
    out.error += this.#resolution;
    if (boundary >= Boundary.sheet) this.#describeRoot(ray, boundary === Boundary.sheet, out);
    else if (boundary < Boundary.singularity) faceNormal(hit, normal);
    else {
      this.#search.f.singularities.normal(point, out.error * 2 ** 12, normal);
      if (normal.dot(ray.direction) * hit.v > 0) normal.scale(-1);
    }
  }

  #describeRoot(ray: Ray, isSheet: boolean, out: Surface): void {
    const { f } = this.#search, { normal, point } = out;
    f.gradient(point, normal);
    // The gradient is zero on a sheet or a plateau, and infinite at a cusp, but not just beside it.
    const step = (isSheet ? 2 ** 6 : 1) * out.error / ray.direction.length();
    for (let side = -1; side <= 1 && (isSheet && side < 0 || !isDirection(normal)); side += 2) {
      f.gradient(this.#nearby.copy(point).addScaled(ray.direction, side * step), normal);
    }
    out.error += this.#drift(point, normal);
  }

  /** How far the rounding of f can move the root: the width of its interval, over its gradient. */
  #drift(point: Vec3, gradient: Vec3): number {
    const { f } = this.#search;
    f.boundBox(this.#around.clear().include(point.x, point.y, point.z));
    const drift = 16 * (f.high - f.low) / gradient.length();
    const most = this.#resolution * 2 ** 20;
    return drift < most ? drift : most;
  }
}
