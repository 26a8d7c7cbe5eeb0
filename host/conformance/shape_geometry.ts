/**
 * Checks that a shape's answers describe one surface. The suite knows no equation for it, so each
 * check asks the same question in two ways.
 */
import { Ray, RayKind, type Surface, Vec3 } from "../../core/mod.ts";
import { describeRay } from "../render/describe_ray.ts";
import { outcome } from "./shape_protocol.ts";
import type { Fail } from "./shape_rules.ts";
import {
  distance,
  GRAZING,
  type Intersection,
  rayFrom,
  type ShapeProbe,
  step,
} from "./shape_probe.ts";
import { show, showTriple } from "./format.ts";

/** The sine of the angle by which a normal may be off. */
const NORMAL_TOLERANCE = 0.02;
/** The share by which `dpdu` and `dpdv` may miss a neighbouring hit. */
const TANGENT_TOLERANCE = 0.02;

export function isSteep(found: Intersection | undefined): found is Intersection {
  return found !== undefined && Math.abs(found.cosine) > GRAZING;
}

/** Walks the stretch that the ray found clear, from its far end back. */
function checkClear(
  probe: ShapeProbe,
  ray: Ray,
  found: Intersection | undefined,
  fail: Fail,
): void {
  const speed = ray.direction.length(), { size } = probe;
  const gap = (1e-3 * size + 100 * (found?.surface.error ?? 0)) / speed;
  const end = found ? found.hit.t - gap : (distance(ray.origin, probe.center) + 3 * size) / speed;
  if (!(end > gap)) return;
  const backward = new Vec3().addScaled(ray.direction, -1);
  const passed = probe.trace(rayFrom(ray.at(end, new Vec3()), backward, 0, end - gap));
  if (!isSteep(passed)) return;
  const t = show(end - passed.hit.t);
  fail("nearest", `${outcome(found?.hit)}, but the opposite ray finds the surface at t = ${t}`);
}

function checkVariants(probe: ShapeProbe, { ray, hit, surface }: Intersection, fail: Fail): void {
  const differs = (other?: Intersection): boolean =>
    !other || !probe.coincide(surface, other.surface);
  const longer = probe.trace(rayFrom(ray.origin, step(ray.direction, ray.direction, 2)));
  if (differs(longer)) {
    fail("length", `${outcome(hit)}, but with 3 times the direction it ${outcome(longer?.hit)}`);
  }

  // The next hit is the same, whether the range or the origin moves past this one.
  const past = hit.t + (1e-3 * probe.size + 100 * surface.error) / ray.direction.length();
  const next = probe.trace(rayFrom(ray.at(past, new Vec3()), ray.direction));
  const ranged = probe.trace(rayFrom(ray.origin, ray.direction, past));
  if (isSteep(next) && !(ranged && probe.coincide(next.surface, ranged.surface))) {
    const t = show(past + next.hit.t);
    fail(
      "nearest",
      `meets the surface again at t = ${t}, but with tMin = ${past} it ${outcome(ranged?.hit)}`,
    );
  }
}

function checkPlace(probe: ShapeProbe, { hit, surface }: Intersection, fail: Fail): void {
  const at = `hits at t = ${hit.t}`, { point, normal, error } = surface;
  if (error > 0.01 * probe.size) return fail("error", `${at} with \`error\` ${show(error)}`);
  const visits = [1, -1].map((side) => probe.revisit(surface, side))
    .filter((visit) => visit !== undefined && probe.coincide(surface, visit.surface));
  if (visits.length === 0) {
    const nearest = probe.revisit(surface, 1) ?? probe.revisit(surface, -1);
    const off = nearest ? `ends ${show(distance(point, nearest.surface.point))} from it` : "misses";
    fail("surface", `${at} with \`error\` ${show(error)}, but a short ray at that point ${off}`);
  }
  // The parts of a composite may touch, and then their normals are opposite.
  const flipped = visits.find((visit) => visit!.surface.normal.dot(normal) < 0);
  if (flipped && !probe.shape.parts) {
    const other = showTriple(flipped.surface.normal);
    fail("side", `${at} with normal ${showTriple(normal)}, but from the other side it is ${other}`);
  }
}

