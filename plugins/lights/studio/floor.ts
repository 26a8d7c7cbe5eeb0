/**
 * The studio's floor: a shadow catcher. It looks like the backdrop behind it wherever nothing shades
 * it, and fades into that backdrop, so it need only lie where shadows fall.
 */
import {
  type Bounds,
  type Bsdf,
  Color,
  type Emission,
  type Hit,
  type Material,
  type Ray,
  RayKind,
  roundoff,
  type Sampler,
  type Scatter,
  type Shape,
  type Surface,
  Vec3,
} from "../../../core/mod.ts";
import { scatterDiffusely } from "../../../kit/scattering.ts";
import type { Dome } from "./dome.ts";

/** The gap under the scene, over its radius, so that a flat underside does not lie in the floor. */
const GAP = 1e-4;

/** In heights of the scene: how far the floor is moved away from the key light, and its border. */
const SHIFT = 0.45, BORDER = 0.7;

/** The share of the way to the edge at which the fade begins. */
const FADE_FROM = 0.45;

/**
 * An ellipse around the scene and its shadow. It casts no shadow: the backdrop under it then
 * stands for the light that it bounces, which a Whitted tracer would not find.
 */
export class Floor implements Shape {
  readonly count = 1;
  readonly #up: Vec3;
  readonly #center: Vec3;
  /** The ellipse's axes, each divided by its squared length. */
  readonly #first = new Vec3();
  readonly #second = new Vec3();
  readonly #point = new Vec3();

  /** `level` is its height along the unit `up`, if it is not just under the scene's box. */
  constructor(scene: Bounds, up: Vec3, level: number | undefined, toKeyLight: Vec3) {
    const half = new Vec3().copy(scene.max).subtract(scene.min).scale(0.5);
    const extent = ({ x, y, z }: Vec3): number =>
      Math.abs(x) * half.x + Math.abs(y) * half.y + Math.abs(z) * half.z;
    const center = this.#center = scene.center(new Vec3()), middle = center.dot(up);
    const drop = (level === undefined ? extent(up) : middle - level) + GAP * scene.radius();
    const height = Math.max(drop + extent(up), scene.radius() / 10);
    const shift = new Vec3().copy(toKeyLight).addScaled(up, -toKeyLight.dot(up)).normalize().scale(
      -SHIFT * height,
    );
    center.addScaled(up, -drop).add(shift);
    (this.#up = up).basis(this.#first, this.#second);
    for (const axis of [this.#first, this.#second]) {
      axis.scale(1 / (1.6 * extent(axis) + Math.abs(axis.dot(shift)) + BORDER * height));
    }
  }

  isBelow(point: Vec3): boolean {
    return this.#up.dot(this.#center) < this.#up.dot(point);
  }

  /** The square of the share of the way from the middle to the edge. */
  outwardness(point: Vec3): number {
    const c = this.#center, a = this.#first, b = this.#second;
    const x = point.x - c.x, y = point.y - c.y, z = point.z - c.z;
    const u = x * a.x + y * a.y + z * a.z, v = x * b.x + y * b.y + z * b.z;
    return u * u + v * v;
  }

  bounds(_primitive: number, out: Bounds): void {
    const [a, b] = [this.#first, this.#second].map((axis) =>
      new Vec3().addScaled(axis, 1 / axis.dot(axis))
    );
    const { x, y, z } = this.#center,
      slack = roundoff(a.norm1() + b.norm1() + this.#center.norm1());
    const [dx, dy, dz] = (["x", "y", "z"] as const).map((i) => Math.hypot(a[i], b[i]) + slack);
    out.set(x - dx, y - dy, z - dz, x + dx, y + dy, z + dz);
  }

  intersect(_primitive: number, ray: Ray, hit: Hit): boolean {
    const { origin: o, direction: d } = ray, c = this.#center, up = this.#up;
    if (ray.kind === RayKind.shadow) return false;
    const t = ((c.x - o.x) * up.x + (c.y - o.y) * up.y + (c.z - o.z) * up.z) / up.dot(d);
    const point = this.#point.set(o.x + t * d.x, o.y + t * d.y, o.z + t * d.z);
    return ray.spans(t) && this.outwardness(point) <= 1 && hit.set(t);
  }

  surface(_ray: Ray, _hit: Hit, out: Surface): void {
    out.normal.copy(this.#up);
  }
}

/** Matt in the middle of the floor. Toward the edge its albedo falls, and emission makes that up. */
export class ShadowCatcher implements Material, Bsdf, Emission {
  readonly textured = false;
  readonly specular = false;
  readonly albedo = new Color();
  readonly reflectance = new Color().fill(0.5);
  readonly emission: Emission = this;
  /** It is no lamp to be sampled. The backdrop that it shows is sampled already. */
  readonly strength = 0;
  readonly #floor: Floor;
  readonly #dome: Dome;
  readonly #eye: Vec3;
  /** What the floor would show if it were white. */
  readonly #white: Color;
  readonly #normal = new Vec3();
  readonly #onward = new Vec3();
  readonly #backdrop = new Color();

  /** It takes the colour of the backdrop that lies behind it as seen from `eye`. */
  constructor(floor: Floor, dome: Dome, eye: Vec3, irradiance: Color) {
    this.#eye = eye;
    this.#floor = floor;
    this.#dome = dome;
    this.#white = new Color().copy(irradiance).scale(1 / Math.PI);
  }

  at(surface: Surface): Bsdf {
    this.#onward.copy(surface.point).subtract(this.#eye).normalize();
    const { r, g, b } = this.#dome.radiance(this.#onward, this.#backdrop);
    const t = Math.min(
      (1 - Math.sqrt(this.#floor.outwardness(surface.point))) / (1 - FADE_FROM),
      1,
    );
    const matt = t * t * (3 - 2 * t), white = this.#white;
    this.albedo.set(
      r < white.r ? matt * r / white.r : matt,
      g < white.g ? matt * g / white.g : matt,
      b < white.b ? matt * b / white.b : matt,
    );
    this.#normal.copy(surface.shading);
    return this;
  }

  radiance(surface: Surface, out: Color): void {
    const { r, g, b } = this.at(surface).albedo, seen = this.#backdrop, white = this.#white;
    out.set(
      Math.max(seen.r - r * white.r, 0),
      Math.max(seen.g - g * white.g, 0),
      Math.max(seen.b - b * white.b, 0),
    );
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
