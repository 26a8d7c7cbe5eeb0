import type { Surface, Vec3 } from "../../../core/mod.ts";

/**
 * The curve that a surface of revolution turns about the z axis: radius² = q0 + 2 q1 z + q2 z².
 * Its narrowest or widest place lies at z = 0 or outside its range.
 */
export interface Profile {
  readonly q0: number;
  readonly q1: number;
  readonly q2: number;
  readonly zMin: number;
  readonly zMax: number;
  /**
   * For a curve that meets the axis smoothly at `zMin`, a height well below to cut the quadric at.
   * A cut at the pole itself would, by rounding, leave a hole.
   */
  readonly floor?: number;
  /** The same at `zMax`. */
  readonly ceiling?: number;
  /** The wall's area for each radian of turn, if `heightOf` is there too. */
  readonly area?: number;

  /** The z below which lies a given share of the wall's area. */
  heightOf?(share: number): number;

  /** Sets `v` and `dpdv` at a point of the wall. By default, v grows in step with z. */
  map?(point: Vec3, out: Surface): void;
}

/** The distance from the axis at height z. */
export function radiusAt({ q0, q1, q2 }: Profile, z: number): number {
  return Math.sqrt(Math.max(0, q0 + (2 * q1 + q2 * z) * z));
}

/** Sets `v`, which runs from 0 at `zMin` to 1 at `zMax`, and `dpdv`. */
export function mapByHeight(profile: Profile, { x, y, z }: Vec3, out: Surface): void {
  const height = profile.zMax - profile.zMin, squared = x * x + y * y;
  const flare = squared > 0 ? (profile.q1 + profile.q2 * z) / squared : 0;
  out.v = (z - profile.zMin) / height;
  out.dpdv.set(x * flare, y * flare, 1).scale(height);
}

/** Lays the unit square of (u, v) over a disk about the z axis, upright as seen from +z or −z. */
export function mapDisk(radius: number, { x, y }: Vec3, out: Surface, side: 1 | -1 = 1): void {
  out.u = radius > 0 ? 0.5 + side * x / (2 * radius) : 0.5;
  out.v = radius > 0 ? 0.5 + y / (2 * radius) : 0.5;
  out.dpdu.set(2 * side * radius, 0, 0);
  out.dpdv.set(0, 2 * radius, 0);
}
