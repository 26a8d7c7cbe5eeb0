import {
  type Bsdf,
  Color,
  type IntegratorContext,
  type Light,
  LightSample,
  type Material,
  type Sampler,
  Scatter,
  type Vec3,
} from "../../core/mod.ts";
import { InfiniteLights, LightSampler, ShadowTester } from "../../kit/lighting.ts";
import { powerHeuristic } from "../../kit/sampling.ts";
import { evaluateForRadiance, type PathState } from "./_path_state.ts";
import { Portals } from "./_portals.ts";
import { SunPatches } from "./_sun_patches.ts";

/**
 * Next-event estimation (NEE) for a path, and the weights that multiple importance sampling (MIS)
 * gives it and the path's own rays. Veach and Guibas, "Optimally Combining Sampling Techniques for
 * Monte Carlo Rendering", 1995.
 *
 * No refracted ray can hit a light with no extent, so its shadow rays pass solid glass unbent,
 * unless photons bring its light.
 */
export class NextEventEstimator {
  readonly ambient: Color;
  readonly sunPatches: SunPatches | undefined;
  readonly #path: PathState;
  readonly #hasPhotons: (light: Light) => boolean;
  readonly #layered: boolean;
  readonly #lights: LightSampler;
  readonly #infinite: InfiniteLights;
  readonly #shadows: ShadowTester;
  /** The windows through which even skies are sampled, if the camera is in a room. */
  readonly #portals: Portals | undefined;

  readonly #arrival = new LightSample();
  readonly #seen = new LightSample();
  readonly #scatter = new Scatter();
  /** The probability that the light of `#arrival` was picked. */
  #chance = 0.5;

  constructor(context: IntegratorContext, path: PathState, hasPhotons: (light: Light) => boolean) {
    const { world, view } = context;
    const sampled = world.lights.filter((light) => light.sample && !light.uniform);
    this.#path = path;
    this.#hasPhotons = hasPhotons;
    this.#layered = world.layered;
    this.#lights = new LightSampler(sampled, context);
    this.#infinite = new InfiniteLights(world);
    this.#shadows = new ShadowTester(world);
    this.ambient = this.#infinite.ambient;
    const hasEvenSky = this.#evenSky(view.up, new Color()).max() > 0;
    this.#portals = hasEvenSky ? Portals.find(world, view, (hit) => !hit) : undefined;
    this.sunPatches = SunPatches.find(world, view, hasPhotons);
  }

  /** Writes what one sample of one light sends from the vertex to the viewer, if any. */
  sampleLight(material: Material, bsdf: Bsdf, sampler: Sampler, out: Color): boolean {
    const { surface } = this.#path, lights = this.#lights;
    if (lights.lights.length > 1) sampler.next();
    lights.uniform = sampler.u;
    const light = lights.pick(surface);
    if (light === undefined || !light.sample!(surface, sampler, this.#arrival)) return false;
    this.#chance = lights.chance;
    return this.#connect(light, material, bsdf, sampler, out);
  }

  /** The same for one sample of the even skies through a window. */
  samplePortals(material: Material, bsdf: Bsdf, sampler: Sampler, out: Color): boolean {
    const portals = this.#portals, arrival = this.#arrival;
    if (!portals?.sample(this.#path.surface.point, sampler, arrival.direction)) return false;
    arrival.distance = Infinity;
    arrival.pdf = portals.pdf;
    this.#evenSky(arrival.direction, arrival.weight).scale(1 / portals.pdf);
    this.#chance = 1;
    return this.#connect(undefined, material, bsdf, sampler, out);
  }

  /** The MIS weight of a light that the ray has run into, and that picks the way with this density. */
  misWeight(light: Light | undefined, lightPdf: number): number {
    const { roughBounces, bsdfPdf, previous } = this.#path;
    if (light === undefined || roughBounces === 0) return 1;
    if (light.sampledOnly) return 0;
    if (bsdfPdf === 0) return this.#hasPhotons(light) ? 0 : 1;
    const chance = this.#lights.pmf(light, previous);
    return chance > 0 ? powerHeuristic(bsdfPdf, lightPdf * chance) : 1;
  }

  /** Writes the radiance that the ray sees as it leaves the scene, with its MIS weights. */
  escape(direction: Vec3, out: Color): Color {
    const { skies } = this.#infinite, seen = this.#seen, portals = this.#portals, path = this.#path;
    this.#evenSky(direction, out);
    if (portals !== undefined && path.bsdfPdf > 0) {
      portals.findPdf(path.previous.point, direction);
      out.scale(powerHeuristic(path.bsdfPdf, portals.pdf));
    }
    for (let i = 0; i < skies.length; i++) {
      if (skies[i].uniform) continue;
      skies[i].escape!(direction, seen);
      out.add(seen.weight.scale(this.misWeight(skies[i], seen.pdf)));
    }
    return out;
  }

  /** Writes the radiance of the background and the even skies, which only portals sample. */
  #evenSky(direction: Vec3, out: Color): Color {
    const { skies, background } = this.#infinite, seen = this.#seen;
    out.copy(background);
    for (let i = 0; i < skies.length; i++) {
      if (!skies[i].uniform) continue;
      skies[i].escape!(direction, seen);
      out.add(seen.weight);
    }
    return out;
  }

  /** Writes what the last light sample sends to the viewer, with its MIS weight. */
  #connect(
    light: Light | undefined,
    material: Material,
    bsdf: Bsdf,
    sampler: Sampler,
    out: Color,
  ): boolean {
    const arrival = this.#arrival, scatter = this.#scatter, path = this.#path;
    if (!(evaluateForRadiance(bsdf, arrival.direction, scatter).max() > 0)) return false;
    const isLit = this.#layered
      ? this.#transmitLayers(light, material, sampler)
      : this.#shadows.transmit(path.surface, arrival, path.near, sampler, false);
    if (!isLit) return false;
    let weight = arrival.pdf > 0 ? powerHeuristic(arrival.pdf * this.#chance, scatter.pdf) : 1;
    const patches = this.sunPatches;
    if (
      patches !== undefined && light === patches.sun && !material.thin &&
      path.surface.shading.dot(arrival.direction) > 0
    ) {
      weight = patches.misWeight(path);
    }
    out.copy(scatter.weight).multiply(arrival.weight).scale(weight / this.#chance);
    return true;
  }

  /** Traces the shadow ray where there may be glass, so that no light is counted twice. */
  #transmitLayers(light: Light | undefined, material: Material, sampler: Sampler): boolean {
    const { surface, near, far, filter, followsShadowRays } = this.#path, arrival = this.#arrival;
    const passesGlass = arrival.pdf === 0 && !this.#hasPhotons(light!);
    if (surface.shading.dot(arrival.direction) >= 0) {
      return this.#shadows.transmit(surface, arrival, near, sampler, passesGlass);
    }
    // At rough glass, an earlier shadow ray has counted what comes through it, or else a later
    // vertex counts what comes through more glass.
    const isGlass = material.transmittance !== undefined;
    if (isGlass && passesGlass && followsShadowRays) return false;
    arrival.weight.multiply(filter);
    return this.#shadows.transmit(surface, arrival, far, sampler, passesGlass && !isGlass);
  }
}
