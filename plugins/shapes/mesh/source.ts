/** A mesh's triangles come from a file or from the manifest's own lists. */
import {
  checkLimit,
  InputError,
  type LoadContext,
  type MeshAsset,
  type Reference,
  shared,
  type Triple,
} from "../../../core/mod.ts";
import { type Listed, packAttributes } from "../_triangles/listed.ts";

/** The parameters that say what the triangles are. */
export interface Source extends Listed {
  readonly file: Reference<"file"> | undefined;
  readonly positions: readonly Triple[] | undefined;
  readonly indices: readonly Triple[] | undefined;
}

const EITHER = "Give either `file`, or `positions` and `indices`.";

function checkIndices(indices: readonly Triple[], vertices: number): void {
  indices.forEach((corners, triangle) => {
    const corner = corners.findIndex((vertex) => vertex >= vertices);
    if (corner < 0) return;
    throw new InputError(`there is no vertex ${corners[corner]} among ${vertices} positions`, {
      path: ["indices", triangle, corner],
      hint: `Vertices are numbered from 0 to ${vertices - 1}.`,
    });
  });
}

function listedMesh({ positions, indices, ...listed }: Source): MeshAsset {
  if (!positions || !indices) {
    const missing = positions ? "`indices`" : indices ? "`positions`" : "triangles";
    throw new InputError(`the mesh has no ${missing}`, { hint: EITHER });
  }
  checkLimit("primitives", indices.length, { path: ["indices"] });
  checkIndices(indices, positions.length);
  return {
    kind: "mesh",
    positions: shared(Float64Array, positions.flat()),
    indices: shared(Uint32Array, indices.flat()),
    ...packAttributes(listed, positions.length, (values) => shared(Float32Array, values)),
  };
}

/** Reads the file, or checks and packs the lists. */
export async function readMesh(source: Source, context: LoadContext): Promise<MeshAsset> {
  if (!source.file) return listedMesh(source);
  const extra = (["positions", "indices", "normals", "uvs", "colors"] as const).find((key) =>
    source[key]
  );
  if (!extra) return await context.read(source.file, "mesh");
  throw new InputError(`the mesh has both \`file\` and \`${extra}\``, {
    path: [extra],
    hint: EITHER,
  });
}
