import { type Choice, srgbToLinear } from "../../../core/mod.ts";

/** The texture that shows a mesh's own colours. */
export const VERTEX_COLORS: Choice = { type: "vertex" };

/**
 * Turns RGBA as scanners and mesh editors store it into linear values, in place. `white` is the
 * largest value of an integer type; floats run to 1, or to 255 if any is over 2.
 */
export function linearizeColors(rgba: Float32Array, white?: number): Float32Array {
  white ??= rgba.some((value, i) => i % 4 < 3 && value > 2 && value < Infinity) ? 255 : 1;
  for (let i = 0; i < rgba.length; i++) {
    const value = rgba[i] > 0 ? Math.min(rgba[i] / white, 1) : 0;
    rgba[i] = i % 4 < 3 ? srgbToLinear(value) : value;
  }
  return rgba;
}
