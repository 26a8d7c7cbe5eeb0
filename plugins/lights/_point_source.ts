import {
  type Bounds,
  type Color,
  type Light,
  type LightBounds,
  type LightSample,
  type Ray,
  type Sampler,
  schema,
  type Surface,
  type Triple,
  Vec3,
} from "../../core/mod.ts";
import type { Cone } from "../../kit/sampling.ts";
import { type Brightness, brightness, outputOf } from "./_lamp.ts";

/** What a point source is made from. */
export interface Source extends Brightness {
  readonly position: Triple;
  readonly falloff: "square" | "none";
  readonly range: number | undefined;
}

/** The parameters of a point source, but for its position. */
export const sourceParameters = {
  ...brightness("The irradiance on a surface that faces it from a distance of 1."),
  falloff: schema.optional(
    schema.oneOf("square", "none"),
    "Whether it fades with the square of the distance, or not at all.",
    "square",
  ),
  range: schema.optional(
    schema.positive,
    "The distance at which it has faded out altogether, by 1 - (d / range)⁴ as in glTF.",
  ),
};

/** A light with no extent. Its photons leave through a cone. */
export class PointSource implements Light {
  readonly power: number = 0;
  readonly #position: Vec3;
  readonly #intensity: Color;
  readonly #fades: boolean;
  readonly #range: number = Infinity;
  readonly #cone: Cone;
  /** The flux through the whole cone, for each unit of intensity. */
  readonly #flux: number = 0;

  constructor(source: Source, cone: Cone, scene: Bounds) {
    this.#position = Vec3.of(source.position);
    this.#intensity = outputOf(source);
    this.#fades = source.falloff === "square";
    this.#range = source.range ?? Infinity;
    this.#cone = cone;
    // Photons always thin out with distance. Without falloff they are made right for the middle
    // of the scene.
    const reach = scene.center(new Vec3()).subtract(this.#position).length();
    this.#flux = cone.solidAngle * (this.#fades ? 1 : Math.max(reach, scene.radius()) ** 2);
    this.power = this.#intensity.luminance() * this.#flux;
  }

  /** A getter, because a light that does not fade has no place in a light tree. */
  get bounds(): Light["bounds"] {
    return this.#fades ? this.#bound : undefined;
  }

  #bound(out: LightBounds): void {
    const { x, y, z } = this.#position;
    out.box.include(x, y, z);
    out.axis.copy(this.#cone.axis);
    out.cosNormals = Math.max(1 - this.#cone.solidAngle / (2 * Math.PI), -1);
    out.cosEmission = 1;
  }

  sample(surface: Surface, _sampler: Sampler, out: LightSample): boolean {
    const from = surface.point, to = this.#position, { r, g, b } = this.#intensity;
    const x = to.x - from.x, y = to.y - from.y, z = to.z - from.z;
    const distance = Math.sqrt(x * x + y * y + z * z), inverse = 1 / distance;
    const reach = distance / this.#range, squared = reach * reach;
    const fade = (this.#fades ? inverse * inverse : 1) * (1 - squared * squared);
    out.direction.set(x * inverse, y * inverse, z * inverse);
    out.distance = distance;
    out.weight.set(r * fade, g * fade, b * fade);
    out.pdf = 0;
    return distance > 0 && reach < 1;
  }

  emit(sampler: Sampler, ray: Ray, flux: Color): boolean {
    ray.origin.copy(this.#position);
    sampler.next();
    this.#cone.sample(sampler, ray.direction);
    flux.copy(this.#intensity).scale(this.#flux);
    return true;
  }
}
