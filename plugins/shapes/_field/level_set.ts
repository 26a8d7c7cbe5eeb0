import {
  type Bounds,
  Crossings,
  type Hit,
  type Ray,
  type Shape,
  type Surface,
  Vec3,
} from "../../../core/mod.ts";

/** What the solids that a field defines have in common: one search serves hits and crossings. */
export abstract class LevelSet implements Shape {
  protected readonly box: Bounds;
  abstract readonly count: number;
  readonly #first = new Crossings();
  readonly #center = new Vec3();
  readonly #radial = new Vec3();

  /** `box` holds the whole solid. */
  constructor(box: Bounds) {
    this.box = box;
    box.center(this.#center);
  }

  /** Adds the crossings beyond `ray.tMin` in order. With `firstOnly`, it may stop at `ray.tMax`. */
  protected abstract search(primitive: number, ray: Ray, out: Crossings, firstOnly: boolean): void;

  /** Sets `out.normal` to any length, or to zero where there is none, and adds to `out.error`. */
  protected abstract describe(ray: Ray, hit: Hit, out: Surface): void;

  bounds(_primitive: number, out: Bounds): void {
    out.copy(this.box);
  }

  intersect(primitive: number, ray: Ray, hit: Hit): boolean {
    this.#first.length = 0;
    this.search(primitive, ray, this.#first, true);
    if (this.#first.length === 0) return false;
    const { t, u, v } = this.#first.hits[0];
    return t < ray.tMax && hit.set(t, u, v);
  }

  crossings: Shape["crossings"] = (primitive, ray, out) => this.search(primitive, ray, out, false);

  /** `hit.v` is negative where the ray leaves the solid. */
  surface(ray: Ray, hit: Hit, out: Surface): void {
    const { normal } = out;
    this.describe(ray, hit, out);
    if (!isDirection(normal)) normal.copy(ray.direction).scale(hit.v < 0 ? 1 : -1);
    normal.scale(1 / normal.norm1()).normalize();
    if (out.textured) this.map(out);
  }

  /**
   * Longitude and latitude about the z axis, as seen from the middle of the solid. The tangents are
   * those of the sphere through the point, projected from the middle onto the tangent plane.
   */
  protected map(out: Surface): void {
    const { point, normal, dpdu, dpdv } = out, center = this.#center;
    const x = point.x - center.x, y = point.y - center.y, z = point.z - center.z;
    const turns = Math.atan2(y, x) / (2 * Math.PI), ring = Math.sqrt(x * x + y * y);
    out.u = turns < 0 ? turns + 1 : turns;
    out.v = 0.5 + Math.atan2(z, ring) / Math.PI;
    const radial = this.#radial.set(x, y, z), facing = radial.dot(normal);
    if (ring === 0 || facing === 0) return;
    dpdu.set(-y, x, 0).scale(2 * Math.PI);
    dpdv.set(-z * x / ring, -z * y / ring, ring).scale(Math.PI);
    dpdu.addScaled(radial, -dpdu.dot(normal) / facing);
    dpdv.addScaled(radial, -dpdv.dot(normal) / facing);
  }
}

/** Whether a vector is finite and long enough to be scaled to unit length. */
export function isDirection(vector: Vec3): boolean {
  const size = vector.norm1();
  return size > 1e-300 && size < Infinity;
}
