/**
 * What an integrator needs besides its own idea: picking a light, shadow rays that pass glass and
 * cut-outs, the lights around the scene, and the stack of solids that a ray is in.
 *
 * ```ts
 * import { Color, type Light, Surface } from "raydock/core";
 *
 * const lights: Light[] = [1, 3].map((power) => ({ power, sample: () => false }));
 * const sampler = new LightSampler(lights), surface = new Surface();
 * const [weak, strong] = lights.map((light) => sampler.pmf(light, surface));
 * if (!(weak < strong && Math.abs(weak + strong - 1) < 1e-12)) throw new Error("not by power");
 * ```
 *
 * @module
 */
import {
  Color,
  type Integrator,
  type Light,
  LightSample,
  type SampleBlock,
  type TransportWorld,
  type Vec3,
  type World,
} from "../core/mod.ts";

export { InteriorStack, passThrough } from "./_lighting/interior_stack.ts";
export { LightSampler } from "./_lighting/light_sampler.ts";
export { LightTree, type Receiver } from "./_lighting/light_tree.ts";
export type { LightTreeNodes } from "./_lighting/light_tree_builder.ts";
export { ShadowQueue } from "./_lighting/shadow_queue.ts";
export { isShadowed, leaks, ShadowTester } from "./_lighting/shadows.ts";

/** A `radianceBlock` for an integrator whose first search is for the eye ray, just as it comes. */
export function traceBlock(
  integrator: Integrator,
  world: TransportWorld,
  block: SampleBlock,
): void {
  const { count, rays, samplers, colors, hits } = block;
  world.prefetch(rays, count);
  for (let i = 0; i < count; i++) {
    hits[i] = integrator.radiance(rays[i], samplers[i], colors[i]) ? 1 : 0;
  }
}

/** The light that comes from no place in the scene. */
export class InfiniteLights {
  /** The sum of the ambient lights. */
  readonly ambient: Color = new Color();
  /** The lights that a ray sees when it misses. */
  readonly skies: readonly Light[];
  /** What it sees besides: the background, or black if there is a sky. */
  readonly background: Color;
  readonly #seen = new LightSample();

  /** Sorts a world's lights. */
  constructor({ lights, background }: World) {
    for (const { ambient } of lights) if (ambient) this.ambient.add(ambient);
    this.skies = lights.filter((light) => light.escape);
    this.background = this.skies.length > 0 ? new Color() : background;
  }

  /** Writes the radiance that a ray sees when it leaves the scene. */
  radiance(direction: Vec3, out: Color): Color {
    out.copy(this.background);
    for (let i = 0; i < this.skies.length; i++) {
      this.skies[i].escape!(direction, this.#seen);
      out.add(this.#seen.weight);
    }
    return out;
  }
}
