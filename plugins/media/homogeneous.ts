import {
  Color,
  definePlugin,
  type Medium,
  type MediumSample,
  type Ray,
  type Sampler,
} from "../../core/mod.ts";
import { coefficientParameters } from "./_coefficients.ts";

/** exp(-coefficient · distance), where a clear channel passes an infinite distance too. */
function attenuate({ r, g, b }: Color, distance: number, out: Color): Color {
  const finite = Math.min(distance, Number.MAX_VALUE);
  return out.set(Math.exp(-r * finite), Math.exp(-g * finite), Math.exp(-b * finite));
}

/**
 * Distances are sampled by scattering alone, and absorption only weighs them, so a medium that just
 * absorbs has no noise. One channel gives the distance, with MIS over all three.
 */
class Homogeneous implements Medium {
  readonly #scattering: Color;
  readonly #extinction: Color;
  readonly #anisotropy: number = 0;
  readonly #unscattered = new Color();

  constructor(absorption: Color, scattering: Color, anisotropy: number) {
    this.#scattering = scattering;
    this.#extinction = absorption.add(scattering);
    this.#anisotropy = anisotropy;
  }

  sample(ray: Ray, sampler: Sampler, out: MediumSample): boolean {
    const scattering = this.#scattering, length = ray.tMax - ray.tMin;
    const { r, g, b } = out.throughput, total = r + g + b;
    sampler.next();
    const choice = sampler.choice * total;
    const rate = choice < r ? scattering.r : choice < r + g ? scattering.g : scattering.b;
    const flight = rate > 0 ? -Math.log(1 - sampler.u) / rate : Infinity;
    const scatters = flight < length, distance = scatters ? flight : length;

    const density = attenuate(scattering, distance, this.#unscattered);
    attenuate(this.#extinction, distance, out.weight);
    if (scatters) {
      density.multiply(scattering);
      out.weight.multiply(scattering);
      out.t = ray.tMin + flight;
      out.anisotropy = this.#anisotropy;
    }
    const pdf = r * density.r + g * density.g + b * density.b;
    out.weight.scale(pdf > 0 ? total / pdf : 0);
    return scatters;
  }

  transmittance(ray: Ray, _sampler: Sampler, out: Color): void {
    attenuate(this.#extinction, ray.tMax - ray.tMin, out);
  }
}

export default definePlugin({
  api: 1,
  kind: "medium",
  name: "homogeneous",
  description: "Fog, haze, murky water or milk: a medium that is the same everywhere.",
  parameters: coefficientParameters,
  examples: [{ scattering: 2, anisotropy: 0.5 }, {
    absorption: [0.1, 0.5, 2],
    scattering: [3, 2, 0],
  }],
  create: ({ absorption, scattering, anisotropy }) =>
    new Homogeneous(Color.of(absorption), Color.of(scattering), anisotropy),
});
