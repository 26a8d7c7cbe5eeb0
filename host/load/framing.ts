/** Places a camera so that a model fills the picture. */
import { Bounds, type Triple, Vec3 } from "../../core/mod.ts";

/** Lists of points, each as x, y and z. */
export type Outline = readonly Float64Array[];

/** The full vertical angle of view, in degrees: a portrait lens, which distorts little. */
const FOV = 30;

/** The room around the model, as a factor on its size in the picture. */
const MARGIN = 1.1;

const UP = Vec3.of([0, 1, 0]);

export function boundsOf(outline: Outline): Bounds {
  const bounds = new Bounds();
  for (const p of outline) {
    for (let at = 0; at < p.length; at += 3) bounds.include(p[at], p[at + 1], p[at + 2]);
  }
  return bounds;
}

/**
 * The unit direction toward the camera. For a cube it is a three-quarter view, and it swings toward the
 * broad side of anything else: the front of a board, the flank of a car, the top of a terrain.
 */
function sideToSee(bounds: Bounds): Vec3 {
  const least = bounds.radius() / 1000;
  const [x, y, z] = new Vec3().copy(bounds.max).subtract(bounds.min).toArray().map((side) =>
    Math.max(side, least)
  );
  const within = (angle: number, most: number): number => Math.min(Math.max(angle, 0.14), most);
  const azimuth = within(Math.atan(0.6 * (z / x) ** 0.9), 1.1);
  const elevation = within(Math.atan(0.34 * Math.sqrt(Math.min(x, z) / y)), 0.8),
    level = Math.cos(elevation);
  return new Vec3().set(level * Math.sin(azimuth), Math.sin(elevation), level * Math.cos(azimuth));
}

/** The support function: how far the points reach along a direction. */
function reach(outline: Outline, { x, y, z }: Vec3): number {
  let most = -Infinity;
  for (const p of outline) {
    for (let at = 0; at < p.length; at += 3) {
      most = Math.max(most, x * p[at] + y * p[at + 1] + z * p[at + 2]);
    }
  }
  return most;
}

/** The two rings that hold the points however they turn about the vertical through `center`. */
function sweep(outline: Outline, { min, max }: Bounds, center: Vec3): Float64Array {
  let squared = 0;
  for (const p of outline) {
    for (let at = 0; at < p.length; at += 3) {
      squared = Math.max(squared, (p[at] - center.x) ** 2 + (p[at + 2] - center.z) ** 2);
    }
  }
  const radius = Math.sqrt(squared), steps = 64;
  return Float64Array.from(
    Array.from({ length: steps }, (_, i) => {
      const angle = 2 * Math.PI * i / steps;
      const x = center.x + radius * Math.cos(angle), z = center.z + radius * Math.sin(angle);
      return [x, min.y, z, x, max.y, z];
    }).flat(),
  );
}

/**
 * The parameters of a perspective camera, with +y up, whose frustum is slid up against the points
 * from all four sides. If it `turns` about `at`, it holds them all the way round. Undefined for
 * points that are all in one place.
 */
export function frame(
  outline: Outline,
  aspect: number,
  turns: boolean,
): { from: Triple; at: Triple; fov: number } | undefined {
  const bounds = boundsOf(outline), center = bounds.center(new Vec3());
  if (!(bounds.radius() > 0 && bounds.isFinite())) return undefined;
  const back = sideToSee(bounds),
    right = new Vec3().cross(UP, back).normalize();
  const top = new Vec3().cross(back, right), slope = Math.tan(FOV * Math.PI / 360) / MARGIN;
  const points = turns ? [sweep(outline, bounds, center)] : outline;

  const from = new Vec3();
  const depths = ([[right, slope * aspect], [top, slope]] as const).map(([axis, slope]) => {
    const [ahead, behind] = [1, -1].map((sign) =>
      reach(points, new Vec3().addScaled(axis, sign).addScaled(back, slope))
    );
    from.addScaled(axis, (ahead - behind) / 2);
    return (ahead + behind) / (2 * slope);
  });
  // Nothing may be so near that it is beside the camera, as the end of a rod that points at it would.
  from.addScaled(back, Math.max(...depths, reach(points, back) + bounds.radius() / 2));

  // The line of sight is followed to the upright plane through the centre, where a turntable's axis is.
  const level = new Vec3().cross(right, UP);
  const distance = new Vec3().copy(from).subtract(center).dot(level) / back.dot(level);
  return {
    from: from.toArray(),
    at: new Vec3().copy(from).addScaled(back, -distance).toArray(),
    fov: FOV,
  };
}
