/**
 * The feature buffers: albedo, normal and depth. They take rays of their own, so they are the same
 * under any integrator, and asking for them changes no bit of the colour.
 */
import {
  type Bsdf,
  type Channels,
  Color,
  type Light,
  LightSample,
  Ray,
  RayKind,
  Scatter,
  Surface,
  type TransportWorld,
  Vec3,
} from "../../core/mod.ts";
import type { EyeRays } from "./eye_rays.ts";
import type { SobolSampler } from "./sampler.ts";
import { isSkipped, type Region } from "./tile_grid.ts";

/** A ray is followed through so many mirrors and faces of glass. */
const MOST_BOUNCES = 10;
/** Of the two rays that leave glass, one with less than this share of the sample is dropped. */
const LEAST_SHARE = 0.015;

/** A ray of the specular tree that is still to be traced. */
class Branch {
  readonly ray = new Ray();
  /** The factor on the albedo that it finds. */
  readonly tint = new Color();
  /** Its part of the sample's normal. */
  share = 1;
}

function brightness({ r, g, b }: Color): number {
  return r + g + b;
}

/** NaN counts as 0. */
function saturate(value: number): number {
  return value > 0 ? Math.min(value, 1) : 0;
}

/** Finds what the samples of pixels see, on one thread. */
export class FeatureRenderer {
  readonly #world: TransportWorld;
  readonly #eyeRays: EyeRays;
  readonly #sampler: SobolSampler;
  readonly #transparent: boolean;
  readonly #environment: readonly Light[];
  /** A depth-first walk holds at most one waiting branch for each bounce. */
  readonly #stack = Array.from({ length: MOST_BOUNCES + 2 }, () => new Branch());
  readonly #surface = new Surface();
  readonly #reflected = new Scatter();
  readonly #refracted = new Scatter();
  readonly #escape = new LightSample();
  readonly #color = new Color();
  readonly #albedo = new Color();
  readonly #normal = new Vec3();
  #branch = new Branch();
  #depth = Infinity;
  #branches = 0;

  /** In a `transparent` picture the background has no albedo, as it has no colour. */
  constructor(world: TransportWorld, eyeRays: EyeRays, sampler: SobolSampler, transparent = false) {
    this.#transparent = transparent;
    this.#world = world;
    this.#eyeRays = eyeRays;
    this.#sampler = sampler;
    this.#environment = world.lights.filter((light) => light.escape);
  }

  /** Writes one row of the region to those of the three planes that are there. */
  renderRow(region: Region, row: number, { albedo, normal, depth }: Channels): void {
    const { left, top, width, first, count, step = 1 } = region, share = 1 / count;
    const y = (top + row) * step + (step >> 1), a = this.#albedo, n = this.#normal;
    for (let column = 0; column < width; column++) {
      if (isSkipped(region, column, row)) continue;
      a.fill(0), n.set(0, 0, 0), this.#depth = Infinity;
      for (let index = first; index < first + count; index++) {
        this.#sample((left + column) * step + (step >> 1), y, index);
      }
      a.scale(share), n.scale(share);
      const pixel = row * width + column, at = 3 * pixel;
      if (albedo) albedo[at] = a.r, albedo[at + 1] = a.g, albedo[at + 2] = a.b;
      if (normal) normal[at] = n.x, normal[at + 1] = n.y, normal[at + 2] = n.z;
      if (depth) depth[pixel] = this.#depth;
    }
  }

  #sample(x: number, y: number, index: number): void {
    const eye = this.#stack[0];
    this.#eyeRays.generate(x, y, index, this.#sampler, eye.ray);
    eye.tint.fill(1), eye.share = 1;
    for (this.#branches = 1; this.#branches > 0;) {
      const spare = this.#branch;
      this.#branch = this.#stack[--this.#branches];
      this.#stack[this.#branches] = spare;
      this.#trace();
    }
  }

  #trace(): void {
    const surface = this.#surface, { ray } = this.#branch;
    const material = this.#world.intersect(ray, surface), { depth } = ray;
    if (!material && depth === 1 && this.#transparent) return;
    if (!material) return this.#addBackground(ray.direction);
    if (depth === 1) this.#depth = Math.min(this.#depth, surface.distance);

    const bsdf = material.at(surface), color = this.#color.fill(0);
    material.emission?.radiance(surface, color);
    if (!(bsdf.specular && depth <= MOST_BOUNCES && this.#follow(bsdf))) {
      color.add(bsdf.reflectance ?? bsdf.albedo);
      if (surface.shading.norm1() < 2) this.#normal.addScaled(surface.shading, this.#branch.share);
    }
    this.#addAlbedo(color);
  }

  /** Follows both Fresnel branches, because a random choice would put noise in the features. */
  #follow(bsdf: Bsdf): boolean {
    const reflected = this.#reflected, refracted = this.#refracted;
    if (!bsdf.reflection && !bsdf.refraction) {
      return bsdf.sample(this.#sampler, reflected) && this.#push(reflected, RayKind.reflect, 1);
    }
    const mirrored = bsdf.reflection?.(reflected) ? brightness(reflected.weight) : 0;
    const passed = bsdf.refraction?.(refracted) ? brightness(refracted.weight) : 0;
    const total = mirrored + passed;
    if (!(total > 0)) return false;
    if (Math.min(mirrored, passed) * this.#branch.share < LEAST_SHARE * total) {
      const mirrors = mirrored > passed, kept = mirrors ? reflected : refracted;
      kept.weight.scale(total / Math.max(mirrored, passed));
      return this.#push(kept, mirrors ? RayKind.reflect : RayKind.refract, 1);
    }
    this.#push(reflected, RayKind.reflect, mirrored / total);
    return this.#push(refracted, RayKind.refract, passed / total);
  }

  #push(scatter: Scatter, kind: RayKind, share: number): true {
    const branch = this.#stack[this.#branches++];
    this.#surface.spawn(scatter.direction, kind, branch.ray);
    this.#world.focus(this.#branch.ray, scatter, branch.ray);
    branch.tint.copy(this.#branch.tint).multiply(scatter.weight);
    branch.share = this.#branch.share * share;
    return true;
  }

  #addBackground(direction: Vec3): void {
    const lights = this.#environment, color = this.#color.fill(0);
    if (lights.length === 0) color.copy(this.#world.background);
    for (let i = 0; i < lights.length; i++) {
      lights[i].escape!(direction, this.#escape);
      color.add(this.#escape.weight);
    }
    this.#addAlbedo(color);
  }

  #addAlbedo({ r, g, b }: Color): void {
    const sum = this.#albedo, tint = this.#branch.tint;
    sum.r += saturate(tint.r * r);
    sum.g += saturate(tint.g * g);
    sum.b += saturate(tint.b * b);
  }
}
