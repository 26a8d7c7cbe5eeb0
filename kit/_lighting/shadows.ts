import {
  Color,
  type LightSample,
  Ray,
  RayKind,
  type Sampler,
  Surface,
  type TransportWorld,
  type Vec3,
  type World,
} from "../../core/mod.ts";
import { IndependentSampler } from "../sampling.ts";
import { InteriorStack, passThrough } from "./interior_stack.ts";

/** The ray that `aim` has aimed last. */
export const shadowRay: Ray = new Ray();

/** Shadow rays start from the whole bulge up to this cosine to the face, and from none at twice it. */
const GRAZING = 0.25;

/**
 * Whether the shading normal puts a direction on one side of the surface and the true normal on the
 * other. Light from there would leak through the surface.
 */
export function leaks(surface: Surface, direction: Vec3): boolean {
  const viewerSide = (surface.normal.dot(direction) > 0) === surface.front;
  return viewerSide !== (surface.shading.dot(direction) > 0);
}

/**
 * Aims the shadow ray, and returns false if light from there would leak. At a grazing angle it starts
 * on the smooth surface that a flat face stands for: Hanika, "Hacking the Shadow Terminator", 2021.
 */
export function aim(surface: Surface, { direction, distance }: LightSample): boolean {
  surface.spawn(direction, RayKind.shadow, shadowRay);
  shadowRay.tMax = distance;
  if (!(surface.bulge > 0 && surface.front)) return !leaks(surface, direction);
  const { point: p, normal: n } = surface, cosine = n.dot(direction);
  if (cosine >= 2 * GRAZING || surface.shading.dot(direction) <= 0) {
    return !leaks(surface, direction);
  }
  const bulge = surface.bulge * Math.min(2 - cosine / GRAZING, 1), lift = surface.error + bulge;
  if (distance < Infinity) {
    // It still ends where it did, just short of the light.
    const x = direction.x * distance - n.x * bulge, y = direction.y * distance - n.y * bulge;
    const z = direction.z * distance - n.z * bulge, length = Math.sqrt(x * x + y * y + z * z);
    shadowRay.direction.set(x / length, y / length, z / length);
    shadowRay.tMax = length;
  }
  shadowRay.origin.set(p.x + lift * n.x, p.y + lift * n.y, p.z + lift * n.z);
  return true;
}

/** Whether something stands between a point and the light that was sampled for it. */
export function isShadowed(world: World, surface: Surface, arrival: LightSample): boolean {
  const clear = aim(surface, arrival);
  return world.occluded(shadowRay) || !clear;
}

/** Shadow rays that pass cut-outs, panes and media, and on request solid glass, without bending. */
export class ShadowTester {
  /** Whether the last ray passed solid or rough glass, and so took a path that light does not. */
  approximate = false;
  readonly #world: TransportWorld;
  readonly #near: InteriorStack;
  readonly #far: InteriorStack;
  readonly #surface = new Surface();
  readonly #passed = new Color();
  /** How soon a blocked ray gives up depends on the accelerator, so media get numbers of their own. */
  readonly #sampler = new IndependentSampler();

  /** A tester for one thread's world. */
  constructor(world: TransportWorld) {
    this.#world = world;
    this.#near = new InteriorStack(world);
    this.#far = new InteriorStack(world);
  }

  /**
   * Multiplies `arrival.weight` by the share of it that reaches the surface, and returns false if none
   * does. `stack` holds the solids on the light's side of the surface. Pass `throughGlass` only for a
   * light that the integrator cannot find by refraction too, or it is counted twice.
   */
  transmit(
    surface: Surface,
    arrival: LightSample,
    stack: InteriorStack,
    sampler: Sampler,
    throughGlass: boolean,
  ): boolean {
    const world = this.#world;
    this.approximate = false;
    if (!world.layered) return !isShadowed(world, surface, arrival);
    if (world.nested) {
      sampler.next();
      this.#sampler.start(sampler.u * 2 ** 30 | 0, sampler.v * 2 ** 30 | 0);
    }
    const clear = aim(surface, arrival);
    if (world.occluded(shadowRay, true)) {
      return clear && !world.boundary.opaque && this.#walk(stack, arrival.weight, throughGlass);
    }
    if (world.nested) stack.attenuate(shadowRay, this.#sampler, arrival.weight);
    return clear;
  }

  #walk(stack: InteriorStack, weight: Color, throughGlass: boolean): boolean {
    const near = this.#near.copy(stack), far = this.#far, surface = this.#surface;
    const { boundary } = this.#world, { tMax } = shadowRay, passed = this.#passed;
    while (true) {
      const material = near.advance(shadowRay, this.#sampler, surface, weight, far);
      if (material === undefined) return true;
      const { opacity } = boundary;
      if (material.transmittance !== undefined && (material.thin || throughGlass)) {
        material.transmittance(surface, passed);
        passed.multiply(boundary.filter).scale(opacity);
        this.approximate ||= !material.thin;
        near.copy(far);
      } else passed.fill(0);
      weight.multiply(
        passed.set(passed.r + 1 - opacity, passed.g + 1 - opacity, passed.b + 1 - opacity),
      );
      if (!(weight.max() > 0)) return false;
      passThrough(shadowRay, surface);
      shadowRay.tMax = tMax;
    }
  }
}
