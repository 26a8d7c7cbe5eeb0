/**
 * The core's `intersectTriangle`, on two triangles at once. Each operation is the same and in the
 * same order, so the results are the same to the last bit and need no second opinion.
 */
import {
  DIRECTION,
  FIRST_ID,
  HIT_ID,
  HIT_U,
  HIT_V,
  ORIGIN,
  PAIR_AXIS,
  PAIR_IDS,
  T_MAX,
  T_MIN,
} from "../layout.ts";

// The ray with its axes renamed so that it runs mostly along z, and where a pair has each axis.
// Globals belong to one thread, and unlike memory they are read with no bounds check.
let originX = f64x2.splat(0), originY = f64x2.splat(0), originZ = f64x2.splat(0);
let shearX = f64x2.splat(0), shearY = f64x2.splat(0), scaleZ = f64x2.splat(0);
let axisX: usize = 0, axisY: usize = 0, axisZ: usize = 0;

/** Works out all that the triangle test needs of a ray, without a branch. */
export function prepareTriangles(ray: usize): void {
  const x = abs(load<f64>(ray, DIRECTION)), y = abs(load<f64>(ray, DIRECTION + 8));
  const z = abs(load<f64>(ray, DIRECTION + 16));
  const kz = (2 - i32(y > z)) & ((i32(x > y) & i32(x > z)) - 1);
  const kx = (1 << kz) & 3, ky = (1 << kx) & 3;
  scaleZ = f64x2.splat(1 / load<f64>(ray + 8 * kz, DIRECTION));
  shearX = f64x2.mul(v128.load64_splat(ray + 8 * kx, DIRECTION), scaleZ);
  shearY = f64x2.mul(v128.load64_splat(ray + 8 * ky, DIRECTION), scaleZ);
  originX = v128.load64_splat(ray + 8 * kx, ORIGIN), axisX = PAIR_AXIS * kx;
  originY = v128.load64_splat(ray + 8 * ky, ORIGIN), axisY = PAIR_AXIS * ky;
  originZ = v128.load64_splat(ray + 8 * kz, ORIGIN), axisZ = PAIR_AXIS * kz;
}

function sheared(corners: v128, origin: v128, shear: v128, z: v128): v128 {
  return f64x2.sub(f64x2.sub(corners, origin), f64x2.mul(shear, z));
}

function cross(ax: v128, ay: v128, bx: v128, by: v128): v128 {
  return f64x2.sub(f64x2.mul(ax, by), f64x2.mul(ay, bx));
}

/** The rule for ties of `Primitives.intersect`. */
function winsTie(hit: usize, id: i32): bool {
  const first = load<i32>(hit, FIRST_ID), holder = load<i32>(hit, HIT_ID);
  return holder >= 0 && u32(id - first) < u32(holder - first);
}

/** Keeps a hit if it is the nearest so far. */
function record(ray: usize, hit: usize, id: i32, t: f64, u: f64, v: f64): bool {
  const tMax = load<f64>(ray, T_MAX);
  if (!(t < tMax || (t == tMax && winsTie(hit, id)))) return false;
  store<f64>(ray, t, T_MAX);
  store<f64>(hit, u, HIT_U);
  store<f64>(hit, v, HIT_V);
  store<i32>(hit, id, HIT_ID);
  return true;
}

/** Tests a pair, and returns whether either triangle became the ray's hit. */
export function intersectPair(ray: usize, hit: usize, pair: usize): bool {
  const xs = pair + axisX, ys = pair + axisY, zs = pair + axisZ;
  const az = f64x2.sub(v128.load(zs), originZ), bz = f64x2.sub(v128.load(zs, 16), originZ);
  const cz = f64x2.sub(v128.load(zs, 32), originZ);
  const ax = sheared(v128.load(xs), originX, shearX, az);
  const bx = sheared(v128.load(xs, 16), originX, shearX, bz);
  const cx = sheared(v128.load(xs, 32), originX, shearX, cz);
  const ay = sheared(v128.load(ys), originY, shearY, az);
  const by = sheared(v128.load(ys, 16), originY, shearY, bz);
  const cy = sheared(v128.load(ys, 32), originY, shearY, cz);

  const wa = cross(cx, cy, bx, by), wb = cross(ax, ay, cx, cy), wc = cross(bx, by, ax, ay);
  const zero = f64x2.splat(0);
  const outside = v128.and(
    f64x2.lt(f64x2.pmin(f64x2.pmin(wa, wb), wc), zero),
    f64x2.gt(f64x2.pmax(f64x2.pmax(wa, wb), wc), zero),
  );
  if (i64x2.bitmask(outside) == 3) return false;

  const inverse = f64x2.div(f64x2.splat(1), f64x2.add(f64x2.add(wa, wb), wc));
  const depth = f64x2.add(f64x2.add(f64x2.mul(wa, az), f64x2.mul(wb, bz)), f64x2.mul(wc, cz));
  const t = f64x2.mul(f64x2.mul(depth, inverse), scaleZ);
  const ahead = v128.andnot(f64x2.gt(t, v128.load64_splat(ray, T_MIN)), outside);
  const u = f64x2.mul(wb, inverse), v = f64x2.mul(wc, inverse);

  const hits = i64x2.bitmask(ahead);
  let found = false;
  if (hits & 1) {
    const id = load<i32>(pair, PAIR_IDS);
    found = record(
      ray,
      hit,
      id,
      f64x2.extract_lane(t, 0),
      f64x2.extract_lane(u, 0),
      f64x2.extract_lane(v, 0),
    );
  }
  if (hits & 2) {
    const id = load<i32>(pair, PAIR_IDS + 4);
    if (
      record(
        ray,
        hit,
        id,
        f64x2.extract_lane(t, 1),
        f64x2.extract_lane(u, 1),
        f64x2.extract_lane(v, 1),
      )
    ) found = true;
  }
  return found;
}
