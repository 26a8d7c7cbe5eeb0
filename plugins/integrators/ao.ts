import {
  type Color,
  definePlugin,
  type Integrator,
  LightSample,
  type Ray,
  type SampleBlock,
  type Sampler,
  schema,
  Surface,
  type TransportWorld,
} from "../../core/mod.ts";
import { isShadowed, traceBlock } from "../../kit/lighting.ts";
import { sampleCosineHemisphere } from "../../kit/sampling.ts";

class AmbientOcclusion implements Integrator {
  readonly #world: TransportWorld;
  readonly #rays: number = 1;
  readonly #surface = new Surface();
  readonly #probe = new LightSample();

  constructor(world: TransportWorld, rays: number, distance: number) {
    this.#world = world;
    this.#rays = rays;
    this.#probe.distance = distance;
  }

  radiance(ray: Ray, sampler: Sampler, out: Color): boolean {
    const material = this.#world.intersect(ray, this.#surface);
    if (!material) {
      out.copy(this.#world.background);
      return false;
    }
    material.at(this.#surface);
    let open = 0;
    for (let i = 0; i < this.#rays; i++) if (this.#isOpen(sampler)) open++;
    out.fill(open / this.#rays);
    return true;
  }

  radianceBlock(block: SampleBlock): void {
    traceBlock(this, this.#world, block);
  }

  #isOpen(sampler: Sampler): boolean {
    sampler.next();
    sampleCosineHemisphere(sampler, this.#surface.shading, this.#probe.direction);
    return !isShadowed(this.#world, this.#surface, this.#probe);
  }
}

export default definePlugin({
  api: 1,
  kind: "integrator",
  name: "ao",
  description: "Ambient occlusion: how much of the sky each point sees, weighted by the cosine. " +
    "It shows form alone, with no lights and no colours.",
  parameters: {
    distance: schema.optional(
      schema.positive,
      "How far away a surface still hides the sky. Set it for an indoor scene.",
    ),
    rays: schema.optional(schema.integer(1, 1024), "Shadow rays for each sample.", 4),
  },
  examples: [{ distance: 2 }],
  create: ({ rays, distance }, { world }) =>
    new AmbientOcclusion(world, rays, distance ?? Infinity),
});
