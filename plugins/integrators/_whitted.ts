import {
  type Bsdf,
  Color,
  type Integrator,
  type Light,
  LightSample,
  type Material,
  MediumSample,
  Ray,
  RayKind,
  type Sampler,
  Scatter,
  Surface,
  type TransportWorld,
  Vec3,
} from "../../core/mod.ts";
import { InfiniteLights, InteriorStack, leaks, passThrough } from "../../kit/lighting.ts";
import { DirectLighting } from "./_direct_lighting.ts";
import { PhaseFunction } from "./_phase_function.ts";

/** Light that a Whitted tracer cannot find by itself. */
export interface BouncedLight {
  /** Adds what a point sends to the viewer of that light. It may trace rays. */
  add(surface: Surface, material: Material, bsdf: Bsdf, sampler: Sampler, sum: Color): void;
}

/** A ray of the tree, and what is known of the way to it. */
class Branch {
  ray = new Ray();
  /** The share of its light that reaches the eye. */
  readonly weight = new Color();
  /** The solids that it is in. */
  readonly stack: InteriorStack;
  /** Whether it or a ray before it is blurred. */
  blurred = false;
  /** If it is itself, its density and where it starts; otherwise the density is 0. */
  pdf = 0;
  readonly point = new Vec3();
  readonly shading = new Vec3();

  constructor(world: TransportWorld) {
    this.stack = new InteriorStack(world);
  }
}

/**
 * Whitted, "An Improved Illumination Model for Shaded Display", 1980. A rough surface blurs its two
 * rays, as in Cook, Porter and Carpenter, "Distributed Ray Tracing", 1984.
 */
export class Whitted implements Integrator {
  readonly #world: TransportWorld;
  readonly #direct: DirectLighting;
  readonly #bounced: BouncedLight | undefined;
  readonly #infinite: InfiniteLights;
  readonly #threshold: number = 0;
  readonly #root: Branch;
  /** The two rays that may leave each hit. Those of the deepest only look for lights. */
  readonly #forks: readonly { readonly reflected: Branch; readonly refracted: Branch }[];

  readonly #surface = new Surface();
  readonly #seen = new LightSample();
  readonly #scatter = new Scatter();
  readonly #flight = new MediumSample();
  readonly #phase = new PhaseFunction();
  readonly #local = new Color();
  /** The share of the current hit's light that reaches the eye. */
  readonly #share = new Color();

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
    this.#root = new Branch(world);
    this.#forks = Array.from(
      { length: maxDepth },
      () => ({ reflected: new Branch(world), refracted: new Branch(world) }),
    );
  }

  radiance(ray: Ray, sampler: Sampler, out: Color): boolean {
    const root = this.#root, { tMin } = ray;
    root.ray = ray;
    root.weight.fill(1);
    root.stack.start(ray);
    const hits = this.#trace(root, 0, sampler, out.fill(0));
    ray.tMin = tMin;
    return hits;
  }

  /** Adds what reaches the eye along a branch to `sum`, and returns whether its ray hit. */
  #trace(branch: Branch, bounces: number, sampler: Sampler, sum: Color): boolean {
    if (this.#world.layered) return this.#traceLayers(branch, bounces, sampler, sum);
    const material = this.#world.intersect(branch.ray, this.#surface);
    if (material === undefined) return this.#addSky(branch, sum);
    this.#shade(branch, branch.weight, material, bounces, sampler, sum);
    return true;
  }

  /** Shades each partly opaque surface along the ray in turn, which has no noise. */
  #traceLayers(branch: Branch, bounces: number, sampler: Sampler, sum: Color): boolean {
    const { ray, weight, stack } = branch, surface = this.#surface, direct = this.#direct;
    for (let hits = false;; hits = true) {
      if (this.#world.nested && bounces < this.#forks.length) {
        hits = this.#addInscattered(branch, sampler, sum) || hits;
      }
      const material = stack.advance(ray, sampler, surface, weight, direct.far);
      if (material === undefined) return this.#addSky(branch, sum) || hits;
      const { opacity, filter } = this.#world.boundary;
      direct.near.copy(stack);
      direct.filter.copy(filter);
      const end = ray.tMax, { tMin } = ray;
      passThrough(ray, surface);
      const beyond = ray.tMin;
      ray.tMin = tMin, ray.tMax = end;
      this.#shade(branch, this.#share.copy(weight).scale(opacity), material, bounces, sampler, sum);
      if (!(weight.scale(1 - opacity).max() > this.#threshold)) return true;
      ray.tMin = beyond, ray.tMax = Infinity;
    }
  }

  /** Single scattering: adds the direct light at one point where the ray may scatter in a medium. */
  #addInscattered({ ray, weight, stack }: Branch, sampler: Sampler, sum: Color): boolean {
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

  #addSky(branch: Branch, sum: Color): false {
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

  #shade(
    branch: Branch,
    share: Color,
    material: Material,
    bounces: number,
    sampler: Sampler,
    sum: Color,
  ): void {
    const surface = this.#surface, local = this.#local;
    if (material.emission !== undefined) {
      material.emission.radiance(surface, local);
      sum.addProduct(share, local.scale(this.#misWeight(branch, surface.light, surface.lightPdf)));
    }
    if (bounces === this.#forks.length) return;

    // Both rays are aimed before any is traced, because tracing reuses the surface and the BSDF.
    const bsdf = material.at(surface), { reflected, refracted } = this.#forks[bounces];
    const isLast = bounces + 1 === this.#forks.length, scatter = this.#scatter;
    scatter.pdf = 0, scatter.eta = 1;
    const reflects = bsdf.reflection?.(scatter, sampler) && !(isLast && scatter.pdf === 0) &&
      this.#aim(branch, share, RayKind.reflect, reflected);
    scatter.pdf = 0;
    const refracts = bsdf.refraction?.(scatter, sampler) && !(isLast && scatter.pdf === 0) &&
      this.#aim(branch, share, RayKind.refract, refracted);
    if (refracts && material.thin && scatter.pdf === 0) this.#goStraight(branch, refracted);

    this.#addLocal(material, bsdf, share, sampler, sum);
    if (reflects) this.#trace(reflected, bounces + 1, sampler, sum);
    if (refracts) this.#trace(refracted, bounces + 1, sampler, sum);
  }

  #addLocal(material: Material, bsdf: Bsdf, share: Color, sampler: Sampler, sum: Color): void {
    const { r, g, b } = this.#infinite.ambient, { albedo } = bsdf;
    const local = this.#local.set(albedo.r * r, albedo.g * g, albedo.b * b);
    if (!bsdf.specular) {
      this.#direct.add(this.#surface, material, bsdf, sampler, local);
      this.#bounced?.add(this.#surface, material, bsdf, sampler, local);
    }
    sum.addProduct(share, local);
  }

  /** Points a branch along the last scattering. False if it would add too little to be traced. */
  #aim(parent: Branch, share: Color, kind: RayKind, branch: Branch): boolean {
    const surface = this.#surface, scatter = this.#scatter, { r, g, b } = scatter.weight;
    if (!(branch.weight.set(share.r * r, share.g * g, share.b * b).max() >= this.#threshold)) {
      return false;
    }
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
