import {
  type Bsdf,
  Color,
  type Integrator,
  type Light,
  LightSample,
  type Material,
  MediumSample,
  type Ray,
  RayKind,
  type SampleBlock,
  type Sampler,
  Scatter,
  Surface,
  type TransportWorld,
} from "../../core/mod.ts";
import { InfiniteLights, leaks, passThrough } from "../../kit/lighting.ts";
import { type Branch, Wavefront } from "./_branches.ts";
import { DirectLighting } from "./_direct_lighting.ts";
import { PhaseFunction } from "./_phase_function.ts";

/** Light that a Whitted tracer cannot find by itself. */
export interface BouncedLight {
  /** Adds what a point sends to the viewer of that light. It may trace rays. */
  add(surface: Surface, material: Material, bsdf: Bsdf, sampler: Sampler, sum: Color): void;
}

/** A wavefront of fewer rays than this gains nothing by queues. */
const WIDE = 8;

/** Past this many bounces a ray no longer forks, but follows its stronger branch, unless `threshold` is 0. */
const MOST_FORKS = 7;

/** A blurred ray with less than this share plays Russian roulette. */
const FAINT = 0.1;

const HIT = new Uint8Array(1);

/**
 * Whitted, "An Improved Illumination Model for Shaded Display", 1980. A rough surface blurs its two
 * rays, as in Cook, Porter and Carpenter, "Distributed Ray Tracing", 1984.
 *
 * The trees of a block of pixels are followed in step, each depth first as it would be alone. So the
 * world gets each wavefront as one batch, and then its shadow rays light by light.
 */
export class Whitted implements Integrator {
  readonly #world: TransportWorld;
  readonly #direct: DirectLighting;
  readonly #bounced: BouncedLight | undefined;
  readonly #infinite: InfiniteLights;
  readonly #threshold: number = 0;
  readonly #roots: Wavefront;
  /** The two rays that may leave each hit. Those of the deepest only look for lights. */
  readonly #forks: readonly { readonly reflected: Wavefront; readonly refracted: Wavefront }[];

  readonly #surface = new Surface();
  readonly #seen = new LightSample();
  readonly #scatter = new Scatter();
  readonly #flight = new MediumSample();
  readonly #phase = new PhaseFunction();
  readonly #local = new Color();
  /** The share of the current hit's light that reaches the eye. */
  readonly #share = new Color();
  /** Whether the wavefront in hand is wide enough for its shadow rays to be queued. */
  #isWide = false;

