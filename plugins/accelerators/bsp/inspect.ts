import type { Structure } from "../../../core/mod.ts";
import { inspectCells } from "../_cells/inspect.ts";
import type { Tree } from "../_cells/tree_traversal.ts";

/** Shows a kd-tree's cells. */
export function inspectKdTree(tree: Tree): Structure {
  return inspectCells(tree, tree.extent, (link, box) => {
    const node = link >> 2, axis = link & 3, plane = tree.planes[node];
    return [
      [tree.links[2 * node], box.with(axis + 3, plane)],
      [tree.links[2 * node + 1], box.with(axis, plane)],
    ];
  });
}
