/** Points that stand for a model's shape, for a camera to frame. */
import { Bounds } from "../../../core/mod.ts";
import { bakePositions, type Piece } from "./bake.ts";
import type { Geometry } from "./geometry.ts";

/** Beyond this many vertices, the copies of a geometry count by the corners of their boxes. */
const MOST_COPIED = 200_000;

export function boundsOf(positions: ArrayLike<number>): Bounds {
  const bounds = new Bounds();
  for (let at = 0; at < positions.length; at += 3) {
    bounds.include(positions[at], positions[at + 1], positions[at + 2]);
  }
  return bounds;
}

function boxAround(geometry: Geometry): Geometry {
  const { min, max } = boundsOf(geometry.positions);
  const corners = [min, max].flatMap(({ x }) =>
    [min, max].flatMap(({ y }) => [x, y, min.z, x, y, max.z])
  );
  return { ...geometry, positions: new Float32Array(corners) };
}

export function outlineOf(pieces: readonly Piece[]): Float64Array {
  const uses = [...Map.groupBy(pieces, ({ geometry }) => geometry)];
  const copied = uses.reduce(
    (sum, [{ positions }, { length }]) => sum + (length - 1) * positions.length / 3,
    0,
  );
  if (copied <= MOST_COPIED) return bakePositions(pieces);
  return bakePositions(uses.flatMap(([geometry, copies]) => {
    const box = copies.length > 1 ? boxAround(geometry) : geometry;
    return copies.map((piece) => ({ ...piece, geometry: box }));
  }));
}
