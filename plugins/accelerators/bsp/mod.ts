import { type Accelerator, definePlugin, schema } from "../../../core/mod.ts";
import { references } from "../_cells/builder.ts";
import type { Tree } from "../_cells/tree_traversal.ts";
import { KdBuilder } from "./build.ts";
import { inspectKdTree } from "./inspect.ts";
import { KdTraversal } from "./traversal.ts";

export default definePlugin({
  api: 1,
  kind: "accelerator",
  name: "bsp",
  description: "A binary space partition by axis-aligned planes, also called a kd-tree. Its " +
    "steps are the cheapest of any tree and it stops at the first cell with a hit, but it is " +
    "slow to build.",
  parameters: {
    split: schema.optional(
      schema.oneOf("sah", "median"),
      "Where a cell is divided: at the lowest cost by the surface area heuristic, or at the " +
        "spatial median, halfway along its longest side.",
      "sah",
    ),
    leafSize: schema.optional(
      schema.integer(1, 1024),
      "A cell with this many primitives or fewer is not divided. By default 1 for `sah`, which " +
        "also stops where dividing does not pay, and 8 for `median`.",
    ),
    maxDepth: schema.optional(
      schema.integer(0, 64),
      "The most levels below the root. By default 12 + 1.3 log₂ n, for n primitives.",
    ),
    references,
  },
  examples: [{}, { split: "median" }, { split: "median", leafSize: 1, maxDepth: 12 }],
  create: (settings): Accelerator<Tree> => ({
    build: (primitives) => new KdBuilder(primitives, settings).build(),
    attach: (tree, primitives) => new KdTraversal(tree, primitives),
    inspect: inspectKdTree,
  }),
});
