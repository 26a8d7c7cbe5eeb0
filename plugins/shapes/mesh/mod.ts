import {
  type Attribute,
  type Crossings,
  definePlugin,
  LIMITS,
  type Material,
  type MeshAsset,
  type Ray,
  type Reference,
  schema,
  type Shape,
  shared,
} from "../../../core/mod.ts";
import { TriangleSet } from "../../../kit/geometry.ts";
import { findBoundaryVertex } from "../_triangles/topology.ts";
import { crossTriangle } from "./crossing.ts";
import { smoothNormals } from "./normals.ts";
import { readMesh } from "./source.ts";

const CREASE_ANGLE = 35;
const UNKNOWN = 0, OPEN = 1, CLOSED = 2;

interface Loaded extends Omit<MeshAsset, "materials"> {
  readonly materials: readonly Reference<"material">[];
  /** One shared cell, so that only the first thread to ask works out whether the mesh is closed. */
  readonly closure: Uint8Array;
}

class Mesh extends TriangleSet {
  readonly material: Shape["material"];
  readonly #closure: Uint8Array;

  constructor(loaded: Loaded, materials: readonly Material[]) {
    super(loaded);
    const { materialIndices } = loaded;
    this.#closure = loaded.closure;
    this.material = materialIndices && ((triangle) => {
      const index = materialIndices[triangle];
      return index < 0 ? undefined : materials[index];
    });
  }

  /** Only a closed mesh is a solid. Few meshes are ever asked, so the check waits until then. */
  get crossings(): Shape["crossings"] {
    const closure = this.#closure;
    if (closure[0] === UNKNOWN) closure[0] = findBoundaryVertex(this.triangles) < 0 ? CLOSED : OPEN;
    return closure[0] === CLOSED ? this.#cross : undefined;
  }

  readonly #cross = (triangle: number, ray: Ray, out: Crossings): void =>
    crossTriangle(this.triangles, triangle, ray, out);
}

function chooseNormals(mesh: MeshAsset, smooth?: boolean, angle?: number): Attribute | undefined {
  if (smooth === false) return undefined;
  if (angle !== undefined) return smoothNormals(mesh, angle);
  return mesh.normals ?? smoothNormals(mesh, smooth ? 180 : CREASE_ANGLE);
}

export default definePlugin({
  api: 1,
  kind: "shape",
  name: "mesh",
  description: "A triangle mesh, from a model file or from lists. No ray slips between its " +
    "faces. It is a solid if it is closed, with vertices at the same place counting as one. " +
    "A file's materials apply unless the mesh has a `material` of its own.",
  parameters: {
    file: schema.optional(schema.file, "A model file, such as OBJ, PLY, STL or glTF."),
    positions: schema.optional(schema.list(schema.vector, 3), "The vertices, in place of a file."),
    indices: schema.optional(
      schema.list(schema.triple(schema.integer(0, LIMITS.vertices)), 1),
      "Three vertex numbers for each triangle, from 0, anticlockwise as seen from outside.",
    ),
    normals: schema.optional(schema.list(schema.vector), "A shading normal for each position."),
    uvs: schema.optional(schema.list(schema.pair), "Texture coordinates for each position."),
    colors: schema.optional(
      schema.list(schema.color),
      "A colour for each position, which a texture of vertex colours shows.",
    ),
    smooth: schema.optional(
      schema.boolean,
      "`false` shades every face flat. Otherwise the mesh's own normals are used, and a mesh " +
        `with none is smoothed: everywhere if \`true\`, and by default except at edges sharper ` +
        `than ${CREASE_ANGLE} degrees.`,
    ),
    creaseAngle: schema.optional(
      schema.between(0, 180),
      "Replaces the mesh's normals with ones that keep edges sharper than this many degrees.",
    ),
  },
  examples: [
    {
      positions: [[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]],
      indices: [[0, 1, 2], [0, 3, 1], [0, 2, 3], [1, 3, 2]],
    },
    {
      positions: [[0, 0, 0], [1, 0, 0.3], [1, 1, 0], [0, 1, 0.3]],
      indices: [[0, 1, 2], [0, 2, 3]],
      uvs: [[0, 0], [1, 0], [1, 1], [0, 1]],
      smooth: true,
    },
  ],
  async load({ smooth, creaseAngle, ...source }, context): Promise<Loaded> {
    const mesh = await readMesh(source, context);
    const materials = [];
    for (const choice of mesh.materials ?? []) materials.push(await context.material(choice));
    const normals = chooseNormals(mesh, smooth, creaseAngle);
    return { ...mesh, normals, materials, closure: shared(Uint8Array, 1) };
  },
  create: (_params, context, loaded: Loaded): Shape =>
    new Mesh(loaded, loaded.materials.map((reference) => context.material(reference))),
});
