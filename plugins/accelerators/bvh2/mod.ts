import { type Accelerator, definePlugin, schema } from "../../../core/mod.ts";
import { inspectBvh } from "./inspect.ts";
import type { Bvh } from "./layout.ts";
import { buildLinear } from "./morton.ts";
import { SpatialBuilder } from "./spatial.ts";
import { buildTopDown } from "./top_down.ts";
import { BvhTraversal } from "./traversal.ts";

export default definePlugin({
  api: 1,
  kind: "accelerator",
  name: "bvh2",
  description: "A binary bounding volume hierarchy in plain TypeScript. It is the one to learn " +
    "from, and the like-for-like rival of `grid`, `octree` and `bsp`. Unless `split` is " +
    "`spatial`, each primitive lies in exactly one leaf and takes at most 68 bytes.",
  parameters: {
    split: schema.optional(
      schema.oneOf("sah", "median", "middle", "spatial", "morton"),
      "Where a node is divided: at the lowest cost by the binned surface area heuristic; into " +
        "equal counts; halfway along its longest axis; as `sah`, but through primitives where " +
        "that pays (SBVH); or along a Morton curve, which is the quickest to build (LBVH).",
      "sah",
    ),
    leafSize: schema.optional(schema.integer(1, 1024), "The most primitives in a leaf.", 4),
    references: schema.optional(
      schema.between(1, 64),
      "For `spatial`: the most leaves that list a primitive, on average. It bounds memory.",
      4,
    ),
  },
  examples: [{}, { split: "median", leafSize: 1 }, { split: "middle" }, { split: "spatial" }, {
    split: "morton",
  }],
  create: ({ split, leafSize, references }): Accelerator<Bvh> => ({
    build(primitives): Bvh {
      if (split === "spatial") return new SpatialBuilder(primitives, leafSize, references).build();
      if (split === "morton") return buildLinear(primitives, leafSize);
      return buildTopDown(primitives, split, leafSize);
    },
    attach: (built, primitives) => new BvhTraversal(built, primitives),
    inspect: inspectBvh,
  }),
});
