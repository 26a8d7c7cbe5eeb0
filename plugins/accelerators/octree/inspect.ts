import type { Structure } from "../../../core/mod.ts";
import { inspectCells } from "../_cells/inspect.ts";
import type { Tree } from "../_cells/tree_traversal.ts";
import { cubeAround, octantOf } from "./build.ts";

/** Shows an octree's cubes. */
export function inspectOctree(tree: Tree): Structure {
  return inspectCells(tree, cubeAround(tree.extent), function* (node, cube) {
    for (let octant = 0; octant < 8; octant++) {
      yield [tree.links[8 * node + octant], octantOf(cube, octant, new Float64Array(6))];
    }
  });
}
