/** How a surface of formulas is cut into pieces: their rounding noise, and where intervals fail. */
import { Vec3 } from "../../../core/mod.ts";
import { Defined } from "../_formula/mod.ts";
import type { Cutting } from "../_patches/pieces.ts";
import { Region } from "../_patches/region.ts";
import { type FormulaSurface, SAMPLED } from "./formula_surface.ts";

/** The typical noise is the median at this many places. */
const TRIALS = 64;

/** The size of the box that the surface fills over one step of rounding in u and v, or else 0. */
function noiseAt(surface: FormulaSurface, u: number, v: number): number {
  const { domain: { u0, u1, v0, v1 }, box: { min, max } } = surface;
  const du = Math.max(-u0, u1) * 2 ** -51, dv = Math.max(-v0, v1) * 2 ** -51;
  surface.noise = 0;
  const defined = surface.encloseBox(new Region().set(u - du, u + du, v - dv, v + dv));
  const width = new Vec3().copy(max).subtract(min).norm1() + max.norm1() * 2 ** -51;
  return defined === Defined.everywhere && width < Infinity ? width : 0;
}

/** A floor for pieces whose middle is undefined, or happens to be exact. */
function typicalNoise(surface: FormulaSurface): number {
  const { u0, u1, v0, v1 } = surface.domain, found: number[] = [];
  for (let trial = 0.5; trial < TRIALS; trial++) {
    const u = u0 + (u1 - u0) * trial / TRIALS, v = v0 + (v1 - v0) * (trial * 0.618034 % 1);
    found.push(noiseAt(surface, u, v));
  }
  const known = found.filter((noise) => noise > 0).sort((a, b) => a - b);
  return known[known.length >> 1] ?? 0;
}

function radiusOver(surface: FormulaSurface, region: Region): number {
  return surface.encloseBox(region) === Defined.nowhere ? 0 : surface.box.radius();
}

/**
 * Whether the surface stays within `reach` of a point all the way to where its intervals are at
 * their worst. It does at a removable singularity, and not at a pole or a spike.
 */
function staysNear(surface: FormulaSurface, start: Region, center: Vec3, reach: number): boolean {
  const region = new Region().copy(start), other = new Region(), point = new Vec3();
  for (let step = 0; step < 40; step++) {
    region.halve(step % 2 === 0, other);
    if (radiusOver(surface, other) > radiusOver(surface, region)) region.copy(other);
    surface.pointAt({ u: (region.u0 + region.u1) / 2, v: (region.v0 + region.v1) / 2 }, point);
    if (point.subtract(center).length() > reach) return false;
  }
  return true;
}

/** Encloses a region by samples, if its intervals are far wider than the surface is. */
function sampleIfBounded(surface: FormulaSurface, region: Region): void {
  const { chart, box } = surface, claimed = box.radius();
  surface.chart = SAMPLED;
  const radius = surface.enclose(region) ? box.radius() : Infinity;
  if (claimed > 4 * radius && staysNear(surface, region, box.center(new Vec3()), radius)) {
    surface.noise = Math.max(surface.noise, radius * 2 ** -32);
  } else surface.chart = chart;
  surface.enclose(region);
}

export function cuttingOf(surface: FormulaSurface): Cutting {
  const typical = typicalNoise(surface);
  return {
    charts: 1,
    depth: 14,
    prepare({ u0, u1, v0, v1 }): void {
      surface.noise = Math.max(typical, noiseAt(surface, (u0 + u1) / 2, (v0 + v1) / 2));
    },
    giveUp: (region) => sampleIfBounded(surface, region),
  };
}
