import {
  Bounds,
  type Context,
  type Hit,
  type Ray,
  type Shape,
  type Surface,
  Vec3,
} from "../../../core/mod.ts";
import { Slabs } from "../../../kit/geometry.ts";
import { unpackBox } from "../_field/boxes.ts";
import { isDirection } from "../_field/level_set.ts";
import { hasOneSide } from "../_solids/sides.ts";
import { IntervalNewton, TOLERANCE } from "./interval_newton.ts";
import { PatchCrossings } from "./patch_crossings.ts";
import type { Pieces } from "./pieces.ts";
import type { ParametricSurface } from "./surface.ts";

/** The share of the way toward the middle of the domain at which a pole borrows its normal. */
const NUDGE = 2 ** -26;

/** What makes a closed surface a solid. */
export interface Closure {
  /** Whether it has two sides, as a Klein bottle has not. */
  readonly orientable: boolean;
  /** 1 for each chart whose ∂p/∂u × ∂p/∂v points into the solid, if any does. */
  readonly reversed?: Uint8Array;
}

const box = new Bounds(), slabs = new Slabs(), onSurface = new Vec3(), nearby = { u: 0.5, v: 0.5 };

/** A parametric surface as a shape. Its primitives are the pieces, and a hit keeps u and v. */
export class PatchShape implements Shape {
  readonly count: number = 0;
  readonly #surface: ParametricSurface;
  readonly #pieces: Pieces;
  readonly #solver: IntervalNewton;
  readonly #reversed: Uint8Array | undefined;
  readonly #solid: (() => Shape["crossings"]) | undefined;
  #crossings: Shape["crossings"] = undefined;

  constructor(
    surface: ParametricSurface,
    pieces: Pieces,
    context?: Context,
    closure?: Closure,
  ) {
    this.count = pieces.charts.length;
    this.#surface = surface;
    this.#pieces = pieces;
    this.#solver = new IntervalNewton(surface);
    this.#reversed = hasOneSide(context?.ownMaterial?.()) ? undefined : closure?.reversed;
    this.#solid = context && closure &&
      (() => new PatchCrossings(this, closure.orientable, context).add);
  }

  bounds(piece: number, out: Bounds): void {
    unpackBox(this.#pieces.boxes, piece, out);
  }

  intersect(piece: number, ray: Ray, hit: Hit): boolean {
    const solver = this.#solver, { regions, charts, noises } = this.#pieces, at = 4 * piece;
    this.bounds(piece, box);
    if (!slabs.throughBox(ray, box) || slabs.enter >= ray.tMax) return false;
    solver.region.set(regions[at], regions[at + 1], regions[at + 2], regions[at + 3]);
    this.#surface.chart = charts[piece];
    this.#surface.noise = noises[piece];
    if (!solver.solve(ray)) return false;
    // A hit must lie in the box, or the result would depend on the order of the tests.
    const t = Math.min(Math.max(solver.t, slabs.enter), slabs.leave);
    return ray.spans(t) && hit.set(t, solver.u, solver.v);
  }

  surface(ray: Ray, hit: Hit, out: Surface): void {
    const surface = this.#surface, { u0, u1, v0, v1 } = surface.domain, { u, v, primitive } = hit;
    const { point, normal, dpdu, dpdv } = out;
    surface.chart = this.#pieces.charts[primitive];
    out.error += 4 * TOLERANCE * this.#pieces.noises[primitive];
    // Where the least step in u or v is a long one in space, the ray's own point is the better.
    const gap = point.subtract(surface.pointAt(hit, onSurface)).length();
    if (gap > out.error) out.error += gap / 16;
    else point.set(0, 0, 0);
    point.add(onSurface);

    surface.tangents(dpdu, dpdv);
    // At a pole one tangent is 0, or mere rounding.
    const isPole = Math.min(dpdu.norm1() * (u1 - u0), dpdv.norm1() * (v1 - v0)) < out.error;
    if (isPole || !isDirection(normal.cross(dpdu, dpdv))) {
      nearby.u = u + ((u0 + u1) / 2 - u) * NUDGE;
      nearby.v = v + ((v0 + v1) / 2 - v) * NUDGE;
      surface.pointAt(nearby, onSurface);
      surface.tangents(dpdu, dpdv);
    }
    if (!isDirection(normal.cross(dpdu, dpdv))) {
      normal.copy(ray.direction).scale(-1).normalize().basis(dpdu, dpdv);
    } else if (this.#reversed?.[surface.chart]) normal.scale(-1);
    normal.scale(1 / normal.norm1()).normalize();
    out.u = (u - u0) / (u1 - u0);
    out.v = (v - v0) / (v1 - v0);
    dpdu.scale(u1 - u0);
    dpdv.scale(v1 - v0);
  }

  /** Being a solid takes a structure of its own, which is built only if something asks. */
  get crossings(): Shape["crossings"] {
    return this.#crossings ??= this.#solid?.();
  }
}
