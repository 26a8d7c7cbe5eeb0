/** The rays between the elements of a radiosity solution. */
import {
  type Bsdf,
  Color,
  type Material,
  Ray,
  RayKind,
  type Sampler,
  Scatter,
  Surface,
  type TransportWorld,
  Vec3,
} from "../../../core/mod.ts";
import { InfiniteLights } from "../../../kit/lighting.ts";
import type { UnitSquare } from "../../../kit/sampling.ts";
import { scatterDiffusely } from "../../../kit/scattering.ts";
import { DirectLighting } from "../_direct_lighting.ts";
import { Site } from "./surfels.ts";

/** The most mirrors and faces of glass that a ray is followed through. */
const MOST_TURNS = 12;

/** Where there are more lamps than this, a ray's end samples only so many. */
const LAMP_SAMPLES = 2;

const scatter = new Scatter(), axis = new Vec3();

/** Writes the albedo of a BSDF's matt lobes for light from the viewer's side (1) or behind (-1). */
export function mattAlbedo(bsdf: Bsdf, { shading }: Surface, side: 1 | -1, out: Color): Color {
  if (side > 0 && bsdf.evaluateGlossy === undefined) return out.copy(bsdf.albedo);
  bsdf.evaluate(axis.copy(shading).scale(side), scatter);
  const { r, g, b } = out.copy(scatter.weight), glossy = scatter.weight.fill(0);
  bsdf.evaluateGlossy?.(axis, scatter);
  return out.set(Math.max(r - glossy.r, 0), Math.max(g - glossy.g, 0), Math.max(b - glossy.b, 0))
    .scale(Math.PI);
}

/** A site that rays can leave from. */
export class Anchor extends Site {
  /** How far off the surface they must start. */
  error = 0;

  /** Becomes the viewer's side (1) of a surface, or the other (-1). */
  set(surface: Surface, side: number): this {
    this.point.copy(surface.point);
    this.normal.copy(surface.normal).scale(surface.front ? side : -side);
    this.error = surface.error;
    return this;
  }

  /** Starts a ray, which has yet to be given a direction. */
  leave(ray: Ray): Ray {
    ray.origin.copy(this.point).addScaled(this.normal, this.error);
    ray.tMin = 0;
    ray.tMax = Infinity;
    ray.kind = RayKind.diffuse;
    ray.depth = 2;
    return ray;
  }
}

/**
 * Follows rays to the surfaces that scatter them, by way of mirrors and glass: the extended form
 * factors of Sillion and Puech, "A General Two-Pass Method Integrating Specular and Diffuse
 * Reflection", 1989.
 */
export class Exchange {
  /** After `follow`: where the ray ended, and the share of the light there that comes back along it. */
  readonly end = new Anchor();
  readonly weight = new Color();
  /** What it saw of the background and of emitters that are not sampled as lights. */
  readonly glow = new Color();
  /** How far off its first hit was. */
  distance = 0;

  readonly #world: TransportWorld;
  readonly #background: Color;
  readonly #direct: DirectLighting;
  readonly #surface = new Surface();
  readonly #ray = new Ray();
  readonly #scatter = new Scatter();
  readonly #front = new Color();
  readonly #back = new Color();

  /** White paint at `#surface`. */
  readonly #white: Material & Bsdf = {
    albedo: new Color().fill(1),
    specular: false,
    at: () => this.#white,
    sample: () => false,
    evaluate: (toLight, out) =>
      void out.weight.fill(out.pdf = Math.max(this.#surface.shading.dot(toLight), 0) / Math.PI),
  };

  constructor(world: TransportWorld) {
    this.#world = world;
    this.#background = new InfiniteLights(world).background;
    this.#direct = new DirectLighting(world, LAMP_SAMPLES);
  }

  /** Follows a ray from a site, aimed by the cosine with a point of the unit square. */
  gather(from: Anchor, square: UnitSquare, sampler: Sampler): boolean {
    scatterDiffusely(from.normal, square, this.#scatter);
    from.leave(this.#ray).direction.copy(this.#scatter.direction);
    return this.follow(this.#ray, sampler);
  }

  /** False if the ray ends on nothing that scatters. It uses the ray up. */
  follow(ray: Ray, sampler: Sampler): boolean {
    const surface = this.#surface, scatter = this.#scatter, weight = this.weight.fill(1);
    this.glow.fill(0);
    this.distance = Infinity;
    for (let turns = 0; turns < MOST_TURNS; turns++) {
      const material = this.#world.intersect(ray, surface);
      if (material === undefined) {
        this.glow.addProduct(weight, this.#background);
        return false;
      }
      if (turns === 0) this.distance = surface.distance;
      if (material.emission !== undefined && surface.light === undefined) {
        material.emission.radiance(surface, this.#front);
        this.glow.addProduct(weight, this.#front);
      }
      const bsdf = material.at(surface);
      if (!bsdf.specular && !material.transmittance) return this.#land(bsdf, sampler);
      scatter.eta = 1;
      if (!bsdf.sample(sampler, scatter)) return false;
      weight.multiply(scatter.weight);
      if (scatter.kind === RayKind.diffuse) return this.#endOn(1);
      weight.scale(1 / (scatter.eta * scatter.eta));
      surface.spawn(scatter.direction, scatter.kind, ray);
    }
    return false;
  }

  /** Between elements all that a surface reflects counts as matt. A translucent one has two sides. */
  #land(bsdf: Bsdf, sampler: Sampler): boolean {
    const back = mattAlbedo(bsdf, this.#surface, -1, this.#back), behind = back.max();
    if (behind === 0) {
      this.weight.multiply(bsdf.reflectance ?? bsdf.albedo);
      return this.#endOn(1);
    }
    const front = mattAlbedo(bsdf, this.#surface, 1, this.#front),
      chance = behind / (behind + front.max());
    sampler.next();
    const passes = sampler.choice < chance;
    this.weight.multiply(passes ? back : front).scale(1 / (passes ? chance : 1 - chance));
    return this.#endOn(passes ? -1 : 1);
  }

  #endOn(side: number): boolean {
    this.end.set(this.#surface, side);
    return this.weight.max() > 0;
  }

  /** Adds one sample of the radiance that white paint at a site has straight from the lights. */
  addDirect(site: Anchor, sampler: Sampler, sum: Color): void {
    const surface = this.#surface;
    surface.point.copy(site.point);
    surface.toViewer.copy(surface.shading.copy(surface.normal.copy(site.normal)));
    surface.error = site.error;
    surface.front = true;
    surface.bulge = 0;
    this.#direct.near.start(site.leave(this.#ray));
    this.#direct.add(surface, this.#white, this.#white, sampler, sum);
  }
}
