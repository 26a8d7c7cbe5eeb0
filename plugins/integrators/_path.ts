import {
  type Bsdf,
  Color,
  type Integrator,
  type IntegratorContext,
  type Light,
  type Material,
  MediumSample,
  Ray,
  type SampleBlock,
  type Sampler,
  Scatter,
  schema,
  type Surface,
  type TransportWorld,
} from "../../core/mod.ts";
import { passThrough, traceBlock } from "../../kit/lighting.ts";
import { NextEventEstimator } from "./_next_event.ts";
import { passesStraight, PathState } from "./_path_state.ts";
import { PhaseFunction } from "./_phase_function.ts";

/** What a path tracer is made from. */
export interface PathLimits {
  readonly maxDepth: number;
  readonly clamp: number | undefined;
}

/** The parameters of a path tracer. */
export const pathParameters = {
  maxDepth: schema.optional(
    schema.integer(1, 4096),
    "The most times that light may scatter. At 1 there is direct light only.",
    128,
  ),
  clamp: schema.optional(
    schema.positive,
    "The most that one sample of bounced light may add. It removes bright specks, and some light.",
  ),
};

/** Another way to find the light that mirror-like surfaces throw onto others. */
export interface Caustics {
  /** Whether it accounts for the caustics of this light. */
  covers(light: Light): boolean;
  /** Writes the radiance that caustics send from a point toward the viewer. */
  radiance(surface: Surface, bsdf: Bsdf, out: Color): void;
  /** The same for a point in a medium. */
  inMedium(surface: Surface, phase: Bsdf, out: Color): void;
}

/** With fewer bounces than this, a bright room loses light that can be seen. */
const PHYSICAL_DEPTH = 16;

/**
 * A unidirectional, volumetric path tracer: Kajiya, "The Rendering Equation", 1986. Each vertex has
 * next-event estimation and a sample of the BSDF, under multiple importance sampling.
 */
export class PathTracer implements Integrator {
  readonly physical: boolean;
  readonly #world: TransportWorld;
  readonly #path: PathState;
  readonly #nextEvent: NextEventEstimator;
  readonly #caustics: Caustics | undefined;
  readonly #maxDepth: number = 1;
  readonly #clamp: number = Infinity;

  /** The next ray, and the one before it, which is needed while that is aimed. */
  #ray = new Ray();
  #spare = new Ray();
  readonly #scatter = new Scatter();
  readonly #flight = new MediumSample();
  readonly #phase = new PhaseFunction();
  readonly #light = new Color();

  constructor(context: IntegratorContext, limits: PathLimits, caustics?: Caustics) {
    this.physical = limits.clamp === undefined && limits.maxDepth >= PHYSICAL_DEPTH;
    this.#world = context.world;
    this.#path = new PathState(context.world);
    const hasPhotons = (light: Light): boolean => caustics !== undefined && caustics.covers(light);
    this.#nextEvent = new NextEventEstimator(context, this.#path, hasPhotons);
    this.#caustics = caustics;
    this.#maxDepth = limits.maxDepth;
    this.#clamp = limits.clamp ?? Infinity;
  }

  radiance(eyeRay: Ray, sampler: Sampler, out: Color): boolean {
    const { tMin } = eyeRay;
    this.#path.start(eyeRay);
    const hits = this.#trace(eyeRay, sampler, out.fill(0));
    eyeRay.tMin = tMin;
    return hits;
  }