/** Steps from one hit to its neighbour by the derivatives. */
function checkTangents(
  { hit, surface }: Intersection,
  from: Surface,
  to: Surface,
  fail: Fail,
): void {
  const { dpdu, dpdv } = surface, du = to.u - from.u, dv = to.v - from.v;
  if (dpdu.norm1() + dpdv.norm1() === 0) return;
  const moved = step(to.point, from.point, -1),
    foreseen = new Vec3().addScaled(dpdu, du).addScaled(dpdv, dv);
  const allowed = TANGENT_TOLERANCE * moved.length() + 4 * (from.error + to.error);
  if (distance(moved, foreseen) <= allowed) return;
  const given = `\`dpdu\` ${showTriple(dpdu)} and \`dpdv\` ${showTriple(dpdv)}`;
  const change = `u and v change by ${show(du, dv)} as the point moves by ${showTriple(moved)}`;
  fail("tangents", `${outcome(hit)} with ${given}, but there ${change}`);
}

/** Compares the normal and the tangents with the hits of rays to either side. */
function checkNeighbours(probe: ShapeProbe, found: Intersection, fail: Fail): void {
  const { ray, hit, surface } = found;
  const shift = Math.min(1e-5 * probe.size + 1000 * surface.error, 0.01 * probe.size);
  if (distance(ray.origin, surface.point) < shift / GRAZING) return; // A shift could cross it.
  const sideways = [new Vec3(), new Vec3()] as const;
  new Vec3().copy(ray.direction).normalize().basis(...sideways);
  for (const across of sideways) {
    const [left, right] = [-shift, shift]
      .map((by) => probe.trace(rayFrom(step(ray.origin, across, by), ray.direction)));
    if (!left || !right) continue;
    // Neighbours that meet the surface from opposite sides started on opposite sides of it.
    if (left.surface.normal.dot(ray.direction) * right.surface.normal.dot(ray.direction) < 0) {
      continue;
    }
    checkTangents(found, left.surface, right.surface, fail);
    const chord = step(right.surface.point, left.surface.point, -1).normalize();
    const sine = Math.abs(chord.dot(surface.normal));
    if (sine <= NORMAL_TOLERANCE + 2 * surface.error / shift) continue;
    const degrees = Math.round(Math.asin(Math.min(sine, 1)) * 180 / Math.PI);
    const normal = showTriple(surface.normal);
    fail("normal", `${outcome(hit)} with normal ${normal}, which is ${degrees}° off or more`);
  }
}

function checkSpawned(probe: ShapeProbe, { hit, surface }: Intersection, fail: Fail): void {
  for (const side of [1, -1]) {
    const direction = step(probe.direction(), surface.normal, 1.1 * side).normalize();
    const spawned = new Ray();
    surface.spawn(direction, RayKind.reflect, spawned);
    const again = probe.intersect(spawned);
    if (!again || again.t > 1e-4 * probe.size + 8 * surface.error) continue;
    // The other face of a thin wall is as near, but faces the other way.
    if (probe.describe(spawned, again).surface.normal.dot(surface.normal) < 0.9) continue;
    fail("acne", `${outcome(hit)}, and from there ${describeRay(spawned)}, ${outcome(again)}`);
  }
}

/** Checks one ray in general position. */
export function checkGeometry(probe: ShapeProbe, ray: Ray, fail: Fail): void {
  const found = probe.trace(ray);
  if (found && !isSteep(found)) return;
  checkClear(probe, ray, found, fail);
  if (!found) return;
  for (const check of [checkVariants, checkNeighbours, checkPlace, checkSpawned]) {
    check(probe, found, fail);
  }
}
