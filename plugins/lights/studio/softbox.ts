import {
  type Bounds,
  Color,
  type Light,
  LightSample,
  type Material,
  type Ray,
  type Sampler,
  type Surface,
  Vec3,
} from "../../../core/mod.ts";
import { sampleDisk, type UnitSquare } from "../../../kit/sampling.ts";

/** Where a softbox hangs, and how large and bright it is. */
export interface SoftboxPlan {
  /** Degrees from the viewer's side toward the right. */
  readonly azimuth: number;
  /** Degrees above the horizon. */
  readonly elevation: number;
  /** Its sides, as shares of its distance. */
  readonly width: number;
  readonly height: number;
  readonly radiance: number;
}

/** The room's orthonormal axes. `front` points toward the viewer. */
export interface Axes {
  readonly right: Vec3;
  readonly up: Vec3;
  readonly front: Vec3;
}

const STEPS = 24;

/** An evenly lit rectangle, infinitely far away. It is sampled by area on a plane at distance 1. */
export class Softbox implements Light {
  readonly power: number = 0;
  /** The unit direction toward its middle. */
  readonly axis: Vec3;
  /** A material that it is flagged off, and so does not light. */
  flagged: Material | undefined = undefined;
  readonly #across: Vec3;
  readonly #upward: Vec3;
  readonly #width: number = 0;
  readonly #height: number = 0;
  readonly #radiance: Color;
  /** Photons start on a disk that covers the scene's bounding sphere. */
  readonly #center: Vec3;
  readonly #radius: number = 0;
  readonly #arrival = new LightSample();
  readonly #tangent = new Vec3();
  readonly #bitangent = new Vec3();

  constructor(plan: SoftboxPlan, { right, up, front }: Axes, output: Color, scene: Bounds) {
    const azimuth = plan.azimuth * Math.PI / 180, elevation = plan.elevation * Math.PI / 180;
    const level = new Vec3().addScaled(front, Math.cos(azimuth)).addScaled(
      right,
      Math.sin(azimuth),
    );
    this.axis = new Vec3().addScaled(level, Math.cos(elevation)).addScaled(
      up,
      Math.sin(elevation),
    );
    this.#across = new Vec3().cross(up, level);
    this.#upward = new Vec3().cross(this.axis, this.#across);
    this.#width = plan.width;
    this.#height = plan.height;
    this.#radiance = new Color().copy(output).scale(plan.radiance);
    this.#center = scene.center(new Vec3());
    this.#radius = scene.radius();
    this.power = this.irradiance(this.axis).luminance() * Math.PI * this.#radius ** 2;
  }

  /** On a surface with a unit normal, by the midpoint rule. */
  irradiance(normal: Vec3): Color {
    const sum = new Color(), arrival = this.#arrival;
    for (let cell = 0; cell < STEPS * STEPS; cell++) {
      this.#pick(
        { u: (cell % STEPS + 0.5) / STEPS, v: (Math.floor(cell / STEPS) + 0.5) / STEPS },
        arrival,
      );
      sum.add(arrival.weight.scale(Math.max(normal.dot(arrival.direction), 0)));
    }
    return sum.scale(1 / (STEPS * STEPS));
  }

  sample(surface: Surface, sampler: Sampler, out: LightSample): boolean {
    if (this.flagged !== undefined && surface.material === this.flagged) return false;
    sampler.next();
    this.#pick(sampler, out);
    return true;
  }

  escape(direction: Vec3, out: LightSample): void {
    const cosine = this.axis.dot(direction);
    if (
      2 * Math.abs(this.#across.dot(direction)) <= this.#width * cosine &&
      2 * Math.abs(this.#upward.dot(direction)) <= this.#height * cosine
    ) {
      out.weight.copy(this.#radiance);
      out.pdf = 1 / (this.#width * this.#height * cosine * cosine * cosine);
    } else {
      out.weight.fill(0);
      out.pdf = 0;
    }
  }

  emit(sampler: Sampler, ray: Ray, flux: Color): boolean {
    const arrival = this.#arrival, radius = this.#radius;
    sampler.next();
    this.#pick(sampler, arrival);
    arrival.direction.basis(this.#tangent, this.#bitangent);
    sampler.next();
    const { x, y } = sampleDisk(sampler, ray.origin);
    ray.origin.copy(this.#center).addScaled(arrival.direction, 2 * radius)
      .addScaled(this.#tangent, radius * x).addScaled(this.#bitangent, radius * y);
    ray.direction.copy(arrival.direction).scale(-1);
    flux.copy(arrival.weight).scale(Math.PI * radius * radius);
    return true;
  }

  #pick(square: UnitSquare, out: LightSample): void {
    const axis = this.axis, across = this.#across, upward = this.#upward;
    const x = (square.u - 0.5) * this.#width, y = (square.v - 0.5) * this.#height;
    const cosine = 1 / Math.sqrt(1 + x * x + y * y), { r, g, b } = this.#radiance;
    const solidAngle = this.#width * this.#height * cosine * cosine * cosine;
    out.direction.set(
      (axis.x + x * across.x + y * upward.x) * cosine,
      (axis.y + x * across.y + y * upward.y) * cosine,
      (axis.z + x * across.z + y * upward.z) * cosine,
    );
    out.distance = Infinity;
    out.weight.set(r * solidAngle, g * solidAngle, b * solidAngle);
    out.pdf = 1 / solidAngle;
  }
}
