import { Bounds, type Hit, type Ray, type Shape, type Surface, Vec3 } from "../../../core/mod.ts";
import { Slabs } from "../../../kit/geometry.ts";
import { isDirection } from "../_field/level_set.ts";
import { unpackBox } from "../_field/boxes.ts";
import { Enclosure } from "./enclosure.ts";
import type { Mapping } from "./mapping.ts";
import type { Patches } from "./patches.ts";
import type { Region } from "./region.ts";
import { IntervalNewton, TOLERANCE } from "./interval_newton.ts";

/** The share of the way toward the middle of the domain at which a pole borrows its normal. */
const NUDGE = 2 ** -26;

/** A surface (x, y, z)(u, v). Its primitives are patches, and a hit keeps u and v. */
export class Parametric implements Shape {
  readonly mapping: Mapping;
  readonly domain: Region;
  readonly patches: Patches;
  readonly count: number = 0;
  readonly #solver: IntervalNewton;
  readonly #box = new Bounds();
  readonly #span = new Slabs();
  readonly #nearby = new Vec3();

  constructor(mapping: Mapping, domain: Region, patches: Patches) {
    this.mapping = mapping;
    this.domain = domain;
    this.patches = patches;
    this.count = patches.regions.length / 4;
    this.#solver = new IntervalNewton(new Enclosure(mapping, domain));
  }

  bounds(patch: number, out: Bounds): void {
    unpackBox(this.patches.boxes, patch, out);
  }

  intersect(patch: number, ray: Ray, hit: Hit): boolean {
    const solver = this.#solver, span = this.#span, { regions } = this.patches, at = 4 * patch;
    this.bounds(patch, this.#box);
    if (!span.throughBox(ray, this.#box) || span.enter >= ray.tMax) return false;
    solver.region.set(regions[at], regions[at + 1], regions[at + 2], regions[at + 3]);
    solver.enclosure.noise = this.patches.noises[patch];
    if (!solver.solve(ray)) return false;
    // A hit must lie in the box, or the result would depend on the order of the tests.
    const t = Math.min(Math.max(solver.t, span.enter), span.leave);
    return ray.spans(t) && hit.set(t, solver.u, solver.v);
  }

  surface(ray: Ray, { u, v, primitive }: Hit, out: Surface): void {
    const { mapping, domain: { u0, u1, v0, v1 } } = this, { normal, dpdu, dpdv } = out;
    mapping.pointAt(u, v, out.point);
    mapping.tangents(dpdu, dpdv);
    if (!isDirection(normal.cross(dpdu, dpdv))) {
      mapping.pointAt(
        u + ((u0 + u1) / 2 - u) * NUDGE,
        v + ((v0 + v1) / 2 - v) * NUDGE,
        this.#nearby,
      );
      mapping.tangents(dpdu, dpdv);
    }
    if (!isDirection(normal.cross(dpdu, dpdv))) {
      normal.copy(ray.direction).scale(-1).normalize().basis(dpdu, dpdv);
    }
    normal.scale(1 / normal.norm1()).normalize();
    out.error += 4 * TOLERANCE * this.patches.noises[primitive];
    out.u = (u - u0) / (u1 - u0);
    out.v = (v - v0) / (v1 - v0);
    dpdu.scale(u1 - u0);
    dpdv.scale(v1 - v0);
  }
}
