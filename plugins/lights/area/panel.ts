import {
  type Bounds,
  type Hit,
  type Ray,
  roundoff,
  type Sampler,
  type Shape,
  type Surface,
  Vec3,
} from "../../../core/mod.ts";
import { sampleDisk, SphericalRectangle } from "../../../kit/sampling.ts";

// Scratch space is shared, as a scene may hold thousands of lamps.
const scratch = new Vec3(), rectangle = new SphericalRectangle();

/** The points center + a · across + b · along, with (a, b) in the square ±1 or in the unit disk. */
export class Panel implements Shape {
  readonly count = 1;
  readonly #center: Vec3;
  readonly #normal: Vec3;
  readonly #across = new Vec3();
  readonly #along = new Vec3();
  readonly #round: boolean;
  readonly #error: number = 0;

  /** The width runs level, or along x if the unit `normal` is upright. */
  constructor(center: Vec3, normal: Vec3, size: readonly number[], round: boolean) {
    this.#center = center;
    this.#normal = normal;
    this.#round = round;
    if (normal.x === 0 && normal.z === 0) this.#across.set(1, 0, 0);
    else this.#across.set(normal.z, 0, -normal.x).normalize();
    this.#along.cross(normal, this.#across).scale(size[1] / 2);
    this.#across.scale(size[0] / 2);
    this.#error = roundoff(center.norm1() + this.#across.norm1() + this.#along.norm1());
  }

  bounds(_primitive: number, out: Bounds): void {
    out.clear();
    for (const [a, b] of [[-1, -1], [-1, 1], [1, -1], [1, 1]]) {
      const { x, y, z } = scratch.copy(this.#center).addScaled(this.#across, a).addScaled(
        this.#along,
        b,
      );
      out.include(x, y, z);
    }
  }

  intersect(_primitive: number, ray: Ray, hit: Hit): boolean {
    const across = this.#across, along = this.#along;
    const offset = scratch.copy(ray.origin).subtract(this.#center);
    const t = -offset.dot(this.#normal) / ray.direction.dot(this.#normal);
    if (!ray.spans(t)) return false;
    offset.addScaled(ray.direction, t);
    const a = offset.dot(across) / across.dot(across), b = offset.dot(along) / along.dot(along);
    const inside = this.#round ? a * a + b * b <= 1 : Math.abs(a) <= 1 && Math.abs(b) <= 1;
    return inside && hit.set(t, a, b);
  }

  surface(_ray: Ray, hit: Hit, out: Surface): void {
    out.u = (hit.u + 1) / 2, out.v = (hit.v + 1) / 2;
    this.#describe(out);
  }

  area(): number {
    return (this.#round ? Math.PI : 4) * this.#across.length() * this.#along.length();
  }

  sample(_primitive: number, sampler: Sampler, out: Surface): void {
    sampler.next();
    out.u = sampler.u, out.v = sampler.v;
    if (this.#round) {
      const { x, y } = sampleDisk(sampler, scratch);
      out.u = (x + 1) / 2, out.v = (y + 1) / 2;
    }
    this.#describe(out);
  }

  sampleFrom(_primitive: number, from: Vec3, sampler: Sampler, out: Surface): boolean {
    if (this.#round || !rectangle.set(this.#center, this.#across, this.#along, from)) return false;
    sampler.next();
    const { x, y } = rectangle.sample(sampler, scratch);
    out.u = (x + 1) / 2, out.v = (y + 1) / 2;
    out.lightPdf = 1 / rectangle.solidAngle;
    this.#describe(out);
    return true;
  }

  pdfFrom(_primitive: number, from: Vec3): number {
    const isLarge = !this.#round && rectangle.set(this.#center, this.#across, this.#along, from);
    return isLarge ? 1 / rectangle.solidAngle : 0;
  }

  /** Completes a surface from its `u` and `v`. */
  #describe(out: Surface): void {
    const { x, y, z } = this.#center, p = this.#across, q = this.#along;
    const a = 2 * out.u - 1, b = 2 * out.v - 1;
    out.point.set(x + a * p.x + b * q.x, y + a * p.y + b * q.y, z + a * p.z + b * q.z);
    out.error = this.#error;
    out.normal.copy(this.#normal);
  }
}
