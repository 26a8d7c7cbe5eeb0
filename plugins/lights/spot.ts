import {
  type Bounds,
  type Color,
  definePlugin,
  type LightSample,
  type Ray,
  type Sampler,
  schema,
  type Surface,
  type Vec3,
} from "../../core/mod.ts";
import { Cone } from "../../kit/sampling.ts";
import { type Aim, aimParameters, axisOf } from "./_lamp.ts";
import { PointSource, type Source, sourceParameters } from "./_point_source.ts";

const cosDegrees = (angle: number): number => Math.cos(angle * Math.PI / 180);

class Spot extends PointSource {
  readonly #axis: Vec3;
  readonly #cosEdge: number = 0;
  readonly #cosCore: number = 0;

  constructor(params: Source & Aim & { angle: number; softness: number }, scene: Bounds) {
    const axis = axisOf(params), cosEdge = cosDegrees(params.angle);
    super(params, new Cone(axis, cosEdge), scene);
    this.#axis = axis;
    this.#cosEdge = cosEdge;
    this.#cosCore = cosDegrees(params.angle * (1 - params.softness));
  }

  override sample(surface: Surface, sampler: Sampler, out: LightSample): boolean {
    return super.sample(surface, sampler, out) &&
      this.#dim(-this.#axis.dot(out.direction), out.weight);
  }

  override emit(sampler: Sampler, ray: Ray, flux: Color): boolean {
    return super.emit(sampler, ray, flux) && this.#dim(this.#axis.dot(ray.direction), flux);
  }

  /** Fades the light smoothly from the core of the beam to its edge. False beyond that. */
  #dim(cosine: number, light: Color): boolean {
    if (cosine <= this.#cosEdge) return false;
    const inward = Math.min(1, (cosine - this.#cosEdge) / (this.#cosCore - this.#cosEdge));
    light.scale(inward * inward * (3 - 2 * inward));
    return true;
  }
}

export default definePlugin({
  api: 1,
  kind: "light",
  name: "spot",
  description: "A point light that shines within a cone.",
  parameters: {
    ...aimParameters,
    angle: schema.optional(schema.between(0, 180), "Degrees from the axis to the edge.", 30),
    softness: schema.optional(
      schema.between(0, 1),
      "The outer share of `angle` over which the beam fades.",
      0.2,
    ),
    ...sourceParameters,
  },
  examples: [{ position: [2, 5, 3], at: [0, 0, 0], angle: 25, intensity: 100 }],
  create: (params, { bounds }) => new Spot(params, bounds),
});
