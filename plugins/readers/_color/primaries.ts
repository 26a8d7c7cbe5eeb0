/** Conversions from CIE XYZ and from other RGB spaces to linear sRGB. */
import { type Triple, Vec3 } from "../../../core/mod.ts";
import { compose, invert, mapVector, type Matrix } from "../../../kit/transform.ts";

/** The CIE x and y of red, green, blue and white. */
export type Chromaticities = readonly number[];

export const REC_709: Chromaticities = [0.64, 0.33, 0.3, 0.6, 0.15, 0.06, 0.3127, 0.329];

/** XYZ itself, in which equal values are white. */
export const CIE_XYZ: Chromaticities = [1, 0, 0, 1, 0, 0, 1 / 3, 1 / 3];

/** From XYZ to the cone responses of the Bradford chromatic adaptation (Lam 1985). */
// deno-fmt-ignore
const BRADFORD: Matrix = [
  0.8951, 0.2664, -0.1614, 0,
  -0.7502, 1.7135, 0.0367, 0,
  0.0389, -0.0685, 1.0296, 0,
];

function diagonal({ x, y, z }: Vec3): Matrix {
  return [x, 0, 0, 0, 0, y, 0, 0, 0, 0, z, 0];
}

function whiteOf([, , , , , , x, y]: Chromaticities): Vec3 {
  return Vec3.of([x / y, 1, (1 - x - y) / y]);
}

function toXyz(space: Chromaticities): Matrix {
  const [rx, ry, gx, gy, bx, by] = space;
  const primaries = [rx, gx, bx, 0, ry, gy, by, 0, 1 - rx - ry, 1 - gx - gy, 1 - bx - by, 0];
  return compose(primaries, diagonal(mapVector(invert(primaries), whiteOf(space), new Vec3())));
}

/** From XYZ to linear sRGB, with no adaptation: D65 becomes white. */
export const XYZ_TO_SRGB: Matrix = invert(toXyz(REC_709));

/** The map from a space to linear sRGB that keeps white white. It is not finite for a flat gamut. */
export function toSrgb(space: Chromaticities): Matrix {
  const cones = (of: Chromaticities): Matrix =>
    diagonal(mapVector(BRADFORD, whiteOf(of), new Vec3()));
  const steps = [invert(BRADFORD), cones(REC_709), invert(cones(space)), BRADFORD, toXyz(space)];
  return steps.reduce(compose, XYZ_TO_SRGB);
}

/** Converts RGB triples in place. */
export function convertColors(m: Matrix, values: Float32Array | number[]): void {
  for (let at = 0; at < values.length; at += 3) {
    const r = values[at], g = values[at + 1], b = values[at + 2];
    for (let c = 0; c < 3; c++) values[at + c] = m[4 * c] * r + m[4 * c + 1] * g + m[4 * c + 2] * b;
  }
}

/** One colour converted. What falls outside sRGB's gamut is clipped. */
export function convertColor(m: Matrix, color: readonly number[]): Triple {
  const values = [...color];
  convertColors(m, values);
  return [Math.max(values[0], 0), Math.max(values[1], 0), Math.max(values[2], 0)];
}
