import { definePlugin, InputError, schema } from "../../core/mod.ts";
import { TriangleSet } from "../../kit/geometry.ts";
import { packAttributes } from "./_triangles/listed.ts";

const INDICES = Uint32Array.of(0, 1, 2);

export default definePlugin({
  api: 1,
  kind: "shape",
  name: "triangle",
  description: "One triangle. Its normal faces the side from which the vertices run anticlockwise.",
  parameters: {
    vertices: schema.required(schema.list(schema.vector), "The three corners."),
    normals: schema.optional(
      schema.list(schema.vector),
      "A normal at each corner, for smooth shading.",
    ),
    uvs: schema.optional(
      schema.list(schema.pair),
      "Texture coordinates at each corner. By default [0, 0], [1, 0] and [0, 1].",
    ),
  },
  examples: [
    { vertices: [[0, 0, 0], [1, 0, 0], [0, 1, 0]] },
    {
      vertices: [[-1, 0, 0], [1, 0, 0], [0, 2, 1]],
      normals: [[-1, -1, 2], [1, -1, 2], [0, 0, 1]],
      uvs: [[0, 0], [1, 0], [0.5, 1]],
    },
  ],
  create({ vertices, ...listed }): TriangleSet {
    if (vertices.length !== 3) {
      throw new InputError(`a triangle has 3 vertices, not ${vertices.length}`, {
        path: ["vertices"],
        hint: vertices.length > 3 ? "For more, use a polygon or a mesh." : undefined,
      });
    }
    const { normals, uvs } = packAttributes(listed, 3, (values) => new Float32Array(values));
    const positions = new Float64Array(vertices.flat());
    return new TriangleSet({ positions, indices: INDICES, normals, uvs });
  },
});
