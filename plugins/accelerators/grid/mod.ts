import { type Accelerator, definePlugin, schema } from "../../../core/mod.ts";
import { references } from "../_cells/builder.ts";
import { GridBuilder, type Grids } from "./build.ts";
import { inspectGrids } from "./inspect.ts";
import { GridTraversal } from "./traversal.ts";

export default definePlugin({
  api: 1,
  kind: "accelerator",
  name: "grid",
  description: "A uniform grid, walked cell by cell, with a finer grid in each crowded cell. It " +
    "is at its best among evenly spread primitives of one size. A grid has at most 2,048 cells " +
    "along a side.",
  parameters: {
    density: schema.optional(schema.between(0.001, 1000), "Cells for each primitive.", 4),
    levels: schema.optional(
      schema.integer(1, 8),
      "The most grids nested in one another. 1 gives a plain uniform grid.",
      4,
    ),
    leafSize: schema.optional(
      schema.integer(1, 1024),
      "A cell with more primitives than this gets a grid of its own.",
      10,
    ),
    references,
  },
  examples: [{}, { levels: 1 }, { density: 1, leafSize: 4 }],
  create: (settings): Accelerator<Grids> => ({
    build: (primitives) => new GridBuilder(primitives, settings).build(),
    attach: (grids, primitives) => new GridTraversal(grids, primitives),
    inspect: inspectGrids,
  }),
});
