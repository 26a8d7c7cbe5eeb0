import {
  type Bounds,
  type Crossings,
  definePlugin,
  type Hit,
  type Hull,
  type Ray,
  roundoff,
  type Sampler,
  schema,
  type Shape,
  type Surface,
  Vec3,
} from "../../core/mod.ts";
import { Cone, sampleSphere } from "../../kit/sampling.ts";
import { Frame } from "./_analytic/frame.ts";
import { checkOrdered } from "./_analytic/ordered.ts";
import { Revolution } from "./_analytic/revolution.ts";
import { Sector, SECTOR_PARAMETERS } from "./_analytic/sector.ts";
import { SphereProfile } from "./_analytic/sphere_profile.ts";

const UNIT_SPHERE = new SphereProfile(1);
const roots = { near: 0.5, far: 0.5 };
const cone = new Cone(new Vec3(), 1);

/** The points at distance `radius` from `center`. */
class Sphere implements Shape {
  readonly count = 1;
  readonly #center: Vec3;
  readonly #radius: number = 0;

  constructor(center: Vec3, radius: number) {
    this.#center = center;
    this.#radius = radius;
  }

  bounds(_primitive: number, out: Bounds): void {
    const { x, y, z } = this.#center, r = this.#radius;
    out.set(x - r, y - r, z - r, x + r, y + r, z + r);
  }

  hull(_primitive: number, out: Hull): void {
    out.dimension = 0;
    out.center.copy(this.#center);
    out.radius = this.#radius;
  }

  intersect(_primitive: number, ray: Ray, hit: Hit): boolean {
    if (!this.#solve(ray)) return false;
    const t = roots.near > ray.tMin ? roots.near : roots.far;
    return ray.spans(t) && hit.set(t);
  }

  surface(_ray: Ray, _hit: Hit, out: Surface): void {
    const { point } = out, center = this.#center;
    out.normal.set(point.x - center.x, point.y - center.y, point.z - center.z).normalize();
    out.error += roundoff(this.#radius);
    if (out.textured) this.#map(out);
  }

  crossings(_primitive: number, ray: Ray, out: Crossings): void {
    if (!this.#solve(ray)) return;
    out.add(roots.near);
    out.add(roots.far);
  }

  area(): number {
    return 4 * Math.PI * this.#radius * this.#radius;
  }

  sample(_primitive: number, sampler: Sampler, out: Surface): void {
    sampler.next();
    sampleSphere(sampler, out.normal);
    this.#describePick(out);
  }

  /** Picks a direction in the cone that the sphere subtends, and takes the near hit along it. */
  sampleFrom(_primitive: number, from: Vec3, sampler: Sampler, out: Surface): boolean {
    if (!this.#subtend(from)) return false;
    sampler.next();
    const { x: dx, y: dy, z: dz } = cone.sample(sampler, out.normal), center = this.#center;
    const ox = from.x - center.x, oy = from.y - center.y, oz = from.z - center.z;
    const along = ox * dx + oy * dy + oz * dz;
    const x = ox - along * dx, y = oy - along * dy, z = oz - along * dz;
    const back = Math.sqrt(Math.max(0, this.#radius * this.#radius - x * x - y * y - z * z));
    out.normal.set(x - back * dx, y - back * dy, z - back * dz).normalize();
    out.lightPdf = 1 / cone.solidAngle;
    this.#describePick(out);
    return true;
  }

  pdfFrom(_primitive: number, from: Vec3): number {
    return this.#subtend(from) ? 1 / cone.solidAngle : 0;
  }

  /** Sets `cone` to the directions in which a point sees the sphere. False from inside or on it. */
  #subtend(from: Vec3): boolean {
    const center = this.#center,
      x = center.x - from.x,
      y = center.y - from.y,
      z = center.z - from.z;
    const sineSquared = this.#radius * this.#radius / (x * x + y * y + z * z);
    if (!(sineSquared < 0.999)) return false;
    cone.axis.set(x, y, z).normalize();
    cone.solidAngle = 2 * Math.PI * sineSquared / (1 + Math.sqrt(1 - sineSquared));
    return true;
  }

  /** Completes a picked point from its normal. */
  #describePick(out: Surface): void {
    const { x, y, z } = out.normal, center = this.#center, r = this.#radius;
    out.point.set(center.x + r * x, center.y + r * y, center.z + r * z);
    out.error = roundoff(out.point.norm1() + r);
    if (out.textured) this.#map(out);
  }

  /**
   * Finds the `roots` of |o + t d|² = r². The discriminant comes from the line's distance to the
   * centre, which stays accurate from far away (Haines et al., "Precision Improvements for
   * Ray/Sphere Intersection", 2019). As a cross product, it costs a miss no division.
   */
  #solve(ray: Ray): boolean {
    const { origin, direction: { x: dx, y: dy, z: dz } } = ray, center = this.#center;
    const ox = origin.x - center.x, oy = origin.y - center.y, oz = origin.z - center.z;
    const mx = oy * dz - oz * dy, my = oz * dx - ox * dz, mz = ox * dy - oy * dx;
    const a = dx * dx + dy * dy + dz * dz;
    const discriminant = a * this.#radius * this.#radius - (mx * mx + my * my + mz * mz);
    if (!(discriminant > 0)) return false;

    const b = ox * dx + oy * dy + oz * dz;
    if (b * Math.abs(b) > discriminant) return false; // Both roots lie behind the origin.
    const root = Math.sqrt(discriminant);
    return (roots.near = (-b - root) / a) < (roots.far = (root - b) / a);
  }

  #map(out: Surface): void {
    Sector.WHOLE.map(out.normal, out);
    UNIT_SPHERE.map(out.normal, out);
    out.dpdu.scale(this.#radius);
    out.dpdv.scale(this.#radius);
  }
}

const polarAngle = schema.between(0, 180);

export default definePlugin({
  api: 1,
  kind: "shape",
  name: "sphere",
  description: "A sphere, or a part of one cut by angle. It is a solid when whole. " +
    "Texture coordinates are longitude and latitude, with the poles on the z axis.",
  parameters: {
    center: schema.optional(schema.vector, "The centre.", [0, 0, 0]),
    radius: schema.optional(schema.positive, "The radius.", 1),
    thetaMin: schema.optional(polarAngle, "Where the surface starts, in degrees from +z.", 0),
    thetaMax: schema.optional(polarAngle, "Where it ends, in degrees from +z.", 180),
    ...SECTOR_PARAMETERS,
  },
  examples: [{ center: [0, 1, 0], radius: 0.5 }, { thetaMin: 60, phiMax: 270 }],
  create(params): Shape {
    const { center, radius, thetaMin, thetaMax } = params, sector = Sector.of(params);
    checkOrdered("thetaMin", thetaMin, "thetaMax", thetaMax);
    return sector === Sector.WHOLE && thetaMin === 0 && thetaMax === 180
      ? new Sphere(Vec3.of(center), radius)
      : new Revolution(
        Frame.upright(center),
        new SphereProfile(radius, thetaMin, thetaMax),
        sector,
        false,
      );
  },
});
