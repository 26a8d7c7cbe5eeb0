import type { WeldedMesh } from "./weld.ts";

/** The corners around some points. Those of point p run from `starts[p]` to `starts[p + 1]`. */
export interface Fans {
  readonly starts: Uint32Array;
  readonly corners: Uint32Array;
}

/** The fans of the points for which `wanted` is 1, by a counting sort. */
export function gatherFans({ indices, pointOf, points }: WeldedMesh, wanted: Uint8Array): Fans {
  const starts = new Uint32Array(points + 1);
  for (let corner = 0; corner < indices.length; corner++) {
    const point = pointOf[indices[corner]];
    starts[point] += wanted[point];
  }
  for (let point = 0; point < points; point++) starts[point + 1] += starts[point];
  const corners = new Uint32Array(starts[points]);
  for (let corner = 0; corner < indices.length; corner++) {
    const point = pointOf[indices[corner]];
    if (wanted[point]) corners[--starts[point]] = corner;
  }
  return { starts, corners };
}
