/**
 * The directions of multiple scattering. On smooth facets it hugs the horizon, and on rough ones it
 * is matt, so the density runs from uniform to the cosine's as the roughness rises.
 */
import type { Vec3 } from "../../core/mod.ts";
import { aroundAxis, type UnitSquare } from "../sampling.ts";
import type { Ggx } from "../scattering.ts";

/** Picks a direction above the surface. */
export function sampleBroad(square: UnitSquare, { alpha, normal }: Ggx, out: Vec3): Vec3 {
  const slope = Math.sqrt(alpha), flat = 1 - slope, u = 1 - square.u;
  out.z = 2 * u / (flat + Math.sqrt(flat * flat + 4 * slope * u));
  return aroundAxis(square, normal, out);
}

/** Its density, or that of its mirror image below the surface. */
export function broadPdf(direction: Vec3, { alpha, normal }: Ggx): number {
  return (1 + Math.sqrt(alpha) * (2 * Math.abs(normal.dot(direction)) - 1)) / (2 * Math.PI);
}
