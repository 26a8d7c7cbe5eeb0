import { definePlugin, schema, type Shape } from "../../core/mod.ts";
import { Aggregate } from "./_solids/aggregate.ts";

export default definePlugin({
  api: 1,
  kind: "shape",
  name: "group",
  description: "Several objects that share a transform and a material. A child's own material " +
    "wins. If every child is a solid, CSG takes the group as their union.",
  parameters: {
    children: schema.required(schema.list(schema.object, 1), "The objects."),
  },
  examples: [{
    children: [
      { type: "sphere", center: [-1, 0, 0], radius: 0.75 },
      { type: "box", min: [0, -0.5, -0.5], max: [1, 0.5, 0.5] },
    ],
  }],
  create: ({ children }, context): Shape =>
    new Aggregate(children.map((child) => context.object(child)), context),
});
