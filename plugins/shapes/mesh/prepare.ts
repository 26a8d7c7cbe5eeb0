/** The work on a mesh that is done once, for all threads and all objects that name it. */
import type { LoadContext, MeshAsset, Reference } from "../../../core/mod.ts";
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

/** A file that places its meshes many times, as the objects that it is made of. */
export interface Assembled {
  readonly objects: readonly Reference<"object">[];
}

interface Shading {
  readonly smooth?: boolean;
  readonly creaseAngle?: number;
}

/** The crease angle at which to make normals, or undefined to make none. */
function angleFor(
  { normals, flat }: MeshAsset,
  { smooth, creaseAngle }: Shading,
): number | undefined {
  if (smooth === false) return undefined;
  if (creaseAngle !== undefined || normals) return creaseAngle;
  return smooth ? 180 : flat ? undefined : CREASE_ANGLE;
}

/** Closes the seams, finds which way is out, and makes the normals. */
export async function prepare(
  asset: MeshAsset,
  shading: Shading,
  context: LoadContext,
): Promise<Prepared | Assembled> {
  if (asset.objects) {
    const objects = asset.objects.map((object) => context.object({ ...object, ...shading }));
    return { objects: await Promise.all(objects) };
  }
  const materials = [];
  for (const choice of asset.materials ?? []) materials.push(await context.material(choice));
  const welded = weld(asset), orientation = orient(welded, asset.materialIndices);
  const angle = angleFor(asset, shading),
    own = shading.smooth === false ? undefined : asset.normals;
  const normals = angle === undefined ? own : smoothNormals({ ...welded, ...orientation }, angle);
  const { positions } = welded, closed = findBoundaryVertex(welded) < 0;
  return { ...asset, ...orientation, positions, normals, materials, closed, uses: 0 };
}
