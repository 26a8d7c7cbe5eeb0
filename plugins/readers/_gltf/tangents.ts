/** MikkTSpace tangents: those that a normal map is baked for, when its mesh stores none. */
import { generateTangents } from "npm:mikktspace@1.1.1/dist/module/mikktspace_module.js";
import type { Attribute } from "../../../core/mod.ts";
import type { Geometry } from "./geometry.ts";
import type { UvTransform } from "./textures.ts";

/** The values at each corner of each triangle. */
function unindexed(values: Float32Array, width: number, indices: Uint32Array): Float32Array {
  const out = new Float32Array(width * indices.length);
  for (let corner = 0; corner < indices.length; corner++) {
    for (let i = 0; i < width; i++) out[width * corner + i] = values[width * indices[corner] + i];
  }
  return out;
}

/**
 * Tangents along the u of a map that the first set of texture coordinates places through
 * `transform`. Undefined if the geometry is too broken to have any.
 */
export function mikkTSpace(
  geometry: Geometry,
  { scale, rotation }: UvTransform,
): Attribute | undefined {
  const { indices } = geometry, uvs = unindexed(geometry.uvs[0]!, 2, indices);
  const cos = Math.cos(rotation), sin = Math.sin(rotation);
  for (let at = 0; at < uvs.length; at += 2) {
    // With v running up, the sign that comes out is the one that glTF stores.
    const u = uvs[at] * scale[0], v = -uvs[at + 1] * scale[1];
    uvs[at] = cos * u - sin * v, uvs[at + 1] = sin * u + cos * v;
  }
  const inputs = [
    unindexed(geometry.positions, 3, indices),
    unindexed(geometry.normals!, 3, indices),
    uvs,
  ];
  if (!inputs.every((values) => values.every(Number.isFinite))) return undefined;
  try {
    return {
      values: generateTangents(inputs[0], inputs[1], uvs),
      indices: indices.map((_, i) => i),
    };
  } catch {
    return undefined;
  }
}
