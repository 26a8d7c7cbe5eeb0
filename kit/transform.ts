/**
 * Affine maps of points, vectors, normals and boxes.
 *
 * @module
 */
import { type Bounds, type Triple, Vec3 } from "../core/mod.ts";

/** The top three rows of a 4 × 4 matrix whose last row is 0 0 0 1. */
export type Matrix = readonly number[];

/** The map that moves nothing. */
export const IDENTITY: Matrix = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];

/** An array that starts with a fraction holds plain doubles, and every matrix is of that one kind. */
function blank(): number[] {
  return [0.5, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
}

/** A turn about an axis, anticlockwise as seen from its tip (Rodrigues). Right angles are exact. */
export function rotation(axis: Triple, degrees: number): Matrix {
  const { x, y, z } = Vec3.of(axis).normalize();
  const radians = degrees % 360 * Math.PI / 180;
  const exact = (value: number): number => degrees % 90 === 0 ? Math.round(value) : value;
  const cos = exact(Math.cos(radians)), sin = exact(Math.sin(radians)), k = 1 - cos;
  // deno-fmt-ignore
  return [
    k * x * x + cos,     k * x * y - sin * z, k * x * z + sin * y, 0,
    k * x * y + sin * z, k * y * y + cos,     k * y * z - sin * x, 0,
    k * x * z - sin * y, k * y * z + sin * x, k * z * z + cos,     0,
  ];
}

/** The map that applies `inner` and then `outer`. */
export function compose(outer: Matrix, inner: Matrix): Matrix {
  const product = blank();
  for (let index = 0; index < 12; index++) {
    const column = index % 4, row = index - column;
    product[index] = outer[row] * inner[column] + outer[row + 1] * inner[4 + column] +
      outer[row + 2] * inner[8 + column] + (column === 3 ? outer[row + 3] : 0);
  }
  return product;
}

/** The factor by which the map scales volumes. It is negative for a mirroring. */
export function determinant(m: Matrix): number {
  return m[0] * (m[5] * m[10] - m[6] * m[9]) - m[1] * (m[4] * m[10] - m[6] * m[8]) +
    m[2] * (m[4] * m[9] - m[5] * m[8]);
}

/** The inverse, by cofactors. That of a singular matrix is not finite. */
export function invert(m: Matrix): Matrix {
  const scale = 1 / determinant(m), inverse = blank();
  for (let row = 0; row < 3; row++) {
    const a = (row + 1) % 3, b = (row + 2) % 3;
    const x = inverse[4 * row] = (m[4 + a] * m[8 + b] - m[4 + b] * m[8 + a]) * scale;
    const y = inverse[4 * row + 1] = (m[8 + a] * m[b] - m[8 + b] * m[a]) * scale;
    const z = inverse[4 * row + 2] = (m[a] * m[4 + b] - m[b] * m[4 + a]) * scale;
    inverse[4 * row + 3] = -(x * m[3] + y * m[7] + z * m[11]);
  }
  return inverse;
}

/** An upper bound on how much the map can stretch a vector. */
export function stretch(m: Matrix): number {
  return Math.hypot(m[0], m[1], m[2], m[4], m[5], m[6], m[8], m[9], m[10]);
}

/** Maps a direction or an offset, which no translation moves. `out` may be the input. */
export function mapVector(m: Matrix, { x, y, z }: Vec3, out: Vec3): Vec3 {
  return out.set(
    m[0] * x + m[1] * y + m[2] * z,
    m[4] * x + m[5] * y + m[6] * z,
    m[8] * x + m[9] * y + m[10] * z,
  );
}

/** Maps a point. `out` may be the input. */
export function mapPoint(m: Matrix, point: Vec3, out: Vec3): Vec3 {
  mapVector(m, point, out);
  return out.set(out.x + m[3], out.y + m[7], out.z + m[11]);
}

/** Applies the transpose. Given the inverse of a map, this is how the map moves normals. */
export function mapTransposed(m: Matrix, { x, y, z }: Vec3, out: Vec3): Vec3 {
  return out.set(
    m[0] * x + m[4] * y + m[8] * z,
    m[1] * x + m[5] * y + m[9] * z,
    m[2] * x + m[6] * y + m[10] * z,
  );
}

/** How far `factor` times an interval reaches on one side. Zero times infinity counts as zero. */
function reach(factor: number, ifPositive: number, ifNegative: number): number {
  return factor === 0 ? 0 : factor * (factor > 0 ? ifPositive : ifNegative);
}

function side(m: Matrix, row: number, near: Vec3, far: Vec3): number {
  return reach(m[row], near.x, far.x) + reach(m[row + 1], near.y, far.y) +
    reach(m[row + 2], near.z, far.z) + m[row + 3];
}

/** Replaces a box with the box around its image (Arvo, Graphics Gems, 1990). */
export function mapBounds(m: Matrix, box: Bounds): Bounds {
  if (box.isEmpty()) return box;
  const { min, max } = box;
  return box.set(
    side(m, 0, min, max),
    side(m, 4, min, max),
    side(m, 8, min, max),
    side(m, 0, max, min),
    side(m, 4, max, min),
    side(m, 8, max, min),
  );
}
