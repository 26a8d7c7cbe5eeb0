import {
  type Bsdf,
  Color,
  type Integrator,
  type IntegratorContext,
  type Light,
  LightSample,
  type Material,
  MediumSample,
  Ray,
  RayKind,
  type SampleBlock,
  type Sampler,
  Scatter,
  schema,
  Surface,
  type TransportWorld,
  Vec3,
} from "../../core/mod.ts";
import {
  InfiniteLights,
  InteriorStack,
  leaks,
  LightSampler,
  passThrough,
  ShadowTester,
  traceBlock,
} from "../../kit/lighting.ts";
import { powerHeuristic } from "../../kit/sampling.ts";
import { PhaseFunction } from "./_phase_function.ts";
import { Portals } from "./_portals.ts";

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
  /** The same for a point in a medium. Without it, only surfaces get caustics. */
  inMedium?(surface: Surface, phase: Bsdf, out: Color): void;
}

/** A path whose throughput is below this plays Russian roulette. It gave the least noise for the time. */
const FAINT = 1 / 3;

/** It spares a sharp image in glass or mirrors for so many bounces, as noise would show there. */
const SAFE_SHARP_BOUNCES = 8;

/** Evaluates a BSDF for radiance, which thins out as it passes into a rarer medium. */
export function evaluateForRadiance(bsdf: Bsdf, toLight: Vec3, out: Scatter): Color {
  out.eta = 1;
  bsdf.evaluate(toLight, out);
  return out.eta === 1 ? out.weight : out.weight.scale(1 / (out.eta * out.eta));
}

/** Whether a sampled direction goes straight through a pane, which a shadow ray does too. */
export function passesStraight(material: Material, scatter: Scatter): boolean {
  return material.thin === true && scatter.pdf === 0 && scatter.kind === RayKind.refract;
}

/**
 * A unidirectional, volumetric path tracer: Kajiya, "The Rendering Equation", 1986. Each vertex has
 * next-event estimation (NEE) of one light and a sample of the BSDF, combined by multiple importance
 * sampling (MIS): Veach and Guibas, "Optimally Combining Sampling Techniques for Monte Carlo
 * Rendering", 1995.
 *
 * No refracted ray can hit a light with no extent, so its shadow rays pass solid glass unbent.
 */
export class PathTracer implements Integrator {
  readonly physical: boolean;
  readonly #world: TransportWorld;
  readonly #lights: LightSampler;
  readonly #infinite: InfiniteLights;
  readonly #shadows: ShadowTester;
  readonly #caustics: Caustics | undefined;
  /** The windows through which even skies are sampled, if the camera is in a room. */
  readonly #portals: Portals | undefined;
  readonly #maxDepth: number = 1;
  readonly #clamp: number = Infinity;

  /** The share of the light along the current ray that reaches the eye. */
  readonly #throughput = new Color();
  /** The factor on `#throughput` that is owed to refraction, and so does not count as a loss. */
  #etaScale = 1;
  /** The density of the current ray's direction; 0 for an eye ray or a mirror-like one. */
  #bsdfPdf = 0;
  /** How often the path has scattered in a direction that has a density, and where it last did. */
  #roughBounces = 0;
  readonly #previous = { point: new Vec3(), shading: new Vec3() };
  /** Whether photons were gathered there. */
  #gathered = false;
  /** Whether the path has only been refracted since a vertex whose shadow rays could pass glass. */
  #followsShadowRays = false;
  /** The solids on the viewer's side of the current vertex, and those on the other. */
  readonly #near: InteriorStack;
  readonly #far: InteriorStack;
  readonly #filter = new Color().fill(1);

  /** The next ray, and the one before it, which is needed while that is aimed. */
  #ray = new Ray();
  #spare = new Ray();
  readonly #surface = new Surface();
  readonly #arrival = new LightSample();
  readonly #seen = new LightSample();
  readonly #scatter = new Scatter();
  readonly #evaluated = new Scatter();
  readonly #flight = new MediumSample();
  readonly #phase = new PhaseFunction();
  readonly #light = new Color();

