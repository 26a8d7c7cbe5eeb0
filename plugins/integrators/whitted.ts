import { definePlugin, schema } from "../../core/mod.ts";
import { Whitted } from "./_whitted.ts";

export default definePlugin({
  api: 1,
  kind: "integrator",
  name: "whitted",
  description:
    "Classic ray tracing: direct light, shadows, reflection and refraction, sharp or blurred. " +
    "A ray ends on a miss, at the depth limit, or when it would add too little.",
  parameters: {
    maxDepth: schema.optional(
      schema.integer(1, 64),
      "The most surfaces along one chain of rays. At 1 nothing reflects or refracts.",
      16,
    ),
    threshold: schema.optional(
      schema.between(0, 1),
      "A ray is not traced if less than this share of its light would reach the eye.",
      0.002,
    ),
    lights: schema.optional(
      schema.integer(1, 1_000_000),
      "Where there are more lamps than this, each hit takes this many samples from a light tree.",
      32,
    ),
  },
  examples: [{ maxDepth: 5, threshold: 0 }],
  create: ({ maxDepth, threshold, lights }, { world }) =>
    new Whitted(world, maxDepth, threshold, lights),
});
