import type { Vec3 } from "../../../core/mod.ts";

/** Reads item `index` of an array that holds three numbers for each. */
export function readVector(values: Float32Array | Float64Array, index: number, out: Vec3): Vec3 {
  return out.set(values[3 * index], values[3 * index + 1], values[3 * index + 2]);
}
