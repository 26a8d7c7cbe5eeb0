/**
 * What materials are made of: reflection and refraction, Fresnel's equations, GGX microfacets,
 * textured inputs, and the parameters that every material has. `raydock/kit/lobes` builds whole
 * BSDFs from these. Directions have unit length and point away from the surface.
 *
 * ```ts
 * import { Vec3 } from "raydock/core";
 *
 * const normal = Vec3.of([0, 0, 1]), bent = new Vec3();
 * refract(Vec3.of([0.6, 0, 0.8]), normal, 1.5, bent);
 * if (Math.abs(bent.x + 0.4) > 1e-12) throw new Error("the sine falls by the index");
 * if (Math.abs(fresnelDielectric(1, 1.5) - 0.04) > 1e-12) throw new Error("glass reflects 4%");
 * ```
 *
 * @module
 */
import { RayKind, type Scatter, type Vec3 } from "../core/mod.ts";
import { sampleCosineHemisphere, type UnitSquare } from "./sampling.ts";

export * from "./_scattering/common.ts";
export { Ggx } from "./_scattering/ggx.ts";
export { NormalMap } from "./_scattering/shading_normals.ts";

/** Writes the mirror image of `incoming` about `normal`. */
export function reflect(incoming: Vec3, normal: Vec3, out: Vec3): Vec3 {
  const { x, y, z } = normal, twice = 2 * normal.dot(incoming);
  return out.set(twice * x - incoming.x, twice * y - incoming.y, twice * z - incoming.z);
}

/**
 * Bends `incoming` by Snell's law, where `eta` is the far side's index of refraction over the near
 * side's. False if the reflection is total.
 */
export function refract(incoming: Vec3, normal: Vec3, eta: number, out: Vec3): boolean {
  const cosNear = normal.dot(incoming);
  const cosFarSquared = 1 - (1 - cosNear * cosNear) / (eta * eta);
  if (cosFarSquared <= 0) return false;
  out.copy(normal).scale(cosNear / eta - Math.sqrt(cosFarSquared)).addScaled(incoming, -1 / eta);
  return true;
}

/** The share of unpolarised light that a smooth boundary reflects, by Fresnel's equations. */
export function fresnelDielectric(cosNear: number, eta: number): number {
  const cosFarSquared = 1 - (1 - cosNear * cosNear) / (eta * eta);
  if (cosFarSquared <= 0) return 1;
  const cosFar = Math.sqrt(cosFarSquared);
  const across = (cosNear - eta * cosFar) / (cosNear + eta * cosFar);
  const along = (eta * cosNear - cosFar) / (eta * cosNear + cosFar);
  return (across * across + along * along) / 2;
}

/** The same for a conductor, whose complex index of refraction is `eta` + i `k`. */
export function fresnelConductor(cosine: number, eta: number, k: number): number {
  const cosSquared = cosine * cosine, sinSquared = 1 - cosSquared;
  // The root a + ib of (eta + ik)² - sin²θ is the index times the cosine in the metal.
  const real = eta * eta - k * k - sinSquared;
  const norm = Math.sqrt(real * real + 4 * eta * eta * k * k);
  const cross = cosine * Math.sqrt(2 * Math.max(norm + real, 0));
  const across = (norm + cosSquared - cross) / (norm + cosSquared + cross);
  const sum = norm * cosSquared + sinSquared * sinSquared;
  return across * (1 + (sum - cross * sinSquared) / (sum + cross * sinSquared)) / 2;
}

/** How far Schlick's approximation has risen from the head-on reflectance: (1 - cos θ)⁵. */
export function schlickWeight(cosine: number): number {
  const rest = Math.max(1 - cosine, 0), squared = rest * rest;
  return squared * squared * rest;
}

/** Picks a direction with density cos θ / π, from the sampler's current numbers. */
export function scatterDiffusely(normal: Vec3, sampler: UnitSquare, out: Scatter): void {
  sampleCosineHemisphere(sampler, normal, out.direction);
  out.kind = RayKind.diffuse;
}

/** Records that no light scatters in some direction. */
export function scatterNothing(out: Scatter): void {
  out.weight.fill(0);
  out.pdf = 0;
}

/** Turns the result of `evaluate` into that of `sample`. False if the direction has no density. */
export function divideByPdf(out: Scatter): boolean {
  if (!(out.pdf > 0)) return false;
  out.weight.scale(1 / out.pdf);
  return true;
}

/** Turns a mirror-like ray, a Dirac delta, into a `sample` that picks it with the given chance. */
export function asDeltaSample(kind: RayKind, chance: number, out: Scatter): true {
  out.weight.scale(1 / chance);
  out.pdf = 0;
  out.kind = kind;
  return true;
}