  constructor(context: IntegratorContext, limits: PathLimits, caustics?: Caustics) {
    const world = this.#world = context.world;
    this.physical = limits.clamp === undefined && limits.maxDepth >= 16;
    const sampled = world.lights.filter((light) => light.sample && !light.uniform);
    this.#lights = new LightSampler(sampled, context);
    this.#infinite = new InfiniteLights(world);
    this.#shadows = new ShadowTester(world);
    this.#near = new InteriorStack(world);
    this.#far = new InteriorStack(world);
    this.#caustics = caustics;
    const hasEvenSky = this.#evenSky(context.view.up, new Color()).max() > 0;
    this.#portals = hasEvenSky ? Portals.find(world, context.view) : undefined;
    this.#maxDepth = limits.maxDepth;
    this.#clamp = limits.clamp ?? Infinity;
  }

  radiance(eyeRay: Ray, sampler: Sampler, out: Color): boolean {
    const { tMin } = eyeRay;
    out.fill(0);
    this.#throughput.fill(1);
    this.#etaScale = 1;
    this.#bsdfPdf = this.#roughBounces = 0;
    this.#followsShadowRays = false;
    this.#near.start(eyeRay);
    const hits = this.#trace(eyeRay, sampler, out);
    eyeRay.tMin = tMin;
    return hits;
  }

