import { definePlugin, InputError, schema, type Shape, Vec3 } from "../../core/mod.ts";
import { readVector } from "./_triangles/packed.ts";
import { CsgNode } from "./_solids/csg_node.ts";
import { termsOf } from "./_solids/terms.ts";
import { findBoundaryVertex, weld } from "./_triangles/weld.ts";

/** Why a shape has no inside, to follow "it". */
function whyOpen({ parts, triangles, count }: Shape): string {
  if (parts) {
    const index = parts.findIndex(({ shape }) => !shape.crossings);
    const which = parts.length > 1 ? `has a child, number ${index + 1}, that ` : "";
    if (index >= 0) return which + whyOpen(parts[index].shape);
  }
  const rim = triangles && count > 1 ? findBoundaryVertex(weld(triangles)) : -1;
  if (rim < 0) return "has an open surface, and so no inside";
  const place = readVector(triangles!.positions, rim, new Vec3()).toArray();
  const rounded = place.map((value) => Number(value.toPrecision(6))).join(", ");
  return `is a mesh that is not closed: an edge at [${rounded}] has an unpaired face`;
}

function checkSolid(shape: Shape, index: number): void {
  if (shape.crossings) return;
  throw new InputError(`child ${index + 1} of the csg is not a solid: it ${whyOpen(shape)}`, {
    path: ["children", index],
    hint: "Use shapes that are whole and capped, meshes with no holes, and ranges that close " +
      "exactly, such as [0, 2*pi]. " +
      "A plugin's shape needs a `crossings` method.",
  });
}

export default definePlugin({
  api: 1,
  kind: "shape",
  name: "csg",
  description: "The union, intersection or difference of solids. Faces that coincide leave no " +
    "skin and no inner wall. Each face keeps the material of the child that it comes from, and " +
    "where faces coincide the earlier child's shows.",
  parameters: {
    operation: schema.required(
      schema.oneOf("union", "intersection", "difference"),
      "How the children combine. A difference is the first minus the rest.",
    ),
    children: schema.required(schema.list(schema.object, 2), "Two or more solids."),
  },
  examples: ["difference", "intersection", "union"].map((operation) => ({
    operation,
    children: [
      { type: "box", min: [-1, -1, -1], max: [1, 1, 1] },
      { type: "sphere", center: [0, 0, 0], radius: 1.3 },
    ],
  })),
  create({ operation, children }, context): Shape {
    const objects = children.map((child) => context.object(child));
    objects.forEach(({ shape }, index) => checkSolid(shape, index));
    return new CsgNode(termsOf(operation, objects, context), context);
  },
});