  constructor(
    world: TransportWorld,
    maxDepth: number,
    threshold: number,
    mostLamps = 32,
    bounced?: BouncedLight,
  ) {
    this.#bounced = bounced;
    this.#world = world;
    this.#direct = new DirectLighting(world, mostLamps);
    this.#infinite = new InfiniteLights(world);
    this.#threshold = threshold;
    this.#roots = new Wavefront(world);
    this.#forks = Array.from(
      { length: maxDepth },
      () => ({ reflected: new Wavefront(world), refracted: new Wavefront(world) }),
    );
  }

  radiance(ray: Ray, sampler: Sampler, out: Color): boolean {
    const { tMin } = ray;
    this.#roots.count = 0;
    this.#plant(ray, sampler, out);
    this.#traceWavefront(this.#roots, 0, HIT);
    ray.tMin = tMin;
    return HIT[0] === 1;
  }

  radianceBlock({ count, rays, samplers, colors, hits }: SampleBlock): void {
    this.#roots.count = 0;
    for (let i = 0; i < count; i++) this.#plant(rays[i], samplers[i], colors[i]);
    this.#traceWavefront(this.#roots, 0, hits);
  }

  #plant(ray: Ray, sampler: Sampler, out: Color): void {
    const root = this.#roots.next();
    root.ray = ray;
    root.weight.fill(1);
    root.stack.start(ray);
    this.#roots.keep(sampler, out.fill(0));
  }

  /** Adds to their sums all that reaches the eye along some branches, and notes which rays hit. */
  #traceWavefront(wavefront: Wavefront, bounces: number, hits?: Uint8Array): void {
    const { branches, count } = wavefront;
    wavefront.count = 0;
    this.#isWide = count >= WIDE;
    this.#world.prefetch(wavefront.rays, count);
    for (let i = 0; i < count; i++) {
      const hit = this.#trace(branches[i], bounces);
      if (hits !== undefined) hits[i] = hit ? 1 : 0;
    }
    if (this.#isWide) this.#direct.flush();
    this.#traceForks(bounces);
  }

  #traceForks(bounces: number): void {
    if (bounces === this.#forks.length) return;
    const { reflected, refracted } = this.#forks[bounces];
    if (reflected.count > 0) this.#traceWavefront(reflected, bounces + 1);
    if (refracted.count > 0) this.#traceWavefront(refracted, bounces + 1);
  }

  /** Shades what a branch's ray hits, and returns whether there is anything. */
  #trace(branch: Branch, bounces: number): boolean {
    if (this.#world.layered) return this.#traceLayers(branch, bounces);
    const material = this.#world.intersect(branch.ray, this.#surface);
    if (material === undefined) return this.#addSky(branch);
    this.#shade(branch, branch.weight, material, bounces);
    return true;
  }

  /** Shades each partly opaque surface along the ray in turn, which has no noise. */
  #traceLayers(branch: Branch, bounces: number): boolean {
    const { ray, weight, stack, sampler } = branch, surface = this.#surface, direct = this.#direct;
    for (let hits = false;; hits = true) {
      if (this.#world.hasMedia && bounces < this.#forks.length) {
        hits = this.#addInscattered(branch) || hits;
      }
      const material = stack.advance(ray, sampler, surface, weight, direct.far);
      if (material === undefined) return this.#addSky(branch) || hits;
      const { opacity, filter } = this.#world.boundary;
      direct.near.copy(stack);
      direct.filter.copy(filter);
      const end = ray.tMax, { tMin } = ray;
      passThrough(ray, surface);
      const beyond = ray.tMin;
      ray.tMin = tMin, ray.tMax = end;
      this.#shade(branch, this.#share.copy(weight).scale(opacity), material, bounces);
      if (!(weight.scale(1 - opacity).max() > this.#threshold)) return true;
      this.#traceForks(bounces); // A wavefront has room for one ray of each pixel.
      ray.tMin = beyond, ray.tMax = Infinity;
    }
  }

  /** Single scattering: adds the direct light at one point where the ray may scatter in a medium. */
  #addInscattered({ ray, weight, stack, sampler, sum }: Branch): boolean {
    const { near, far } = this.#direct, { tMin, tMax } = ray, surface = this.#surface;
    const share = this.#share.copy(weight), local = this.#local;
    near.copy(stack).advance(ray, sampler, surface, share, far, this.#flight);
    ray.tMin = tMin, ray.tMax = tMax;
    if (!near.scattered) return false;
    const phase = this.#phase.place(ray, this.#flight, surface);
    this.#direct.add(surface, phase, this.#phase, sampler, local.copy(this.#infinite.ambient));
    sum.addProduct(share, local);
    return true;
  }

  #addSky(branch: Branch): false {
    const { sum } = branch;
    const { skies, background } = this.#infinite, seen = this.#seen;
    sum.addProduct(branch.weight, background);
    for (let i = 0; i < skies.length; i++) {
      skies[i].escape!(branch.ray.direction, seen);
      sum.addProduct(branch.weight, seen.weight.scale(this.#misWeight(branch, skies[i], seen.pdf)));
    }
    return false;
  }

  #misWeight(branch: Branch, light: Light | undefined, lightPdf: number): number {
    if (branch.blurred && light?.sampledOnly) return 0;
    return branch.pdf > 0 ? this.#direct.misWeight(light, lightPdf, branch.pdf, branch) : 1;
  }

  #shade(branch: Branch, share: Color, material: Material, bounces: number): void {
    const { sum } = branch, surface = this.#surface, local = this.#local;
    if (material.emission !== undefined) {
      material.emission.radiance(surface, local);
      sum.addProduct(share, local.scale(this.#misWeight(branch, surface.light, surface.lightPdf)));
    }
    if (bounces === this.#forks.length) return;

    const bsdf = material.at(surface);
    this.#fork(branch, share, material, bsdf, bounces);
    this.#addLocal(branch, share, material, bsdf);
  }

  /** Adds the hit's reflected and refracted ray to the next wavefronts. */
  #fork(branch: Branch, share: Color, material: Material, bsdf: Bsdf, bounces: number): void {
    const { sampler, sum } = branch, { reflected, refracted } = this.#forks[bounces];
    const isLast = bounces + 1 === this.#forks.length, scatter = this.#scatter;
    scatter.pdf = 0, scatter.eta = 1;
    let reflects = bsdf.reflection?.(scatter, sampler) && !(isLast && scatter.pdf === 0) &&
      this.#aim(branch, share, RayKind.reflect, reflected.next());
    scatter.pdf = 0;
    let refracts = bsdf.refraction?.(scatter, sampler) && !(isLast && scatter.pdf === 0) &&
      this.#aim(branch, share, RayKind.refract, refracted.next());
    if (reflects && refracts && (branch.blurred || bounces >= MOST_FORKS && this.#threshold > 0)) {
      reflects = choose(branch, reflected.next().weight, refracted.next().weight);
      refracts = !reflects;
    }
    if (reflects) reflected.keep(sampler, sum);
    if (!refracts) return;
    if (material.thin && scatter.pdf === 0) this.#goStraight(branch, refracted.next());
    refracted.keep(sampler, sum);
  }

  #addLocal({ sampler, sum }: Branch, share: Color, material: Material, bsdf: Bsdf): void {
    const { r, g, b } = this.#infinite.ambient, { albedo } = bsdf;
    const local = this.#local.set(albedo.r * r, albedo.g * g, albedo.b * b);
    if (!bsdf.specular) {
      this.#direct.add(this.#surface, material, bsdf, sampler, sum, share, this.#isWide);
      this.#bounced?.add(this.#surface, material, bsdf, sampler, local);
    }
    sum.addProduct(share, local);
  }

  /** Points a branch along the last scattering. False if it would add too little to be traced. */
  #aim(parent: Branch, share: Color, kind: RayKind, branch: Branch): boolean {
    const surface = this.#surface, scatter = this.#scatter, { r, g, b } = scatter.weight;
    branch.weight.set(share.r * r, share.g * g, share.b * b);
    if (parent.blurred && !survives(branch.weight, parent.sampler)) return false;
    if (!(branch.weight.max() >= this.#threshold)) return false;
    surface.spawn(scatter.direction, kind, branch.ray);
    branch.pdf = scatter.pdf;
    branch.blurred = parent.blurred || scatter.pdf > 0;
    if (this.#world.layered) {
      const { near, far, filter } = this.#direct;
      const crosses = (surface.normal.dot(scatter.direction) > 0) !== surface.front;
      branch.stack.copy(crosses ? far : near);
      if (crosses) branch.weight.multiply(filter);
    }
    if (!branch.blurred) this.#world.focus(parent.ray, scatter, branch.ray);
    if (scatter.pdf === 0) return true;
    branch.point.copy(surface.point);
    branch.shading.copy(surface.shading);
    return !leaks(surface, scatter.direction);
  }

  /** Behind a pane it is the same ray, as it is for the shadow ray that MIS weighs it against. */
  #goStraight(parent: Branch, branch: Branch): void {
    const { ray } = branch;
    passThrough(ray.copy(parent.ray), this.#surface);
    ray.width = parent.ray.width, ray.spread = parent.ray.spread;
    branch.pdf = parent.pdf;
    branch.point.copy(parent.point);
    branch.shading.copy(parent.shading);
  }
}

/** Whether a ray goes on by the first of two weights alone. A blurred one picks at random. */
function choose({ blurred, sampler }: Branch, first: Color, second: Color): boolean {
  const a = first.max(), b = second.max();
  if (!blurred) return a > b;
  sampler.next();
  const isFirst = sampler.u * (a + b) < a;
  (isFirst ? first : second).scale((a + b) / (isFirst ? a : b));
  return isFirst;
}

/** Russian roulette for a faint weight, which grows if it survives. */
function survives(weight: Color, sampler: Sampler): boolean {
  const peak = weight.max();
  if (peak >= FAINT) return true;
  sampler.next();
  if (!(sampler.u * FAINT < peak)) return false;
  weight.scale(FAINT / peak);
  return true;
}
