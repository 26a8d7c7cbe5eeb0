/** Vertex attributes as a manifest lists them. */
import { type Attribute, InputError, type Triple, Vec3 } from "../../../core/mod.ts";

/** The optional parameters that hold one item for each vertex. */
export interface Listed {
  readonly normals: readonly Triple[] | undefined;
  readonly uvs: readonly (readonly [number, number])[] | undefined;
  readonly colors?: readonly Triple[];
}

/** Checks that each list has an item for every vertex, and packs it with `pack`. */
export function packAttributes(
  listed: Listed,
  vertices: number,
  pack: (values: number[]) => Float32Array,
): { normals?: Attribute; uvs?: Attribute; colors?: Attribute } {
  for (const name of ["normals", "uvs", "colors"] as const) {
    const length = listed[name]?.length ?? vertices;
    if (length === vertices) continue;
    throw new InputError(`\`${name}\` needs ${vertices} items, not ${length}`, {
      path: [name],
      hint: "Give one for each vertex.",
    });
  }
  const { normals, uvs, colors } = listed;
  const unit = (normal: Triple): Triple => Vec3.of(normal).normalize().toArray();
  return {
    normals: normals && { values: pack(normals.flatMap(unit)) },
    uvs: uvs && { values: pack(uvs.flat()) },
    colors: colors && { values: pack(colors.flatMap((color) => [...color, 1])) },
  };
}
