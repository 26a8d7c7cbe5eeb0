import { type Accelerator, definePlugin, schema } from "../../../core/mod.ts";
import { buildBvh } from "./build.ts";
import type { Bvh } from "./layout.ts";
import { BvhTraversal } from "./traversal.ts";

export default definePlugin({
  api: 1,
  kind: "accelerator",
  name: "bvh2",
  description: "A binary bounding volume hierarchy in plain TypeScript. It is the one to learn " +
    "from, and the like-for-like rival of `grid`, `octree` and `bsp`. Each primitive lies in " +
    "exactly one leaf, so memory stays under 68 bytes a primitive, and depth under 80.",
  parameters: {
    split: schema.optional(
      schema.oneOf("sah", "median", "middle"),
      "Where a node is divided: at the lowest cost by the surface area heuristic, into equal " +
        "counts, or halfway along its longest axis.",
      "sah",
    ),
    leafSize: schema.optional(schema.integer(1, 1024), "The most primitives in a leaf.", 4),
  },
  examples: [{}, { split: "median", leafSize: 1 }, { split: "middle" }],
  create: ({ split, leafSize }): Accelerator<Bvh> => ({
    build: (primitives) => buildBvh(primitives, split, leafSize),
    attach: (built, primitives) => new BvhTraversal(built, primitives),
  }),
});
