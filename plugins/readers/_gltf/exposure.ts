/** An incident light meter. Files have lights of 1 candela and of 50,000, and no exposure. */
import { Vec3 } from "../../../core/mod.ts";
import { sampleTriangle } from "../../../kit/sampling.ts";
import { mapPoint } from "../../../kit/transform.ts";
import type { PunctualLight } from "./lights.ts";
import type { Part } from "./parts.ts";

const READINGS = 2048, MOST_LIGHTS = 256;

/** The share of the lit surface that is exposed below white. Highlights beside a lamp burn out. */
const BELOW_WHITE = 0.9;

/** Steps that spread points evenly over a square: the powers -1 and -2 of the plastic number. */
const STEPS = [0.7548776662466927, 0.5698402909980532];

/** Where the camera is, and which way it looks. */
type Eye = { readonly position: Vec3; readonly forward: Vec3 };

/**
 * The stops, in halves, that show well-lit white paint as white. Each part of the surface counts by
 * its area, or with a camera by its solid angle, so that a vast ground does not outweigh the subject.
 */
export function exposureFor(
  lights: readonly PunctualLight[],
  parts: readonly Part[],
  eye?: Eye,
): number {
  if (lights.length === 0 || parts.length === 0) return 0;
  const metered = lights.slice(0, MOST_LIGHTS),
    readings: { irradiance: number; weight: number }[] = [];
  for (const { point, normal, area } of surfacePoints(parts)) {
    const irradiance = metered.reduce((sum, light) => sum + light.irradiance(point, normal), 0);
    const weight = eye ? area * prominence(point, eye) : area;
    if (irradiance * weight > 0 && irradiance * weight < Infinity) {
      readings.push({ irradiance, weight });
    }
  }
  readings.sort((a, b) => a.irradiance - b.irradiance);
  let below = BELOW_WHITE * readings.reduce((sum, { weight }) => sum + weight, 0);
  const bright = readings.find(({ weight }) => (below -= weight) <= 0)?.irradiance ?? Math.PI;
  return Math.min(Math.max(Math.round(2 * Math.log2(Math.PI / bright)) / 2, -60), 60);
}

/** Falls with the square of the distance, and away from the line of sight. */
function prominence(point: Vec3, { position, forward }: Eye): number {
  const offset = new Vec3().copy(point).subtract(position), distance = offset.length();
  return Math.max(offset.dot(forward) / distance, 0) ** 8 / distance ** 2;
}

/** Points on triangles at even steps through the model, each with its triangle's normal and area. */
function* surfacePoints(
  parts: readonly Part[],
): Iterable<{ point: Vec3; normal: Vec3; area: number }> {
  const total = parts.reduce((sum, { geometry }) => sum + geometry.indices.length / 3, 0);
  let part = 0, before = 0;
  for (let i = 0; i < READINGS; i++) {
    const triangle = Math.floor((i + 0.5) / READINGS * total);
    while (triangle >= before + parts[part].geometry.indices.length / 3) {
      before += parts[part++].geometry.indices.length / 3;
    }
    const { geometry: { positions: p, indices }, matrix } = parts[part];
    const [a, b, c] = [0, 1, 2].map((corner) => {
      const at = 3 * indices[3 * (triangle - before) + corner];
      return mapPoint(matrix, Vec3.of([p[at], p[at + 1], p[at + 2]]), new Vec3());
    });
    const { y, z } = sampleTriangle({ u: i * STEPS[0] % 1, v: i * STEPS[1] % 1 }, new Vec3());
    const normal = new Vec3().cross(b.subtract(a), c.subtract(a)), area = normal.length() / 2;
    yield { point: a.addScaled(b, y).addScaled(c, z), normal: normal.normalize(), area };
  }
}
