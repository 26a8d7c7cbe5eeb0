import { type Accelerator, definePlugin, schema } from "../../../core/mod.ts";
import { references } from "../_cells/builder.ts";
import type { Tree } from "../_cells/tree_traversal.ts";
import { OctreeBuilder } from "./build.ts";
import { inspectOctree } from "./inspect.ts";
import { OctreeTraversal } from "./traversal.ts";

export default definePlugin({
  api: 1,
  kind: "accelerator",
  name: "octree",
  description: "A tree of cubes, each divided into eight, walked from front to back. It adapts " +
    "to where the primitives are, but cannot move its planes to fit them.",
  parameters: {
    leafSize: schema.optional(
      schema.integer(1, 1024),
      "A cube with this many primitives or fewer is not divided, nor one where it would not pay.",
      3,
    ),
    maxDepth: schema.optional(schema.integer(0, 32), "The most levels below the root.", 20),
    references,
  },
  examples: [{}, { leafSize: 1, maxDepth: 8 }],
  create: (settings): Accelerator<Tree> => ({
    build: (primitives) => new OctreeBuilder(primitives, settings).build(),
    attach: (tree, primitives) => new OctreeTraversal(tree, primitives),
    inspect: inspectOctree,
  }),
});
