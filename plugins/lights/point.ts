import { definePlugin, schema, Vec3 } from "../../core/mod.ts";
import { Cone } from "../../kit/sampling.ts";
import { PointSource, sourceParameters } from "./_point_source.ts";

export default definePlugin({
  api: 1,
  kind: "light",
  name: "point",
  description: "A point that shines equally in all directions, and casts sharp shadows.",
  parameters: {
    position: schema.required(schema.vector, "Where it is."),
    ...sourceParameters,
  },
  examples: [{ position: [4, 5, 3], intensity: 100 }],
  create: (params, { bounds }) => new PointSource(params, new Cone(Vec3.of([0, 1, 0]), -1), bounds),
});
