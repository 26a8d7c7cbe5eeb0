/**
 * Barr's superellipsoid ("Superquadrics and Angle-Preserving Transformations", 1981): the points at
 * which a nested norm is 1. It takes the core and the kit as arguments, as a plugin in an npm
 * package must, and imports only types.
 */
import type { PluginFactory } from "raydock";
import type { Bounds, Core, Crossings, Hit, Ray, Shape, Surface, Vec3 } from "raydock/core";
import type { Quadratic } from "raydock/kit/geometry";

/** Newton's method stops when the norm is this near to 1. */
const TOLERANCE = 2 ** -40;
const MOST_STEPS = 100;

/** (aᵖ + bᵖ)^(1/p), scaled so that a high power cannot overflow. */
function norm(a: number, b: number, power: number): number {
  const larger = Math.max(a, b);
  return larger && larger * (1 + (Math.min(a, b) / larger) ** power) ** (1 / power);
}

/** The derivative of such a norm by one of its arguments. */
function slope(argument: number, norm: number, power: number): number {
  return norm && Math.sign(argument) * (Math.abs(argument) / norm) ** (power - 1);
}

class Superellipsoid implements Shape {
  readonly count = 1;
  readonly #around: number = 0;
  readonly #along: number = 0;
  readonly #ball: Quadratic;
  readonly #center: Vec3;
  readonly #nearest: Vec3;
  readonly #point: Vec3;
  readonly #gradient: Vec3;

  constructor({ Vec3 }: Core, ball: Quadratic, around: number, along: number) {
    this.#around = around;
    this.#along = along;
    this.#ball = ball;
    this.#center = new Vec3();
    this.#nearest = new Vec3();
    this.#point = new Vec3();
    this.#gradient = new Vec3();
  }

  bounds(_primitive: number, out: Bounds): void {
    out.set(-1, -1, -1, 1, 1, 1);
  }

  intersect(_primitive: number, ray: Ray, hit: Hit): boolean {
    const enter = this.#approach(ray, 1);
    const t = enter <= ray.tMin ? this.#approach(ray, -1) : enter;
    return ray.spans(t) && hit.set(t);
  }

  surface(_ray: Ray, _hit: Hit, out: Surface): void {
    this.#evaluate(out.point);
    out.normal.copy(this.#gradient).normalize();
    out.error += 8 * TOLERANCE;
  }

  crossings(_primitive: number, ray: Ray, out: Crossings): void {
    const enter = this.#approach(ray, 1), leave = this.#approach(ray, -1);
    if (!(enter < leave)) return;
    out.add(enter);
    out.add(leave);
  }

  /** Returns the norm of a point, and keeps its gradient. */
  #evaluate({ x, y, z }: Vec3): number {
    const around = this.#around, along = this.#along;
    const radial = norm(Math.abs(x), Math.abs(y), around), whole = norm(radial, Math.abs(z), along);
    const outward = slope(radial, whole, along);
    this.#gradient.set(
      outward * slope(x, radial, around),
      outward * slope(y, radial, around),
      slope(z, whole, along),
    );
    return whole;
  }

  /**
   * The t at which the ray's line enters (`way` is 1) or leaves (-1), or NaN. A norm is convex, so
   * Newton's method from outside never overshoots, and a slope that turns upward proves a miss.
   */
  #approach(ray: Ray, way: number): number {
    const ball = this.#ball.setSphere(ray, this.#center, Math.sqrt(3)); // It holds the box.
    if (!ball.solve()) return NaN;
    // Steps count from the line's nearest point to the centre, which keeps far rays accurate.
    const { direction } = ray, middle = ball.base, nearest = ray.at(middle, this.#nearest);
    let t = (way > 0 ? ball.near : ball.far) - middle;
    for (let step = 0; step < MOST_STEPS; step++) {
      const excess = this.#evaluate(this.#point.copy(nearest).addScaled(direction, t)) - 1;
      if (excess <= TOLERANCE) return middle + t;
      const rate = this.#gradient.dot(direction);
      if (way * rate >= 0) break;
      t -= excess / rate;
    }
    return NaN;
  }
}

const plugin: PluginFactory = async (core, { kit }) => {
  const { between, optional } = core.schema, { Quadratic } = await kit("geometry");
  return core.definePlugin({
    api: 1,
    kind: "shape",
    name: "superellipsoid",
    description: "A solid between an octahedron, a sphere, a cylinder and a cube, from -1 to 1 " +
      "on each axis. An exponent of 1 gives straight sides, 2 round ones, and more gives square.",
    parameters: {
      around: optional(between(1, 100), "The exponent of the outline around the z axis.", 4),
      along: optional(between(1, 100), "The exponent of the outline from pole to pole.", 4),
    },
    examples: [{ around: 2, along: 20 }, { around: 1, along: 1.5 }],
    create: ({ around, along }) => new Superellipsoid(core, new Quadratic(), around, along),
  });
};

export default plugin;
