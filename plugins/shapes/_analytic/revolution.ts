import {
  type Bounds,
  Crossings,
  type Hit,
  type Hull,
  type Ray,
  roundoff,
  type Sampler,
  type Shape,
  type Surface,
  Vec3,
} from "../../../core/mod.ts";
import { Quadratic, Slabs } from "../../../kit/geometry.ts";
import { includeArc } from "./arc.ts";
import type { Frame } from "./frame.ts";
import { mapByHeight, mapDisk, type Profile, radiusAt } from "./profile.ts";
import type { Sector } from "./sector.ts";
import { clearOfSlab } from "./separation.ts";

/** The faces, as `hit.u` holds them. */
const WALL = 0, BOTTOM = 1, TOP = 2;

// These shapes hold no others, so one set of scratch objects serves them all.
const origin = new Vec3(), direction = new Vec3(), point = new Vec3();
const roots = new Quadratic(), slab = new Slabs(), pierced = new Crossings();
/** The ends of the three pieces that the roots cut a ray's line into. */
const ends = Float64Array.of(-Infinity, 0, 0, Infinity);

/** A quadric of revolution, x² + y² = q(z) in a frame of its own, cut by height and by angle. */
export class Revolution implements Shape {
  readonly count = 1;
  readonly crossings: Shape["crossings"];
  readonly area: Shape["area"];
  readonly sample: Shape["sample"];
  readonly #frame: Frame;
  readonly #profile: Profile;
  readonly #sector: Sector;
  readonly #capped: boolean;
  // Profiles differ in class, which makes them slow to read, so `intersect` uses these copies.
  readonly #q0: number = 0;
  readonly #q1: number = 0;
  readonly #q2: number = 0;
  /** The planes that cut the quadric. */
  readonly #floor: number = 0;
  readonly #ceiling: number = 0;
  /** The greatest local radius. */
  readonly #widest: number = 0;
  /** The rounding error that comes of the shape's own size. */
  readonly #error: number = 0;

  constructor(frame: Frame, profile: Profile, sector: Sector, capped: boolean) {
    const { zMin, zMax, floor, ceiling } = profile;
    this.#frame = frame;
    this.#profile = profile;
    this.#sector = sector;
    this.#capped = capped;
    this.#q0 = profile.q0;
    this.#q1 = profile.q1;
    this.#q2 = profile.q2;
    this.#floor = floor ?? zMin;
    this.#ceiling = ceiling ?? zMax;
    const widest = Math.max(radiusAt(profile, zMin), radiusAt(profile, zMax), radiusAt(profile, 0));
    this.#widest = widest;
    const { stretch } = frame, length = Math.max(-zMin, zMax);
    this.#error = roundoff(
      stretch ? widest * (stretch[0] + stretch[1]) + length * stretch[2] : 2 * widest + length,
    );

