import {
  Bounds,
  Crossings,
  type Hit,
  type Ray,
  roundoff,
  type Shape,
  type Surface,
  Vec3,
} from "../../../core/mod.ts";
import { BernsteinPolynomial, Slabs } from "../../../kit/geometry.ts";
import { sortCrossings } from "../_solids/sort.ts";
import { Coordinate } from "../_splines/bezier.ts";
import type { PlaneCurve } from "../_splines/plane_curve.ts";

/** The faces, as `hit.u` holds them. The wall over piece i is `WALL` + i. */
const BOTTOM = 1, TOP = 2, WALL = 3;

/** The share of a piece by which a point with no tangent moves inward to borrow one. */
const NUDGE = 2 ** -20;

// A prism holds no other shape, so one set of scratch objects serves them all.
const slab = new Slabs(), walls = new Crossings(), faces = new Crossings();
const heading = new Vec3(), place = { at: 0.5 };
const scratchOf = [1, 3].map((degree) => ({
  x: new Coordinate(degree),
  y: new Coordinate(degree),
  offset: new BernsteinPolynomial(degree),
}));

/**
 * An extruded region. The ray's shadow on the plane crosses the outline, and the stretches inside it
 * are cut to the slab between the caps. Walls and caps come from one list, so no ray slips between.
 *
 * A hit's `u` is its face, negated on the way out of the solid, and its `v` is s along a wall.
 */
export class Prism implements Shape {
  readonly count = 1;
  /** Its first chain is the outline, and the others are holes. */
  readonly #curve: PlaneCurve;
  readonly #box = new Bounds();
  readonly #scratch: typeof scratchOf[number];

  constructor(curve: PlaneCurve, height: number) {
    const { boxes, leaves, chains, degree } = curve;
    this.#curve = curve;
    this.#scratch = scratchOf[degree >> 1];
    for (let at = 4 * leaves; at < 4 * (leaves + chains[1]); at += 4) {
      this.#box.include(boxes[at], boxes[at + 1], 0).include(boxes[at + 2], boxes[at + 3], height);
    }
  }

