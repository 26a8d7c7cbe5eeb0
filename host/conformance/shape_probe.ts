/** The means to put questions to one primitive, or to a whole shape. */
import { Bounds, Hit, Ray, type Shape, Surface, Vec3 } from "../../core/mod.ts";
import { toDirection } from "./chi_square.ts";

/** A hit, described. */
export interface Intersection {
  readonly ray: Ray;
  readonly hit: Hit;
  readonly surface: Surface;
  /** Of the angle between the normal and the ray. It is negative where the ray enters. */
  readonly cosine: number;
}

/** Rays that meet a surface more flatly than this are left out of the geometric checks. */
export const GRAZING = 0.2;

/** How far an unbounded shape is explored. */
const REACH = 4;

export function rayFrom(origin: Vec3, direction: Vec3, tMin = 0, tMax = Infinity): Ray {
  const ray = new Ray();
  ray.origin.copy(origin);
  ray.direction.copy(direction);
  return Object.assign(ray, { tMin, tMax });
}

/** `a` + `factor` · `b`, as a new vector. */
export function step(a: Vec3, b: Vec3, factor: number): Vec3 {
  return new Vec3().copy(a).addScaled(b, factor);
}

export function distance(a: Vec3, b: Vec3): number {
  return step(a, b, -1).length();
}

/** A finite part of a box. */
function clipped({ min, max }: Bounds): Bounds {
  const [[x0, x1], [y0, y1], [z0, z1]] = (["x", "y", "z"] as const).map((axis) => {
    const low = min[axis], high = max[axis];
    if (Number.isFinite(low)) return [low, Number.isFinite(high) ? high : low + REACH];
    return Number.isFinite(high) ? [high - REACH, high] : [-REACH, REACH];
  });
  return new Bounds().set(x0, y0, z0, x1, y1, z1);
}

/** Some primitives of a shape, and the region in which they are tried. */
export class ShapeProbe {
  readonly shape: Shape;
  readonly primitives: readonly number[];
  /** The box that the shape gives for them. */
  readonly box = new Bounds();
  readonly center: Vec3;
  /** The radius of a ball around the box, or around a finite part of it. */
  readonly size: number;
  readonly random: () => number;
  readonly #region: Bounds;

  constructor(shape: Shape, primitives: readonly number[], random: () => number) {
    this.shape = shape;
    this.primitives = primitives;
    this.random = random;
    for (const primitive of primitives) {
      const box = new Bounds();
      shape.bounds(primitive, box);
      this.box.union(box);
    }
    this.#region = clipped(this.box);
    this.center = this.#region.center(new Vec3());
    this.size = this.#region.radius() || 1;
  }

  /** What rounding alone can do to a position. */
  get slack(): number {
    return 2 ** -32 * (this.size + this.center.norm1());
  }

  direction(): Vec3 {
    return toDirection(this.random(), this.random());
  }

  /** A ray in no special position, from near or far, aimed into the box or a little past it. */
  anyRay(): Ray {
    const { random, size } = this, { min, max } = this.#region;
    const within = (axis: "x" | "y" | "z"): number =>
      min[axis] + random() * (max[axis] - min[axis]);
    const target = Vec3.of([within("x"), within("y"), within("z")]);
    target.addScaled(this.direction(), size * (random() < 0.25 ? 2 : 0.05) * random());
    const direction = this.direction();
    const origin = step(target, direction, -size * (random() < 0.1 ? 100 : 4) * random() ** 2);
    if (random() < 0.5) direction.scale(16 ** (2 * random() - 1));
    return rayFrom(shortened(origin, size), shortened(direction, direction.length()));
  }

  /** Rays along the axes and diagonals through the centre, which find poles and divisions by 0. */
  specialRays(): Ray[] {
    const steps = [0, 1, -1];
    return steps.flatMap((x) => steps.flatMap((y) => steps.map((z) => Vec3.of([x, y, z]))))
      .slice(1)
      .flatMap((direction) =>
        [0, -2].map((away) => rayFrom(step(this.center, direction, away * this.size), direction))
      );
  }

  /** A ray like the given one, a little to the side and a little turned. */
  near({ origin, direction }: Ray): Ray {
    const turned = step(direction, this.direction(), 0.002 * direction.length());
    return rayFrom(step(origin, this.direction(), 0.01 * this.size), turned);
  }

  /** The nearest hit. The ray stays as it is. */
  intersect(ray: Ray): Hit | undefined {
    let nearest: Hit | undefined;
    for (const primitive of this.primitives) {
      const hit = Object.assign(new Hit(), { primitive });
      const found = this.shape.intersect(primitive, new Ray().copy(ray), hit);
      if (found && !(nearest && nearest.t <= hit.t)) nearest = hit;
    }
    return nearest;
  }

  describe(ray: Ray, hit: Hit, textured = true): Intersection {
    const surface = new Surface();
    surface.textured = textured;
    surface.reset(ray, hit);
    this.shape.surface(new Ray().copy(ray), hit, surface);
    const cosine = surface.normal.dot(ray.direction) / ray.direction.length();
    return { ray, hit, surface, cosine };
  }

  trace(ray: Ray): Intersection | undefined {
    const hit = this.intersect(ray);
    return hit && this.describe(ray, hit);
  }

  /** Traces a short ray at a point, along its normal, from the front (1) or from behind (-1). */
  revisit({ point, normal, error }: Surface, side: number): Intersection | undefined {
    const height = 1e-4 * this.size + 16 * error;
    const direction = new Vec3().copy(normal).scale(-side);
    return this.trace(rayFrom(step(point, direction, -height), direction));
  }

  /** Whether two hits are at one place, as far as their errors can tell. */
  coincide(a: Surface, b: Surface): boolean {
    return distance(a.point, b.point) <= 2 * (a.error + b.error) / GRAZING + this.slack;
  }
}

/** Rounds a vector to a ten-thousandth of `scale` or so, so that it prints briefly. */
function shortened({ x, y, z }: Vec3, scale: number): Vec3 {
  const exponent = Math.floor(Math.log10(scale)) - 4;
  const round = (value: number): number =>
    Number(`${Math.round(value / 10 ** exponent)}e${exponent}`);
  return Vec3.of([round(x), round(y), round(z)]);
}
