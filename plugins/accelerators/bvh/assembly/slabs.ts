/**
 * The ray against four boxes at once, in float32. The test may pass a box that the ray misses, but
 * never fails one that it meets. Its roundings add up to under 2^-21 of the plane's and the origin's
 * coordinates, with a fused multiply-add or without: the builder pads planes by that much, and the
 * origin is padded here.
 */
import { ANCHOR, DIRECTION, ORIGIN, PRIVATE, THICKNESS } from "../layout.ts";

/** Vectors of x, y and z. A plane p is entered at p · RECIPROCAL + ENTRY, and left at … + EXIT. */
export const RECIPROCAL = PRIVATE + 12;
export const ENTRY = RECIPROCAL + 16;
export const EXIT = ENTRY + 16;
/** Distances to boxes are t times this power of two. */
const STEP = PRIVATE + 4;

export const ROUNDING = 4.76837158203125e-7; // 2^-21
/** The least slope, 2^-66, keeps reciprocals finite. THICKNESS covers how far that bends the ray. */
export const LEAST_SLOPE: f32 = 1.3552527156068805e-20;

function toFloats(x: f64, y: f64, z: f64): v128 {
  const xy = f32x4.demote_f64x2_zero(f64x2(x, y)), zz = f32x4.demote_f64x2_zero(f64x2.splat(z));
  return v128.shuffle<f32>(xy, zz, 0, 1, 4, 5);
}

/** Works out all that the box test needs of the frame's ray. */
export function prepareSlabs(frame: usize): void {
  let dx = load<f64>(frame, DIRECTION), dy = load<f64>(frame, DIRECTION + 8);
  let dz = load<f64>(frame, DIRECTION + 16), step = 1.0;
  const length = abs(dx) + abs(dy) + abs(dz);
  if (length < 1.0 / 64 || length > 64) {
    // A transform has stretched the direction. Dividing by its power of two is exact.
    step = reinterpret<f64>(reinterpret<i64>(length) & 0x7ff0000000000000);
    dx /= step, dy /= step, dz /= step;
  }
  const direction = toFloats(dx, dy, dz), size = f32x4.abs(direction);
  const slowness = f32x4.div(f32x4.splat(1), i32x4.max_s(size, f32x4.splat(LEAST_SLOPE)));
  const reciprocal = v128.or(slowness, v128.xor(direction, size));

  const ox = load<f64>(frame, ORIGIN) - load<f64>(frame, ANCHOR);
  const oy = load<f64>(frame, ORIGIN + 8) - load<f64>(frame, ANCHOR + 8);
  const oz = load<f64>(frame, ORIGIN + 16) - load<f64>(frame, ANCHOR + 16);
  const pad = f32((abs(ox) + abs(oy) + abs(oz)) * ROUNDING + load<f64>(frame, THICKNESS));
  const slack = f32x4.mul(f32x4.splat(pad), slowness);
  const offset = f32x4.mul(toFloats(ox, oy, oz), reciprocal);
  v128.store(frame, reciprocal, RECIPROCAL);
  v128.store(frame, f32x4.sub(f32x4.neg(slack), offset), ENTRY);
  v128.store(frame, f32x4.sub(slack, offset), EXIT);
  store<f64>(frame, step, STEP);
}

/** A value of t as a distance to boxes, in all lanes. */
export function toDistance(frame: usize, t: f64): v128 {
  return f32x4.splat(f32(t * load<f64>(frame, STEP)));
}

/** The distances to four planes of one axis. */
export function distances(planes: usize, reciprocal: v128, offset: v128): v128 {
  return f32x4.relaxed_madd(v128.load(planes), reciprocal, offset);
}

/** Floats that are not negative sort as their bits do, and integer lanes are the quicker. */
export function latest(a: v128, b: v128, c: v128, d: v128): v128 {
  return i32x4.max_s(i32x4.max_s(a, b), i32x4.max_s(c, d));
}

export function earliest(a: v128, b: v128, c: v128, d: v128): v128 {
  return i32x4.min_s(i32x4.min_s(a, b), i32x4.min_s(c, d));
}
