import { definePlugin, LIMITS, schema, type Shape } from "../../../core/mod.ts";
import { createAssembled, createMesh } from "./mesh.ts";
import { type Assembled, CREASE_ANGLE, prepare, type Prepared } from "./prepare.ts";
import { readMesh } from "./source.ts";

export default definePlugin({
  api: 1,
  kind: "shape",
  name: "mesh",
  description: "A triangle mesh, from a model file or from lists. No ray slips between its " +
    "faces. It is a solid if it is closed, however it is wound, with vertices that differ only " +
    "by rounding counting as one; shells that overlap are their union. A file's materials apply " +
    "unless the mesh has a `material` of its own. Objects that name one file share its geometry.",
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
  async load({ smooth, creaseAngle, ...source }, context): Promise<Prepared | Assembled> {
    const asset = await readMesh(source, context), shading = { smooth, creaseAngle };
    const known = context.once?.(asset, () => new Map<string, Prepared | Assembled>());
    const key = JSON.stringify(shading);
    const loaded = known?.get(key) ?? await prepare(asset, shading, context);
    known?.set(key, loaded);
    if ("uses" in loaded) loaded.uses++;
    return loaded;
  },
  create: (_params, context, loaded: Prepared | Assembled): Shape =>
    "uses" in loaded ? createMesh(loaded, context) : createAssembled(loaded, context),
});