    const solid = sector.whole && (capped || (floor !== undefined && ceiling !== undefined));
    const measurable = profile.heightOf && !frame.stretch;
    this.crossings = solid ? this.#crossings : undefined;
    this.area = measurable ? this.#area : undefined;
    this.sample = measurable ? this.#sample : undefined;
  }

  bounds(_primitive: number, out: Bounds): void {
    const profile = this.#profile, { zMin, zMax } = profile;
    out.clear();
    this.#includeRing(zMin, out);
    this.#includeRing(zMax, out);
    if (zMin < 0 && zMax > 0) this.#includeRing(0, out);
  }

  /** Looks along each of the world's axes for a gap between the box and the shape's outline. */
  overlaps(_primitive: number, box: Bounds): boolean {
    const frame = this.#frame, center = frame.worldPoint(origin.set(0, 0, 0));
    for (let axis = 0; axis < 3; axis++) {
      // A local direction square to both the shape's axis and the world's.
      point.set(+(axis === 0), +(axis === 1), +(axis === 2));
      const { x, y } = frame.localVector(point, point);
      const across = frame.worldGradient(direction.set(-y, x, 0));
      if (clearOfSlab(box, center, across, this.#widest * Math.sqrt(x * x + y * y))) return false;
    }
    return true;
  }

  hull(_primitive: number, out: Hull): void {
    const frame = this.#frame, { stretch } = frame;
    out.dimension = 1;
    frame.worldPoint(out.center.set(0, 0, 0));
    frame.worldGradient(out.axis.set(0, 0, 1)).normalize();
    out.radius = this.#widest * (stretch ? Math.max(stretch[0], stretch[1]) : 1);
  }

  intersect(_primitive: number, ray: Ray, hit: Hit): boolean {
    if (this.#capped) return this.#intersectCapped(ray, hit);
    if (!(this.#approach(ray) && this.#solve())) return false;
    for (let i = 0; i < 2; i++) {
      const t = i === 0 ? roots.near : roots.far, z = origin.z + t * direction.z;
      if (!(ray.spans(t) && z >= this.#floor && z <= this.#ceiling)) continue;
      if (this.#sector.whole || this.#inSector(t)) return hit.set(t, WALL);
    }
    return false;
  }

  surface(_ray: Ray, hit: Hit, out: Surface): void {
    this.#frame.localPoint(out.point, point);
    this.#orient(hit.u, out);
    if (out.textured) this.#map(hit.u, out);
    out.error += this.#error;
  }

  /**
   * Takes the ray into the frame, as `origin` and `direction`. False if it stays farther from
   * the axis than the shape does, which settles most misses.
   */
  #approach(ray: Ray): boolean {
    const { x: ox, y: oy } = this.#frame.localPoint(ray.origin, origin);
    const { x: dx, y: dy } = this.#frame.localVector(ray.direction, direction);
    const moment = ox * dy - oy * dx, outward = ox * dx + oy * dy;
    // A ray that heads away from the axis is nearest to it at its origin.
    const away = (outward + Math.abs(outward)) / 2;
    return moment * moment + away * away <= this.#widest * this.#widest * (dx * dx + dy * dy);
  }

  /** Finds the `roots` of the local ray on the uncut quadric. */
  #solve(): boolean {
    const { x: ox, y: oy, z: oz } = origin, { x: dx, y: dy, z: dz } = direction;
    const q0 = this.#q0, q1 = this.#q1, q2 = this.#q2;

    // Start from the ray's point nearest to the frame's origin, however far off the ray began.
    const across = dx * dx + dy * dy;
    const base = -(ox * dx + oy * dy + oz * dz) / (across + dz * dz);
    const x = ox + base * dx, y = oy + base * dy, z = oz + base * dz;
    roots.base = base;
    roots.a = across - q2 * dz * dz;
    roots.b = x * dx + y * dy - (q1 + q2 * z) * dz;
    roots.c = x * x + y * y - q0 - (2 * q1 + q2 * z) * z;

    // b² − a c by Lagrange's identity, which does not cancel on a long, thin shape.
    const xy = x * dy - y * dx, xz = x * dz - z * dx, yz = y * dz - z * dy;
    roots.discriminant = q0 * across - xy * xy + q2 * (xz * xz + yz * yz) -
      2 * q1 * (xz * dx + yz * dy) + (q1 * q1 - q0 * q2) * dz * dz;
    return roots.solve();
  }

  #inSector(t: number): boolean {
    return this.#sector.contains(origin.x + t * direction.x, origin.y + t * direction.y);
  }

  /** Wall and caps come from one interval, so no ray slips through the rim. */
  #intersectCapped(ray: Ray, hit: Hit): boolean {
    pierced.length = 0;
    this.#crossings(0, ray, pierced);
    for (let i = 0; i < pierced.length; i++) {
      const { t, u: face } = pierced.hits[i];
      if (ray.spans(t) && (this.#sector.whole || this.#inSector(t))) return hit.set(t, face);
    }
    return false;
  }

  #crossings(_primitive: number, ray: Ray, out: Crossings): void {
    if (!this.#approach(ray)) return;
    this.#solve();
    slab.reset().clip(this.#floor - origin.z, this.#ceiling - origin.z, direction.z, BOTTOM);
    ends[1] = roots.near;
    ends[2] = roots.far;
    // The inside of the quadric is the middle piece, or the outer two.
    for (let piece = roots.negativeBetween ? 1 : 0; piece < 3; piece += 2) {
      const enter = ends[piece], leave = ends[piece + 1];
      if (!(Math.max(enter, slab.enter) < Math.min(leave, slab.leave))) continue;
      out.add(Math.max(enter, slab.enter), enter > slab.enter ? WALL : slab.enterFace);
      out.add(Math.min(leave, slab.leave), leave < slab.leave ? WALL : slab.leaveFace);
    }
  }

  /** Sets the normal at the local `point`. An apex has no gradient, and takes the axis. */
  #orient(face: number, { normal }: Surface): void {
    if (face === WALL) normal.set(point.x, point.y, -this.#q1 - this.#q2 * point.z);
    else normal.set(0, 0, face === TOP ? 1 : -1);
    if (normal.norm1() === 0) normal.z = this.#ceiling > 0 ? -1 : 1;
    this.#frame.worldGradient(normal).normalize();
  }

  /** Sets the texture coordinates at the local `point`. */
  #map(face: number, out: Surface): void {
    const profile = this.#profile;
    if (face === WALL) {
      this.#sector.map(point, out);
      if (profile.map) profile.map(point, out);
      else mapByHeight(profile, point, out);
    } else if (face === TOP) mapDisk(radiusAt(profile, profile.zMax), point, out);
    else mapDisk(radiusAt(profile, profile.zMin), point, out, -1);
    this.#frame.worldVector(out.dpdu);
    this.#frame.worldVector(out.dpdv);
  }

  #includeRing(z: number, out: Bounds): void {
    includeArc(out, this.#frame, this.#sector, radiusAt(this.#profile, z), z);
    if (this.#capped) includeArc(out, this.#frame, this.#sector, 0, z);
  }

  /** The area of the cap at height z, for each radian of turn. */
  #capArea(z: number): number {
    return this.#capped ? radiusAt(this.#profile, z) ** 2 / 2 : 0;
  }

  #area(): number {
    const { area, zMin, zMax } = this.#profile;
    return (area! + this.#capArea(zMin) + this.#capArea(zMax)) * this.#sector.sweep;
  }

  #sample(_primitive: number, sampler: Sampler, out: Surface): void {
    sampler.next();
    const profile = this.#profile, { zMin, zMax } = profile;
    const beyondWall = sampler.choice * this.#area() / this.#sector.sweep - profile.area!;
    const onWall = beyondWall < 0 || !this.#capped;
    const face = onWall ? WALL : beyondWall < this.#capArea(zMin) ? BOTTOM : TOP;
    const z = onWall ? profile.heightOf!(sampler.v) : face === TOP ? zMax : zMin;
    point.set(radiusAt(profile, z) * (onWall ? 1 : Math.sqrt(sampler.v)), 0, z);
    this.#sector.turn(point, sampler.u);
    this.#orient(face, out);
    this.#map(face, out);
    out.error = this.#error + roundoff(this.#frame.worldPoint(out.point.copy(point)).norm1());
  }
}
