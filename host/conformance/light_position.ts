/**
 * Checks where a light is. `sample` names a place by a direction and a distance, and that must be
 * the place which samples from elsewhere, the photons and `bounds` agree on.
 */
import {
  Bounds,
  Color,
  type Light,
  LightBounds,
  LightSample,
  Ray,
  type Sampler,
  Vec3,
} from "../../core/mod.ts";
import { toDirection } from "./chi_square.ts";
import type { Report } from "./findings.ts";
import { show, showTriple } from "./format.ts";
import { surfaceAt } from "./measures.ts";
import { excess } from "./shape_bounds.ts";
import { distance, step } from "./shape_probe.ts";

export const POSITION_RULES = {
  distance:
    "`distance` is how far the light is along `direction`: a shadow ray that is too short " +
    "misses what stands near the light, and one that is too long finds what stands behind it.",
  bounds: "`bounds` writes a box that holds every point that emits, and a cone that holds every " +
    "direction in which it does.",
};

type Fail = Report<typeof POSITION_RULES>;

const TRIALS = 500, PHOTONS = 4000;
/** The share by which a distance may be off, as when it stops just short of the light. */
const TOLERANCE = 0.002;

/** A sample, and the point that it was taken for. */
interface Arrival extends LightSample {
  readonly point: Vec3;
}

function sampleAt(
  light: Light,
  point: Vec3,
  normal: Vec3,
  sampler: Sampler,
  trial: number,
): Arrival | undefined {
  const sample = new LightSample();
  sampler.start(3, trial);
  const arrives = light.sample!(surfaceAt(point, normal, normal), sampler, sample);
  return arrives && sample.weight.max() > 0 ? Object.assign(sample, { point }) : undefined;
}

/** How far along `a` its line meets that of `b`. Undefined if the two are parallel or skew. */
function triangulate(a: Arrival, b: Arrival): number | undefined {
  const normal = new Vec3().cross(a.direction, b.direction), sine = normal.length();
  const baseline = step(b.point, a.point, -1);
  if (sine < 1e-5 || Math.abs(baseline.dot(normal)) > 1e-9 * sine * baseline.length()) return;
  return baseline.cross(baseline, b.direction).dot(normal) / (sine * sine);
}

/** The box of the points from which photons start. It is empty if there are none. */
function photonOrigins(light: Light, sampler: Sampler): Bounds {
  const box = new Bounds(), ray = new Ray(), flux = new Color();
  for (let trial = 0; light.emit && trial < PHOTONS; trial++) {
    sampler.start(4, trial);
    if (light.emit(sampler, ray, flux)) box.include(...ray.origin.toArray());
  }
  return box;
}

function checkBounds(bounds: LightBounds, arrival: Arrival, fail: Fail): void {
  const { box, axis, cosNormals, cosEmission, twoSided } = bounds, { point, direction } = arrival;
  const source = step(point, direction, arrival.distance), cosine = -axis.dot(direction);
  const from = `Light reaches ${showTriple(point)} from ${showTriple(source)}`;
  if (!(excess(source, box) <= TOLERANCE * arrival.distance)) {
    fail(
      "bounds",
      `${from}, outside the box from ${showTriple(box.min)} to ${showTriple(box.max)}`,
    );
  }
  const angle = Math.acos(Math.max(-1, Math.min(twoSided ? Math.abs(cosine) : cosine, 1)));
  const widest = Math.acos(cosNormals) + Math.acos(cosEmission);
  if (angle <= widest + 1e-6) return;
  const [found, most] = [angle, widest].map((radians) => show(radians * 180 / Math.PI));
  fail("bounds", `${from}, ${found}° off the axis, but the cone ends at ${most}°`);
}

/** Checks samples of a light at points within a ball. */
export function checkPosition(
  light: Light,
  center: Vec3,
  radius: number,
  sampler: Sampler,
  fail: Fail,
): void {
  const origins = photonOrigins(light, sampler), bounds = new LightBounds();
  light.bounds?.(bounds);
  const anywhere = (): Vec3 => {
    sampler.next();
    return step(center, toDirection(sampler.u, sampler.v), radius * sampler.choice);
  };
  for (let trial = 0; trial < TRIALS; trial++) {
    sampler.start(5, trial);
    const points = [anywhere(), anywhere(), anywhere()],
      normal = step(anywhere(), center, -1).normalize();
    // The same numbers pick the same point of most lights, and then the lines to it meet there.
    const [arrival, ...others] = points.map((point) =>
      sampleAt(light, point, normal, sampler, trial)
    );
    if (!arrival) continue;
    const { point, direction, distance: said } = arrival;
    const wrong = (why: string): void =>
      fail(
        "distance",
        `At ${showTriple(point)} it is ${show(said)} along ${showTriple(direction)}, but ${why}`,
      );
    const [first = NaN, second = NaN] = others.map((other) => other && triangulate(arrival, other));
    const meet = Math.abs(first - second) < 1e-6 * Math.abs(first);
    if (meet && Math.abs(said - first) > TOLERANCE * Math.abs(first)) {
      wrong(`the directions from other points meet that one at ${show(first)}`);
    }
    if (light.bounds) checkBounds(bounds, arrival, fail);
    if (said === Infinity) continue;

    const source = step(point, direction, said);
    const isParallel = others.every((other) =>
      other && distance(other.direction, direction) < 1e-9
    );
    if (isParallel || light.escape) {
      // A light that is infinitely far may stop anywhere beyond the scene.
      if (distance(source, center) < 2 * radius) wrong("its rays come from beyond the scene");
    } else if (
      !origins.isEmpty() && excess(source, origins) > TOLERANCE * said + 0.1 * origins.radius()
    ) {
      wrong(`photons start between ${showTriple(origins.min)} and ${showTriple(origins.max)}`);
    }
  }
}
