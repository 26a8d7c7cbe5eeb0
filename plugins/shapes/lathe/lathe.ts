import {
  type Bounds,
  type Crossings,
  type Hit,
  type Ray,
  roundoff,
  type Shape,
  type Surface,
} from "../../../core/mod.ts";
import { includeArc } from "../_analytic/arc.ts";
import { Frame } from "../_analytic/frame.ts";
import type { Sector } from "../_analytic/sector.ts";
import { Coordinate } from "../_splines/bezier.ts";
import type { PlaneCurve } from "../_splines/plane_curve.ts";
import { LatheSolver } from "./solver.ts";

/** The share of a piece by which a point with no tangent moves inward to borrow one. */
const NUDGE = 2 ** -20;

const place = { at: 0.5 };

/** A surface of revolution whose profile is a plane curve of r and z. A hit keeps its piece and s. */
export class Lathe implements Shape {
  readonly count = 1;
  readonly crossings: Shape["crossings"];
  readonly #curve: PlaneCurve;
  readonly #sector: Sector;
  readonly #solver: LatheSolver;
  readonly #r: Coordinate;
  readonly #z: Coordinate;

  constructor(curve: PlaneCurve, sector: Sector, closed: boolean) {
    this.#curve = curve;
    this.#sector = sector;
    this.#solver = new LatheSolver(curve, sector);
    this.#r = new Coordinate(curve.degree);
    this.#z = new Coordinate(curve.degree);
    this.crossings = closed && sector.whole ? this.#crossings : undefined;
  }

  bounds(_primitive: number, out: Bounds): void {
    const [rMin, zMin, rMax, zMax] = this.#curve.boxes.subarray(4);
    includeArc(out.clear(), Frame.WORLD, this.#sector, Math.max(rMin, 0), zMin);
    includeArc(out, Frame.WORLD, this.#sector, Math.max(rMax, -rMin), zMax);
  }

  intersect(_primitive: number, ray: Ray, hit: Hit): boolean {
    return this.#solver.nearest(ray, hit);
  }

  surface(_ray: Ray, hit: Hit, out: Surface): void {
    const { controls, degree, shares } = this.#curve,
      piece = hit.u | 0,
      at = 2 * (degree + 1) * piece;
    // A control point that lies on an end leaves no tangent there.
    place.at = Math.min(Math.max(hit.v, NUDGE), 1 - NUDGE);
    const r = this.#r.load(controls, at, 2).evaluate(place);
    const z = this.#z.load(controls, at + 1, 2).evaluate(place);
    const { x, y } = out.point, ring = Math.sqrt(x * x + y * y), side = r.value < 0 ? -1 : 1;
    const cos = ring > 0 ? side * x / ring : 1, sin = ring > 0 ? side * y / ring : 0;
    out.normal.set(z.slope * cos, z.slope * sin, -r.slope).normalize();
    out.error += 8 * roundoff(this.#solver.size);
    if (!out.textured) return;
    const share = shares[2 * piece + 1] - shares[2 * piece];
    this.#sector.map(out.point, out);
    out.v = shares[2 * piece] + hit.v * share;
    out.dpdv.set(r.slope * cos / share, r.slope * sin / share, z.slope / share);
  }

  #crossings(_primitive: number, ray: Ray, out: Crossings): void {
    this.#solver.all(ray, out);
  }
}
