/**
 * Checks that a shape's answers describe one surface. The kit knows no equation for it, so each
 * check asks the same question in two ways.
 */
import { Ray, RayKind, Vec3 } from "../../core/mod.ts";
import { describeRay } from "../render/describe_ray.ts";
import { outcome } from "./shape_protocol.ts";
import type { Fail } from "./shape_rules.ts";
import { distance, GRAZING, rayFrom, step, type Subject, type Touch } from "./shape_subject.ts";
import { show, showTriple } from "./words.ts";

/** The sine of the angle by which a normal may be off. */
const NORMAL_TOLERANCE = 0.02;

export function isSteep(touch: Touch | undefined): touch is Touch {
  return touch !== undefined && Math.abs(touch.cosine) > GRAZING;
}

/** Walks the stretch that the ray found clear, from its far end back. */
function checkClear(subject: Subject, ray: Ray, touch: Touch | undefined, fail: Fail): void {
  const speed = ray.direction.length(), { size } = subject;
  const gap = (1e-3 * size + 100 * (touch?.surface.error ?? 0)) / speed;
  const end = touch ? touch.hit.t - gap : (distance(ray.origin, subject.center) + 3 * size) / speed;
  if (!(end > gap)) return;
  const backward = new Vec3().addScaled(ray.direction, -1);
  const passed = subject.trace(rayFrom(ray.at(end, new Vec3()), backward, 0, end - gap));
  if (!isSteep(passed)) return;
  const t = show(end - passed.hit.t);
  fail("nearest", `${outcome(touch?.hit)}, but the opposite ray finds the surface at t = ${t}`);
}

function checkVariants(subject: Subject, { ray, hit, surface }: Touch, fail: Fail): void {
  const differs = (other?: Touch): boolean => !other || !subject.coincide(surface, other.surface);
  const longer = subject.trace(rayFrom(ray.origin, step(ray.direction, ray.direction, 2)));
  if (differs(longer)) {
    fail("length", `${outcome(hit)}, but with 3 times the direction it ${outcome(longer?.hit)}`);
  }

  // The next hit is the same, whether the range or the origin moves past this one.
  const past = hit.t + (1e-3 * subject.size + 100 * surface.error) / ray.direction.length();
  const next = subject.trace(rayFrom(ray.at(past, new Vec3()), ray.direction));
  const ranged = subject.trace(rayFrom(ray.origin, ray.direction, past));
  if (isSteep(next) && !(ranged && subject.coincide(next.surface, ranged.surface))) {
    const t = show(past + next.hit.t);
    fail(
      "nearest",
      `meets the surface again at t = ${t}, but with tMin = ${past} it ${outcome(ranged?.hit)}`,
    );
  }
}

function checkPlace(subject: Subject, { hit, surface }: Touch, fail: Fail): void {
  const at = `hits at t = ${hit.t}`, { point, normal, error } = surface;
  if (error > 0.01 * subject.size) return fail("error", `${at} with \`error\` ${show(error)}`);
  const visits = [1, -1].map((side) => subject.revisit(surface, side))
    .filter((visit) => visit !== undefined && subject.coincide(surface, visit.surface));
  if (visits.length === 0) {
    const nearest = subject.revisit(surface, 1) ?? subject.revisit(surface, -1);
    const off = nearest ? `ends ${show(distance(point, nearest.surface.point))} from it` : "misses";
    fail("surface", `${at} with \`error\` ${show(error)}, but a short ray at that point ${off}`);
  }
  // The parts of a composite may touch, and then their normals are opposite.
  const flipped = visits.find((visit) => visit!.surface.normal.dot(normal) < 0);
  if (flipped && !subject.shape.parts) {
    const other = showTriple(flipped.surface.normal);
    fail("side", `${at} with normal ${showTriple(normal)}, but from the other side it is ${other}`);
  }
}

function checkNormal(subject: Subject, { ray, hit, surface }: Touch, fail: Fail): void {
  const shift = Math.min(1e-5 * subject.size + 1000 * surface.error, 0.01 * subject.size);
  if (distance(ray.origin, surface.point) < shift / GRAZING) return; // A shift could cross it.
  const sideways = [new Vec3(), new Vec3()] as const;
  new Vec3().copy(ray.direction).normalize().basis(...sideways);
  for (const across of sideways) {
    const [left, right] = [-shift, shift]
      .map((by) => subject.trace(rayFrom(step(ray.origin, across, by), ray.direction)));
    if (!left || !right) continue;
    const chord = step(right.surface.point, left.surface.point, -1).normalize();
    const sine = Math.abs(chord.dot(surface.normal));
    if (sine <= NORMAL_TOLERANCE + 2 * surface.error / shift) continue;
    const degrees = Math.round(Math.asin(Math.min(sine, 1)) * 180 / Math.PI);
    const normal = showTriple(surface.normal);
    fail("normal", `${outcome(hit)} with normal ${normal}, which is ${degrees}° off or more`);
  }
}

function checkSpawned(subject: Subject, { hit, surface }: Touch, fail: Fail): void {
  for (const side of [1, -1]) {
    const direction = step(subject.direction(), surface.normal, 1.1 * side).normalize();
    const spawned = new Ray();
    surface.spawn(direction, RayKind.reflect, spawned);
    const again = subject.intersect(spawned);
    if (!again || again.t > 1e-4 * subject.size + 8 * surface.error) continue;
    // The other face of a thin wall is as near, but faces the other way.
    if (subject.describe(spawned, again).surface.normal.dot(surface.normal) < 0.9) continue;
    fail("acne", `${outcome(hit)}, and from there ${describeRay(spawned)}, ${outcome(again)}`);
  }
}

/** Checks one ray in general position. */
export function checkGeometry(subject: Subject, ray: Ray, fail: Fail): void {
  const touch = subject.trace(ray);
  if (touch && !isSteep(touch)) return;
  checkClear(subject, ray, touch, fail);
  if (!touch) return;
  for (const check of [checkVariants, checkNormal, checkPlace, checkSpawned]) {
    check(subject, touch, fail);
  }
}
