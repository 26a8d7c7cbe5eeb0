import type { Asset, Choice, InputFile, MeshAsset, Reader } from "../../../core/mod.ts";
import { bake } from "./bake.ts";
import { openDocument } from "./document.ts";
import { Materials } from "./materials.ts";
import { ObjectMaker, pointsOf, soleMesh, surfacesOf } from "./objects.ts";
import { PartFinder } from "./parts.ts";
import { GltfScene } from "./scene.ts";

export const gltfReader: Reader = {
  read: readMesh,
  scene: async (file) => new GltfScene(await openDocument(file)),
};

/** The default scene in its stored pose as one mesh, or as points if it has no triangles. */
async function readMesh(file: InputFile): Promise<Asset> {
  const document = await openDocument(file), materials = new Materials(document);
  const parts = await new PartFinder(document).find(new Map(), { materials });
  const surfaces = surfacesOf(parts, document);
  if (surfaces.length === 0) return pointsOf(parts);
  const objects = new ObjectMaker(document).still(surfaces);
  return soleMesh(objects) ?? instanced(objects, () => bake(surfaces, document.warn));
}

const BAKED = [
  "positions",
  "indices",
  "normals",
  "flat",
  "uvs",
  "uvs2",
  "colors",
  "tangents",
  "materials",
  "materialIndices",
] as const;

/** A mesh whose arrays are made only for a plugin that has no use for its instances. */
function instanced(objects: readonly Choice[], flatten: () => MeshAsset): MeshAsset {
  const mesh = { kind: "mesh", objects };
  let whole: MeshAsset | undefined;
  for (const key of BAKED) {
    Object.defineProperty(mesh, key, { enumerable: true, get: () => (whole ??= flatten())[key] });
  }
  return mesh as MeshAsset;
}
