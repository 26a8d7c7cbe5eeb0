/**
 * Rules out rays that stay clear of a primitive's hull, in float64. It is so exact that it also rules
 * out a ray that has just left the primitive, which is where most shadow rays would be tested.
 */
import {
  HAS_HULL,
  HULL_AXIS,
  HULL_CENTER,
  HULL_DIMENSION,
  HULL_ERROR,
  HULL_ID,
  SHAPE_SHIFT,
  TO_SHAPE,
} from "../layout.ts";

function dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return f64x2.relaxed_madd(ax, bx, f64x2.relaxed_madd(ay, by, f64x2.mul(az, bz)));
}

/** From two neighbouring numbers of each of two rays, the first of both or the second of both. */
function firsts(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

function seconds(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** The primitive that a link of the kind TO_SHAPE leads to. */
export function shapeId(link: u32): i32 {
  return link & HAS_HULL ? load<i32>(link - HAS_HULL - TO_SHAPE, HULL_ID) : link >> SHAPE_SHIFT;
}

/** A bit for each of two rays that misses the hull of a link. */
export function missHull(link: u32, a: usize, b: usize): i32 {
  const hull = link - HAS_HULL - TO_SHAPE;
  const a0 = v128.load(a), a1 = v128.load(a, 16), a2 = v128.load(a, 32), a3 = v128.load(a, 48);
  const b0 = v128.load(b), b1 = v128.load(b, 16), b2 = v128.load(b, 32), b3 = v128.load(b, 48);
  const xy = v128.load(hull, HULL_CENTER), zr = v128.load(hull, HULL_CENTER + 16);
  let px = f64x2.sub(firsts(a0, b0), firsts(xy, xy)), dx = seconds(a1, b1);
  let py = f64x2.sub(seconds(a0, b0), seconds(xy, xy)), dy = firsts(a2, b2);
  let pz = f64x2.sub(firsts(a1, b1), firsts(zr, zr)), dz = seconds(a2, b2);
  const reach = f64x2.add(f64x2.add(f64x2.abs(px), f64x2.abs(py)), f64x2.abs(pz));
  const radius = f64x2.relaxed_madd(
    reach,
    f64x2.splat(HULL_ERROR),
    seconds(zr, zr),
  );

  // Seen along a line or a plane, its hull is a ball around the origin.
  const dimension = load<i32>(hull, HULL_DIMENSION);
  if (dimension > 0) {
    const nx = v128.load64_splat(hull, HULL_AXIS), ny = v128.load64_splat(hull, HULL_AXIS + 8);
    const nz = v128.load64_splat(hull, HULL_AXIS + 16);
    const height = dot(px, py, pz, nx, ny, nz), climb = dot(dx, dy, dz, nx, ny, nz);
    if (dimension == 2) {
      px = height,
        dx = climb,
        py =
          pz =
          dy =
          dz =
            f64x2.splat(0);
    } else {
      px = f64x2.relaxed_nmadd(height, nx, px), dx = f64x2.relaxed_nmadd(climb, nx, dx);
      py = f64x2.relaxed_nmadd(height, ny, py), dy = f64x2.relaxed_nmadd(climb, ny, dy);
      pz = f64x2.relaxed_nmadd(height, nz, pz), dz = f64x2.relaxed_nmadd(climb, nz, dz);
    }
  }

  // The point of the ray's range that is nearest to the origin. A parallel ray's NaN gives `tMin`.
  const nearest = f64x2.neg(f64x2.div(dot(px, py, pz, dx, dy, dz), dot(dx, dy, dz, dx, dy, dz)));
  const t = f64x2.pmin(f64x2.pmax(firsts(a3, b3), nearest), seconds(a3, b3));
  const x = f64x2.relaxed_madd(t, dx, px),
    y = f64x2.relaxed_madd(t, dy, py),
    z = f64x2.relaxed_madd(t, dz, pz);
  return i64x2.bitmask(f64x2.gt(dot(x, y, z, x, y, z), f64x2.mul(radius, radius)));
}
