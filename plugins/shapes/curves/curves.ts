import {
  type Bounds,
  type Crossings,
  type Hit,
  type Ray,
  roundoff,
  type Shape,
  type Surface,
  Vec3,
} from "../../../core/mod.ts";
import { BernsteinPolynomial } from "../../../kit/geometry.ts";
import { Coordinate } from "../_splines/bezier.ts";
import { FRAME, type Strands } from "./strands.ts";
import { SweptSphere } from "./swept_sphere.ts";

/** A point is hidden by a neighbour if it lies deeper in it than this share of the radius. */
const HIDDEN = 2 ** -24;

// Curves hold no other shape, so one set of scratch objects serves them all.
const point = new Vec3(), offset = new Vec3(), tangent = new Vec3(), place = { at: 0.5 };
const byU = new Vec3(), byV = new Vec3(), first = new Vec3(), second = new Vec3();
const scratchOf = [1, 3].map((degree) => ({
  solver: new SweptSphere(degree),
  axes: [0, 1, 2, 3].map(() => new Coordinate(degree)),
  depth: new BernsteinPolynomial(2 * degree),
}));

/** Tubes that a ball sweeps along some lines. Each piece is a primitive, and a hit keeps its s as `u`. */
export class Curves implements Shape {
  readonly count: number = 0;
  readonly #strands: Strands;
  /** The numbers in a piece's entry of `controls`. */
  readonly #size: number = 0;
  readonly #scratch: typeof scratchOf[number];

  constructor(strands: Strands) {
    this.count = strands.count;
    this.#strands = strands;
    this.#size = 4 * (strands.degree + 1);
    this.#scratch = scratchOf[strands.degree >> 1];
  }

  /** A piece lies within the convex hull of its control balls. */
  bounds(piece: number, out: Bounds): void {
    const { controls } = this.#strands;
    out.clear();
    for (let at = this.#size * piece, end = at + this.#size; at < end; at += 4) {
      const x = controls[at], y = controls[at + 1], z = controls[at + 2], r = controls[at + 3];
      out.include(x - r, y - r, z - r).include(x + r, y + r, z + r);
    }
  }

  intersect(piece: number, ray: Ray, hit: Hit): boolean {
    const { solver } = this.#scratch;
    const passages = solver.findPassages(this.#strands.controls, this.#size * piece, ray);
    let nearest = ray.tMax, s = 0;
    for (let passage = 0; passage < passages; passage++) {
      solver.findEnd(passage, 1);
      if (!(solver.t < nearest)) continue;
      if (!this.#isVisible(piece, ray)) {
        solver.findEnd(passage, -1);
        if (!(solver.t < nearest && this.#isVisible(piece, ray))) continue;
      }
      nearest = solver.t, s = solver.at;
    }
    return nearest < ray.tMax && hit.set(nearest, s);
  }

  /** Each piece is a solid with round ends, and the windings make their union. */
  crossings(piece: number, ray: Ray, out: Crossings): void {
    const { solver } = this.#scratch;
    const passages = solver.findPassages(this.#strands.controls, this.#size * piece, ray);
    for (let end = 0; end < 2 * passages; end++) {
      const winding = end & 1 ? -1 : 1;
      solver.findEnd(end >> 1, winding);
      if (solver.t > ray.tMin) out.add(solver.t, solver.at, 0, winding);
    }
  }

  surface(ray: Ray, hit: Hit, out: Surface): void {
    const { axes } = this.#scratch, x = axes[0], y = axes[1], z = axes[2], r = axes[3];
    place.at = hit.u;
    for (let axis = 0; axis < 4; axis++) {
      axes[axis].load(this.#strands.controls, this.#size * hit.primitive + axis, 4).evaluate(place);
    }
    offset.set(out.point.x - x.value, out.point.y - y.value, out.point.z - z.value);
    tangent.set(x.slope, y.slope, z.slope);
    if (out.normal.copy(offset).norm1() === 0) out.normal.subtract(ray.direction);
    out.normal.normalize();
    out.error += roundoff(tangent.norm1() + r.value);
    if (out.textured) this.#map(hit, out);
  }

  /** Whether the solver's last end is ahead of the ray, and not a wall within the tube. */
  #isVisible(piece: number, ray: Ray): boolean {
    const { neighbours } = this.#strands, { t, at: s } = this.#scratch.solver;
    // The ball at a joint belongs to the piece before it.
    if (!(t > ray.tMin) || (s === 0 && neighbours[2 * piece] >= 0)) return false;
    ray.at(t, point);
    return !this.#holdsPoint(neighbours[2 * piece]) && !this.#holdsPoint(neighbours[2 * piece + 1]);
  }

  /** Whether |`point` − c(s)|² − r(s)² is clearly negative anywhere on a piece. */
  #holdsPoint(piece: number): boolean {
    if (piece < 0) return false;
    const { controls, degree } = this.#strands,
      { axes, depth } = this.#scratch,
      at = this.#size * piece;
    const radius = Math.max(controls[at + 3], controls[at + this.#size - 1]);
    const margin = radius * (radius * HIDDEN + roundoff(point.norm1()));
    for (let i = 0; i <= 2 * degree; i++) depth.coefficients[i] = margin;
    for (let axis = 0; axis < 4; axis++) {
      const shift = axis === 0 ? point.x : axis === 1 ? point.y : axis === 2 ? point.z : 0;
      for (let i = 0; i <= degree; i++) axes[0].controls[i] = controls[at + 4 * i + axis] - shift;
      axes[0].addSquare(depth, axis < 3 ? 1 : -1);
    }
    return depth.coefficients[0] < 0 || depth.findRoots() > 0;
  }

  /**
   * u runs along the line and v around it. On the side of the tube, s is where (p − c) · c′ + r r′ is
   * 0, and on a round end that sum carries u on. The tangents are the duals of their gradients.
   */
  #map({ primitive, u: s }: Hit, out: Surface): void {
    const { frames } = this.#strands, at = FRAME * primitive, { axes } = this.#scratch, r = axes[3];
    const share = frames[at + 1] - frames[at],
      speed = tangent.dot(tangent),
      isSide = s > 0 && s < 1;
    const beyond = (offset.dot(tangent) + r.value * r.slope) / speed || 0;
    out.u = frames[at] + (s + beyond) * share;
    const a = offset.dot(first.set(frames[at + 2], frames[at + 3], frames[at + 4]));
    const b = offset.dot(second.set(frames[at + 5], frames[at + 6], frames[at + 7]));
    out.v = 0.5 + Math.atan2(-b, -a) / (2 * Math.PI);

    const bend = offset.dot(byU.set(axes[0].bend, axes[1].bend, axes[2].bend));
    byU.copy(tangent).scale(
      1 / (isSide ? speed - bend - r.slope * r.slope - r.value * r.bend : speed),
    );
    byV.copy(second).scale(a).addScaled(first, -b).scale(1 / (2 * Math.PI * (a * a + b * b)));
    if (isSide) byV.addScaled(byU, -byV.dot(tangent));
    const { dpdu, dpdv, normal } = out, inverse = 1 / dpdu.cross(byV, normal).dot(byU.scale(share));
    if (!Number.isFinite(inverse)) return void dpdu.set(0, 0, 0);
    dpdu.scale(inverse);
    dpdv.cross(normal, byU).scale(inverse);
  }
}
