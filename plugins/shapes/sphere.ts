import {
  type Bounds,
  type Crossings,
  definePlugin,
  type Hit,
  type Ray,
  roundoff,
  type Sampler,
  schema,
  type Shape,
  type Surface,
  Vec3,
} from "../../core/mod.ts";
import { Frame } from "./_analytic/frame.ts";
import { SphereProfile } from "./_analytic/sphere_profile.ts";
import { checkOrdered } from "./_analytic/ordered.ts";
import { Revolution } from "./_analytic/revolution.ts";
import { Sector, SECTOR_PARAMETERS } from "./_analytic/sector.ts";

const UNIT_SPHERE = new SphereProfile(1);
const roots = { near: 0.5, far: 0.5 };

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
    const z = 2 * sampler.v - 1;
    Sector.WHOLE.turn(out.normal.set(Math.sqrt(1 - z * z), 0, z), sampler.u);
    out.point.copy(this.#center).addScaled(out.normal, this.#radius);
    out.error = roundoff(out.point.norm1() + this.#radius);
    this.#map(out);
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
