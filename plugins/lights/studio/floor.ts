/** The studio's floor: a matt disk that is as bright at its edge as the backdrop beyond it. */
import {
  type Bounds,
  type Bsdf,
  Color,
  type Hit,
  type Material,
  type Ray,
  RayKind,
  roundoff,
  type Sampler,
  type Scatter,
  type SceneObject,
  type Shape,
  type Surface,
  Vec3,
} from "../../../core/mod.ts";
import { scatterDiffusely } from "../../../kit/scattering.ts";

/** The disk's radius over the scene's. That far out the scene hides under 1% of the light. */
const REACH = 5;

/** The gap under the scene, over its radius, so that a flat underside does not lie in the floor. */
const GAP = 1e-4;

/** How much brighter the floor is in its middle, like a pool of light. */
const POOL = 0.45;

/** `irradiance` is what the lights give a level floor. */
export function floorUnder(
  scene: Bounds,
  up: Vec3,
  height: number | undefined,
  backdrop: Color,
  irradiance: Color,
): SceneObject {
  const { min, max } = scene, radius = scene.radius(), center = scene.center(new Vec3());
  const lowest = up.dot(
    Vec3.of([(up.x > 0 ? min : max).x, (up.y > 0 ? min : max).y, (up.z > 0 ? min : max).z]),
  );
  center.addScaled(up, (height ?? lowest) - GAP * radius - center.dot(up));
  const [r, g, b] = (["r", "g", "b"] as const).map((c) =>
    Math.min(Math.PI * backdrop[c] / irradiance[c] || 0, 1)
  );
  const disk = new Disk(center, up, REACH * radius);
  return { shape: disk, material: new Paper(disk, Color.of([r, g, b])) };
}

/**
 * Only rays from above meet it, so a view from below is clear. It casts no shadow: the backdrop
 * under it then stands for the light that it bounces, which a Whitted tracer would not find.
 */
class Disk implements Shape {
  readonly count = 1;
  readonly #center: Vec3;
  readonly #up: Vec3;
  readonly #radius: number = 0;

  constructor(center: Vec3, up: Vec3, radius: number) {
    this.#center = center;
    this.#up = up;
    this.#radius = radius;
  }

  /** The square of a point's distance from the middle, with 1 at the edge. */
  outwardness({ x, y, z }: Vec3): number {
    const c = this.#center;
    return ((x - c.x) ** 2 + (y - c.y) ** 2 + (z - c.z) ** 2) / this.#radius ** 2;
  }

  bounds(_primitive: number, out: Bounds): void {
    const { x, y, z } = this.#center, slack = roundoff(this.#radius + this.#center.norm1());
    const [dx, dy, dz] = this.#up.toArray().map((n) =>
      this.#radius * Math.sqrt(Math.max(1 - n * n, 0)) + slack
    );
    out.set(x - dx, y - dy, z - dz, x + dx, y + dy, z + dz);
  }

  intersect(_primitive: number, ray: Ray, hit: Hit): boolean {
    const { origin: o, direction: d } = ray, c = this.#center, up = this.#up, slope = up.dot(d);
    if (ray.kind === RayKind.shadow || slope >= 0) return false;
    const x = o.x - c.x,
      y = o.y - c.y,
      z = o.z - c.z,
      t = -(x * up.x + y * up.y + z * up.z) / slope;
    const squared = (x + t * d.x) ** 2 + (y + t * d.y) ** 2 + (z + t * d.z) ** 2;
    return ray.spans(t) && squared <= this.#radius ** 2 && hit.set(t);
  }

  surface(_ray: Ray, _hit: Hit, out: Surface): void {
    out.normal.copy(this.#up);
  }
}

/** A Lambertian surface whose albedo rises toward the middle of the disk. */
class Paper implements Material, Bsdf {
  readonly textured = false;
  readonly specular = false;
  readonly albedo = new Color();
  readonly #disk: Disk;
  readonly #atEdge: Color;
  readonly #pool: number = 0;
  readonly #normal = new Vec3();

  constructor(disk: Disk, atEdge: Color) {
    this.#disk = disk;
    this.#atEdge = atEdge;
    this.#pool = Math.min(POOL, 1 / atEdge.max() - 1);
  }

  at(surface: Surface): Bsdf {
    const inward = 1 - this.#disk.outwardness(surface.point), squared = inward * inward;
    this.albedo.copy(this.#atEdge).scale(1 + this.#pool * squared * squared);
    this.#normal.copy(surface.shading);
    return this;
  }

  evaluate(toLight: Vec3, out: Scatter): void {
    out.pdf = Math.max(0, this.#normal.dot(toLight)) / Math.PI;
    out.weight.copy(this.albedo).scale(out.pdf);
  }

  sample(sampler: Sampler, out: Scatter): boolean {
    sampler.next();
    scatterDiffusely(this.#normal, sampler, out);
    out.pdf = this.#normal.dot(out.direction) / Math.PI;
    out.weight.copy(this.albedo);
    return true;
  }
}