  bounds(_primitive: number, out: Bounds): void {
    out.copy(this.#box);
  }

  intersect(primitive: number, ray: Ray, hit: Hit): boolean {
    faces.length = 0;
    this.crossings(primitive, ray, faces);
    if (faces.length === 0) return false;
    const { t, u, v } = faces.hits[0];
    return t < ray.tMax && hit.set(t, u, v);
  }

  /** The crossings come in order. */
  crossings(_primitive: number, ray: Ray, out: Crossings): void {
    const { origin, direction, tMin } = ray, firstHole = this.#curve.chains[1];
    slab.reset().clip(-origin.z, this.#box.max.z - origin.z, direction.z, BOTTOM);
    const { enter, leave } = slab;
    if (!(enter < leave && leave > tMin)) return;
    this.#crossWalls(ray);

    // The winding numbers of the outline and of the holes are 0 at the ray's far end.
    const { hits, length } = walls;
    let outline = 0, holes = 0;
    for (let at = 0; at < length; at++) {
      if (hits[at].primitive < firstHole) outline -= hits[at].winding;
      else holes -= hits[at].winding;
    }
    let inside = outline !== 0 && holes === 0, isInSlab = enter <= tMin;
    for (let at = 0; at <= length; at++) {
      const t = at < length ? hits[at].t : Infinity;
      if (!isInSlab && t > enter) {
        isInSlab = true;
        if (inside) out.add(enter, slab.enterFace);
      }
      if (t >= leave) break;
      const { primitive: piece, v: s, winding } = hits[at];
      if (piece < firstHole) outline += winding;
      else holes += winding;
      if (inside === (outline !== 0 && holes === 0)) continue;
      inside = !inside;
      if (isInSlab && t > tMin) out.add(t, inside ? WALL + piece : -WALL - piece, s);
    }
    if (inside) out.add(leave, -slab.leaveFace);
  }

  surface(ray: Ray, hit: Hit, out: Surface): void {
    const face = Math.abs(hit.u) | 0, { min, max } = this.#box;
    out.error += roundoff(min.norm1() + max.norm1());
    if (face >= WALL) return this.#describeWall(face - WALL, ray, hit, out);
    const side = face === TOP ? 1 : -1, width = max.x - min.x, depth = max.y - min.y;
    out.normal.set(0, 0, side);
    if (!out.textured) return;
    out.u = 0.5 + side * ((out.point.x - min.x) / width - 0.5);
    out.v = (out.point.y - min.y) / depth;
    out.dpdu.set(side * width, 0, 0);
    out.dpdv.set(0, depth, 0);
  }

  #describeWall(piece: number, { direction }: Ray, hit: Hit, out: Surface): void {
    const { controls, degree, shares } = this.#curve, { x, y } = this.#scratch, { normal } = out;
    // A control point that lies on an end leaves no tangent there.
    place.at = Math.min(Math.max(hit.v, NUDGE), 1 - NUDGE);
    x.load(controls, 2 * (degree + 1) * piece, 2).evaluate(place);
    y.load(controls, 2 * (degree + 1) * piece + 1, 2).evaluate(place);
    normal.set(y.slope, -x.slope, 0).normalize();
    // An outline that crosses itself has stretches that run the other way.
    if (normal.dot(direction) * hit.u > 0) normal.scale(-1);
    if (!out.textured) return;
    const share = shares[2 * piece + 1] - shares[2 * piece], height = this.#box.max.z;
    out.u = shares[2 * piece] + hit.v * share;
    out.v = out.point.z / height;
    out.dpdu.set(x.slope / share, y.slope / share, 0);
    out.dpdv.set(0, 0, height);
  }

  /**
   * Fills `walls`, in order, with the places where the line crosses the curve ahead of the origin. A
   * ray along z takes any heading, and reaches them at an infinite t.
   */
  #crossWalls(ray: Ray): void {
    const { boxes, leaves } = this.#curve, { origin: o, direction: d } = ray;
    const pace = Math.sqrt(d.x * d.x + d.y * d.y);
    const { x: ex, y: ey } = pace > 0
      ? heading.set(d.x / pace, d.y / pace, pace)
      : heading.set(1, 0, 0);
    const margin = 8 * roundoff(o.norm1() + this.#box.min.norm1() + this.#box.max.norm1());
    walls.length = 0;
    // A stackless walk over the tree. An empty node gives NaN, and is passed over.
    for (let node = 1; node > 0;) {
      const at = 4 * node,
        a = (boxes[at + 2] - boxes[at]) / 2,
        b = (boxes[at + 3] - boxes[at + 1]) / 2;
      const x = boxes[at] + a - o.x, y = boxes[at + 1] + b - o.y;
      const meets = Math.abs(x * ey - y * ex) <= a * Math.abs(ey) + b * Math.abs(ex) + margin &&
        x * ex + y * ey + a * Math.abs(ex) + b * Math.abs(ey) + margin >= 0;
      if (meets && node < leaves) node *= 2;
      else {
        if (meets) this.#crossPiece(node - leaves, ray);
        while (node & 1) node >>= 1;
        if (node > 0) node++;
      }
    }
    sortCrossings(walls, 0);
  }

  /** The roots of a piece's offset from the line. `heading` has the unit heading, and the pace as z. */
  #crossPiece(piece: number, { origin: o }: Ray): void {
    const { controls, degree } = this.#curve, { x: along, offset } = this.#scratch;
    const { x: ex, y: ey, z: pace } = heading;
    for (let i = 0, at = 2 * (degree + 1) * piece; i <= degree; i++, at += 2) {
      const x = controls[at] - o.x, y = controls[at + 1] - o.y;
      offset.coefficients[i] = x * ey - y * ex;
      along.controls[i] = x * ex + y * ey;
    }
    let winding = offset.coefficients[0] < 0 ? 1 : -1;
    for (let root = 0, count = offset.findRoots(); root < count; root++, winding = -winding) {
      place.at = offset.roots[root];
      const distance = along.evaluate(place).value;
      if (distance > 0) walls.add(distance / pace, 0, place.at, winding).primitive = piece;
    }
  }
}
