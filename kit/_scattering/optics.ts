/** The directions in which light leaves a surface. All vectors are unit and point away from it. */
import { RayKind, type Sampler, type Scatter, type Vec3 } from "../../core/mod.ts";
import { sampleCosineHemisphere } from "../sampling.ts";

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

/** Picks a direction with density cos θ / π, from the sampler's current numbers. */
export function scatterDiffusely(normal: Vec3, sampler: Sampler, out: Scatter): void {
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

/** Turns a Whitted ray into the result of a `sample` that picks it with the given chance. */
export function asDeltaSample(kind: RayKind, chance: number, out: Scatter): true {
  out.weight.scale(1 / chance);
  out.pdf = 0;
  out.kind = kind;
  return true;
}