  radianceBlock(block: SampleBlock): void {
    traceBlock(this, this.#world, block);
  }

  #trace(ray: Ray, sampler: Sampler, sum: Color): boolean {
    const world = this.#world, path = this.#path, { surface } = path, scatter = this.#scatter;
    for (let bounces = 0, hits = false;; hits = true) {
      const material = world.layered ? this.#advance(ray, sampler) : world.intersect(ray, surface);
      if (material === undefined) {
        this.#add(this.#nextEvent.escape(ray.direction, this.#light), path.roughBounces > 1, sum);
        return hits;
      }
      if (material.emission !== undefined) this.#addEmission(material, sum);
      // Passing straight through a pane is no bounce.
      if (bounces === this.#maxDepth && !material.thin) return true;

      const bsdf = material.at(surface), goesOn = bsdf.sample(sampler, scatter);
      const straight = goesOn && passesStraight(material, scatter);
      // A shadow ray replaces the world's last hit, so the next ray is aimed first.
      if (goesOn && !straight) this.#aim(ray);
      if (bounces < this.#maxDepth) this.#addScattered(material, bsdf, sampler, sum);
      if (bounces + 1 < this.#maxDepth && !bsdf.specular) this.#addSunPatch(bsdf, sampler, sum);
      if (!goesOn || !path.scatter(material, scatter)) return true;
      if (straight) passThrough(ray, surface);
      else if (bounces++ < this.#maxDepth && path.survives(bounces, sampler)) ray = this.#ray;
      else return true;
    }
  }

  /** Finds the next vertex through cut-outs, tints and media. It may lie in a medium. */
  #advance(ray: Ray, sampler: Sampler): Material | undefined {
    const { near, far, surface, throughput, filter } = this.#path, { boundary } = this.#world;
    while (true) {
      const material = near.advance(ray, sampler, surface, throughput, far, this.#flight);
      if (near.scattered) return this.#phase.place(ray, this.#flight, surface);
      filter.copy(boundary.filter);
      if (material === undefined || boundary.opacity === 1) return material;
      sampler.next();
      if (sampler.u < boundary.opacity) return material;
      passThrough(ray, surface);
    }
  }

  /** Spawns the next ray along the sampled direction. */
  #aim(incoming: Ray): void {
    const scatter = this.#scatter, path = this.#path, next = this.#spare;
    path.surface.spawn(scatter.direction, scatter.kind, next);
    if (scatter.pdf === 0 && path.roughBounces === 0) this.#world.focus(incoming, scatter, next);
    this.#spare = this.#ray, this.#ray = next;
  }

  #addEmission({ emission }: Material, sum: Color): void {
    const { surface, roughBounces } = this.#path, light = this.#light;
    emission!.radiance(surface, light);
    light.scale(this.#nextEvent.misWeight(surface.light, surface.lightPdf));
    this.#add(light, roughBounces > 1, sum);
  }

  /** Adds the light that the vertex scatters without the help of a further ray. */
  #addScattered(material: Material, bsdf: Bsdf, sampler: Sampler, sum: Color): void {
    const nextEvent = this.#nextEvent, caustics = this.#caustics, light = this.#light;
    const { surface, near, roughBounces } = this.#path, bounced = roughBounces > 0;
    // Ambient light stands in for bounced light, so it does not bounce.
    if (!bounced) this.#add(light.copy(bsdf.albedo).multiply(nextEvent.ambient), false, sum);
    if (bsdf.specular) return;
    if (nextEvent.sampleLight(material, bsdf, sampler, light)) this.#add(light, bounced, sum);
    if (nextEvent.samplePortals(material, bsdf, sampler, light)) this.#add(light, bounced, sum);
    if (caustics === undefined) return;
    if (near.scattered) caustics.inMedium(surface, bsdf, light);
    else caustics.radiance(surface, bsdf, light);
    this.#add(light, bounced, sum);
  }

  #addSunPatch(bsdf: Bsdf, sampler: Sampler, sum: Color): void {
    const light = this.#light;
    if (this.#nextEvent.sunPatches?.sample(this.#path, bsdf, sampler, light)) {
      this.#add(light, true, sum);
    }
  }

  /** Adds what reaches the eye of some light along the current ray. It overwrites `light`. */
  #add(light: Color, bounced: boolean, sum: Color): void {
    const peak = light.multiply(this.#path.throughput).max();
    sum.add(bounced && peak > this.#clamp ? light.scale(this.#clamp / peak) : light);
  }
}
