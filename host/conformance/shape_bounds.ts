/**
 * Checks that `bounds` is not a little too small. Random rays seldom find the tip that sticks out, so
 * this climbs to the extreme points of a primitive, as a stochastic search.
 */
import { Bounds, triangleBounds, Vec3 } from "../../core/mod.ts";
import { showTriple } from "./format.ts";
import { type Intersection, rayFrom, type ShapeProbe, step } from "./shape_probe.ts";
import type { Fail } from "./shape_rules.ts";

const STARTS = 30, STEPS = 60;

type Axis = "x" | "y" | "z";

/** How far a point lies outside a box. It is negative within. */
export function excess({ x, y, z }: Vec3, { min, max }: Bounds): number {
  return Math.max(min.x - x, x - max.x, min.y - y, y - max.y, min.z - z, z - max.z);
}

/** The hit that lies farthest along an axis. Each step tries a level line a little beyond the best. */
function climb(probe: ShapeProbe, start: Intersection, axis: Axis, sign: number): Intersection {
  let best = start, stride = probe.size / 2;
  for (let i = 0; i < STEPS; i++) {
    const target = step(best.surface.point, probe.direction(), stride * probe.random());
    target[axis] = best.surface.point[axis] + sign * stride * probe.random() ** 3;
    const direction = Object.assign(probe.direction(), { [axis]: 0 }).normalize();
    const found = probe.trace(rayFrom(step(target, direction, -3 * probe.size), direction));
    stride = found ? Math.min(1.5 * stride, probe.size) : 0.8 * stride;
    best = found ?? best;
  }
  return best;
}

/** Checks the box of one primitive. */
export function checkExtremes(probe: ShapeProbe, fail: Fail): void {
  const { shape: { triangles }, primitives: [primitive], box } = probe;
  const outside = (point: Vec3, error: number): void => {
    if (!(excess(point, box) > probe.slack + error)) return;
    const corners = `from ${showTriple(box.min)} to ${showTriple(box.max)}`;
    fail("box", `Primitive ${primitive} reaches ${showTriple(point)}, outside its box ${corners}`);
  };
  if (triangles) {
    const exact = new Bounds();
    triangleBounds(triangles, primitive, exact);
    return [exact.min, exact.max].forEach((corner) => outside(corner, 0));
  }
  let start: Intersection | undefined;
  for (let i = 0; i < STARTS && !start; i++) start = probe.trace(probe.anyRay());
  if (!start || !box.isFinite()) return;
  for (const axis of ["x", "y", "z"] as const) {
    for (const sign of [-1, 1]) {
      const { ray, hit, surface } = climb(probe, start, axis, sign);
      outside(ray.at(hit.t, new Vec3()), surface.error);
    }
  }
}
