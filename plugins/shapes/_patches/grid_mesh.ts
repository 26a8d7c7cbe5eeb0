import { weld, type WeldedMesh } from "../_triangles/weld.ts";

/**
 * The welded triangles of some square grids, each of `side` × `side` points with u fastest. They
 * are closed and wound as the surface that the points stand for is.
 */
export function gridMesh(positions: Float64Array, side: number): WeldedMesh {
  const cells = side - 1, points = positions.length / 3;
  const indices = new Uint32Array(6 * cells * cells * points / (side * side));
  for (let a = 0, at = 0; a < points; a++) {
    if (a % side === cells || Math.floor(a / side) % side === cells) continue;
    indices.set([a, a + 1, a + side + 1, a, a + side + 1, a + side], 6 * at++);
  }
  return weld({ positions, indices });
}
