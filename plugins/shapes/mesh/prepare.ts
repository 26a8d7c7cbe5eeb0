/** The work on a mesh that is done once, for all threads and all objects that name it. */
import type { Attribute, LoadContext, MeshAsset, Reference } from "../../../core/mod.ts";
import { orient, type Orientation } from "../_triangles/orientation.ts";
import { findBoundaryVertex, weld } from "../_triangles/weld.ts";
import { smoothNormals } from "./normals.ts";

/** By default, edges sharper than this many degrees are not smoothed. */
export const CREASE_ANGLE = 35;

export interface Prepared extends Omit<MeshAsset, "materials">, Orientation {
  readonly materials: readonly Reference<"material">[];
  readonly closed: boolean;
  /** How many objects of the scene have it. */
  uses: number;
}

/** Closes the seams, finds which way is out, and makes the normals. */
export async function prepare(
  asset: MeshAsset,
  { smooth, creaseAngle }: { smooth?: boolean; creaseAngle?: number },
  context: LoadContext,
): Promise<Prepared> {
  const materials = [];
  for (const choice of asset.materials ?? []) materials.push(await context.material(choice));
  const welded = weld(asset), orientation = orient(welded, asset.materialIndices);
  const smoothed = (angle: number): Attribute =>
    smoothNormals({ ...welded, ...orientation }, angle);
  const normals = smooth === false
    ? undefined
    : creaseAngle === undefined
    ? asset.normals ?? smoothed(smooth ? 180 : CREASE_ANGLE)
    : smoothed(creaseAngle);
  const { positions } = welded, closed = findBoundaryVertex(welded) < 0;
  return { ...asset, ...orientation, positions, normals, materials, closed, uses: 0 };
}