  radianceBlock(block: SampleBlock): void {
    traceBlock(this, this.#world, block);
  }

  #trace(ray: Ray, sampler: Sampler, sum: Color): boolean {
    const world = this.#world, surface = this.#surface;
    for (let bounces = 0, hits = false;; hits = true) {
      const material = world.layered ? this.#advance(ray, sampler) : world.intersect(ray, surface);
      if (material === undefined) {
        this.#addSky(ray.direction, sum);
        return hits;
      }
      if (material.emission !== undefined) this.#addEmission(material, sum);
      if (bounces === this.#maxDepth && !material.thin) return true;

      const bsdf = material.at(surface), scatter = this.#scatter;
      const goesOn = bsdf.sample(sampler, scatter),
        straight = goesOn && passesStraight(material, scatter);
      // The shadow ray searches the world too, so the next ray is aimed first.
      if (goesOn && !straight) this.#aim(ray);
      if (bounces < this.#maxDepth) this.#addScattered(material, bsdf, sampler, sum);
      if (!goesOn || !this.#carry(material, straight)) return true;
      if (straight) {
        passThrough(ray, surface);
        continue;
      }
      if (bounces++ === this.#maxDepth) return true;
      const isSafe = bounces <= (this.#roughBounces > 0 ? 1 : SAFE_SHARP_BOUNCES);
      if (!isSafe && !this.#survives(sampler)) return true;
      ray = this.#ray;
    }
  }

  /** Finds the next vertex through cut-outs, tints and media. It may lie in a medium. */
  #advance(ray: Ray, sampler: Sampler): Material | undefined {
    const near = this.#near, surface = this.#surface, { boundary } = this.#world;
    while (true) {
      const material = near.advance(
        ray,
        sampler,
        surface,
        this.#throughput,
        this.#far,
        this.#flight,
      );
      if (near.scattered) return this.#phase.place(ray, this.#flight, surface);
      this.#filter.copy(boundary.filter);
      if (material === undefined || boundary.opacity === 1) return material;
      sampler.next();
      if (sampler.u < boundary.opacity) return material;
      passThrough(ray, surface);
    }
  }

  /** Adds what reaches the eye of some light along the current ray. It overwrites `light`. */
  #add(light: Color, bounced: boolean, sum: Color): void {
    const peak = light.multiply(this.#throughput).max();
    sum.add(bounced && peak > this.#clamp ? light.scale(this.#clamp / peak) : light);
  }

  /** The MIS weight of a light that the ray has run into, and that picks the way with this density. */
  #misWeight(light: Light | undefined, lightPdf: number): number {
    if (light === undefined || this.#roughBounces === 0) return 1;
    if (light.sampledOnly) return 0;
    if (this.#bsdfPdf === 0) return this.#gathered && this.#caustics!.covers(light) ? 0 : 1;
    const chance = this.#lights.pmf(light, this.#previous);
    return chance > 0 ? powerHeuristic(this.#bsdfPdf, lightPdf * chance) : 1;
  }

  #addEmission({ emission }: Material, sum: Color): void {
    const surface = this.#surface, light = this.#light;
    emission!.radiance(surface, light);
    light.scale(this.#misWeight(surface.light, surface.lightPdf));
    this.#add(light, this.#roughBounces > 1, sum);
  }

  #addSky(direction: Vec3, sum: Color): void {
    const { skies } = this.#infinite, seen = this.#seen, portals = this.#portals;
    const light = this.#evenSky(direction, this.#light);
    if (portals !== undefined && this.#bsdfPdf > 0) {
      portals.findPdf(this.#previous.point, direction);
      light.scale(powerHeuristic(this.#bsdfPdf, portals.pdf));
    }
    for (let i = 0; i < skies.length; i++) {
      if (skies[i].uniform) continue;
      skies[i].escape!(direction, seen);
      light.add(seen.weight.scale(this.#misWeight(skies[i], seen.pdf)));
    }
    this.#add(light, this.#roughBounces > 1, sum);
  }

  /** Writes the radiance of the background and the even skies, which NEE samples only by portals. */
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

  /** Adds the light that the vertex scatters without the help of a further ray. */
  #addScattered(material: Material, bsdf: Bsdf, sampler: Sampler, sum: Color): void {
    const light = this.#light, bounced = this.#roughBounces > 0;
    // Ambient light stands in for bounced light, so it does not bounce.
    if (!bounced) this.#add(light.copy(bsdf.albedo).multiply(this.#infinite.ambient), false, sum);
    if (bsdf.specular) return;
    if (this.#sampleLight(material, bsdf, sampler, light)) this.#add(light, bounced, sum);
    if (this.#portals !== undefined && this.#samplePortals(material, bsdf, sampler, light)) {
      this.#add(light, bounced, sum);
    }
    if (!this.#gathers()) return;
    if (this.#near.scattered) this.#caustics!.inMedium!(this.#surface, bsdf, light);
    else this.#caustics!.radiance(this.#surface, bsdf, light);
    this.#add(light, bounced, sum);
  }

  /** Whether photons are gathered at the current vertex. */
  #gathers(): boolean {
    return this.#caustics !== undefined &&
      (!this.#near.scattered || this.#caustics.inMedium !== undefined);
  }

  /** NEE: writes what one sample of one light sends to the viewer, if any. */
  #sampleLight(material: Material, bsdf: Bsdf, sampler: Sampler, out: Color): boolean {
    const surface = this.#surface, arrival = this.#arrival, lights = this.#lights;
    if (lights.lights.length > 1) sampler.next();
    lights.uniform = sampler.u;
    const light = lights.pick(surface);
    if (light === undefined || !light.sample!(surface, sampler, arrival)) return false;
    return this.#connect(light, lights.chance, material, bsdf, sampler, out);
  }

  /** The same for one sample of the even skies through a window. */
  #samplePortals(material: Material, bsdf: Bsdf, sampler: Sampler, out: Color): boolean {
    const portals = this.#portals!, arrival = this.#arrival;
    if (!portals.sample(this.#surface.point, sampler, arrival.direction)) return false;
    arrival.distance = Infinity;
    arrival.pdf = portals.pdf;
    this.#evenSky(arrival.direction, arrival.weight).scale(1 / portals.pdf);
    return this.#connect(undefined, 1, material, bsdf, sampler, out);
  }

  /** Writes what the last light sample sends to the viewer, with its MIS weight. */
  #connect(
    light: Light | undefined,
    chance: number,
    material: Material,
    bsdf: Bsdf,
    sampler: Sampler,
    out: Color,
  ): boolean {
    const arrival = this.#arrival, scatter = this.#evaluated;
    if (!(evaluateForRadiance(bsdf, arrival.direction, scatter).max() > 0)) return false;
    if (!this.#isLit(light, material, sampler)) return false;
    const weight = arrival.pdf > 0 ? powerHeuristic(arrival.pdf * chance, scatter.pdf) : 1;
    out.copy(scatter.weight).multiply(arrival.weight).scale(weight / chance);
    return true;
  }

  /** Traces the shadow ray of the last light sample, and dims that by what is in the way. */
  #isLit(light: Light | undefined, material: Material, sampler: Sampler): boolean {
    const surface = this.#surface, arrival = this.#arrival;
    if (!this.#world.layered) {
      return this.#shadows.transmit(surface, arrival, this.#near, sampler, false);
    }
    const behind = surface.shading.dot(arrival.direction) < 0;
    let throughGlass = arrival.pdf === 0 && !(this.#gathers() && this.#caustics!.covers(light!));
    if (behind && material.transmittance !== undefined) {
      // An earlier shadow ray has counted what comes through this rough glass, or else a later
      // vertex counts what comes through more glass.
      if (
        arrival.pdf === 0 && this.#followsShadowRays &&
        !(this.#gathered && this.#caustics!.covers(light!))
      ) return false;
      throughGlass = false;
    }
    if (behind) arrival.weight.multiply(this.#filter);
    return this.#shadows.transmit(
      surface,
      arrival,
      behind ? this.#far : this.#near,
      sampler,
      throughGlass,
    );
  }

  /** Spawns the next ray along the sampled direction. */
  #aim(incoming: Ray): void {
    const scatter = this.#scatter, next = this.#ray === incoming ? this.#spare : this.#ray;
    this.#surface.spawn(scatter.direction, scatter.kind, next);
    if (scatter.pdf === 0 && this.#roughBounces === 0) this.#world.focus(incoming, scatter, next);
    if (next !== this.#ray) this.#spare = this.#ray, this.#ray = next;
  }

  /** Takes the path through the sampled scattering. False if it ends here. */
  #carry(material: Material, straight: boolean): boolean {
    const surface = this.#surface,
      scatter = this.#scatter,
      refracts = scatter.kind === RayKind.refract;
    if (scatter.pdf > 0) {
      if (leaks(surface, scatter.direction)) return false;
      this.#roughBounces++;
      this.#previous.point.copy(surface.point);
      this.#previous.shading.copy(surface.shading);
    }
    if (refracts) {
      const etaScale = 1 / (scatter.eta * scatter.eta);
      this.#etaScale *= etaScale;
      this.#throughput.scale(etaScale);
    }
    if (scatter.pdf > 0) this.#gathered = this.#gathers();
    if (this.#world.layered) this.#cross(material);
    if (!straight) this.#bsdfPdf = scatter.pdf;
    return this.#throughput.multiply(scatter.weight).max() > 0;
  }

  /** Keeps track of the solids that the path is in, and of what shadow rays have counted. */
  #cross(material: Material): void {
    const { normal, front } = this.#surface, { direction, pdf } = this.#scatter;
    const crosses = !this.#near.scattered && (normal.dot(direction) > 0) !== front;
    if (!crosses || material.transmittance === undefined) this.#followsShadowRays = pdf > 0;
    if (!crosses) return;
    this.#throughput.multiply(this.#filter);
    if (this.#world.nested) this.#near.copy(this.#far);
  }

  /** Russian roulette: a faint path may end, and the survivors make up for those that do. */
  #survives(sampler: Sampler): boolean {
    const chance = this.#throughput.max() / (FAINT * this.#etaScale);
    if (chance >= 1) return true;
    sampler.next();
    this.#throughput.scale(1 / chance);
    return sampler.u < chance;
  }
}
