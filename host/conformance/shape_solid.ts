/** Checks of `crossings`. A solid is all of a shape's primitives together. */
import { Crossings, type Hit, Ray } from "../../core/mod.ts";
import { isSteep } from "./shape_geometry.ts";
import { outcome } from "./shape_protocol.ts";
import type { Fail } from "./shape_rules.ts";
import { distance, rayFrom, type ShapeProbe } from "./shape_probe.ts";
import { show } from "./format.ts";

/** The crossings that count, in order. NaN is kept, so that it shows. */
function crossingsOf({ shape, primitives }: ShapeProbe, ray: Ray): Hit[] {
  const found = new Crossings();
  for (const primitive of primitives) {
    const first = found.length;
    shape.crossings!(primitive, new Ray().copy(ray), found);
    for (let i = first; i < found.length; i++) found.hits[i].primitive = primitive;
  }
  return found.hits.slice(0, found.length).filter(({ t }) => !(t <= ray.tMin))
    .sort((a, b) => a.t - b.t);
}

/** Not 0 if the ray starts within a solid whose parts may overlap, and which marks its crossings. */
function windingOf(crossings: readonly Hit[]): number {
  return crossings.reduce((sum, { winding }) => sum + winding, 0);
}

function listed(crossings: readonly Hit[]): string {
  return crossings.length
    ? `crossings at ${crossings.map(({ t }) => t).join(", ")}`
    : "no crossing";
}

/** Checks what holds for every ray, even one through an edge. */
export function checkParity(solid: ShapeProbe, ray: Ray, fail: Fail): void {
  const all = crossingsOf(solid, ray);
  const outside = solid.box.isFinite() && distance(ray.origin, solid.center) > 1.01 * solid.size;
  if (
    all.some(({ t }) => Number.isNaN(t)) ||
    (outside && (all.length % 2 === 1 || windingOf(all) !== 0))
  ) {
    fail("parity", `has ${listed(all)}`);
  }
  const tMax = (all[0]?.t ?? 2) / 2;
  const short = crossingsOf(solid, rayFrom(ray.origin, ray.direction, 0, tMax));
  if (listed(short) !== listed(all)) {
    fail("parity", `has ${listed(all)}, but with tMax = ${tMax} it has ${listed(short)}`);
  }
}

/** Checks the crossings of a ray in general position against its hit and their own normals. */
export function checkAlternation(solid: ShapeProbe, ray: Ray, fail: Fail): void {
  const all = crossingsOf(solid, ray);
  const intersections = all.filter(({ t }) => t < Infinity).map((hit) => solid.describe(ray, hit));
  // From inside, the ray may first meet a part of a composite that lies within another.
  const hidden = windingOf(all) !== 0 || (solid.shape.parts && all.length % 2 === 1);
  const nearest = solid.trace(ray), first = intersections.at(0);
  const agree = nearest && first && solid.coincide(nearest.surface, first.surface);
  if (!agree && !hidden && (isSteep(nearest) || isSteep(first))) {
    return fail("crossings", `${outcome(nearest?.hit)}, but has ${listed(all)}`);
  }
  intersections.forEach((found, index) => {
    const { winding } = found.hit, leaves = winding ? winding < 0 : (all.length - index) % 2 === 1;
    if (!isSteep(found) || found.cosine > 0 === leaves) return;
    const [does, says] = leaves ? ["leaves", "enters"] : ["enters", "leaves"];
    const verdict = `so at ${show(found.hit.t)} it ${does}, but by the normal there it ${says}`;
    fail("crossings", `has ${listed(all)}, ${verdict}`);
  });
}
