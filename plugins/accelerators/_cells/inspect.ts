import type { Structure, StructureNode } from "../../../core/mod.ts";
import { boundsAt } from "../../../kit/acceleration.ts";
import type { Cells } from "./builder.ts";

/** The link and the box of each cell in a node, given the complement of its link and its box. */
export type Subdivide = (node: number, box: Float64Array) => Iterable<[number, Float64Array]>;

/**
 * Shows the nodes of a structure that fills `box`, cut off at the extent as its rays are. An empty
 * cell is a leaf with no ids.
 */
export function inspectCells(cells: Cells, box: Float64Array, subdivide: Subdivide): Structure {
  const { root, lists, extent, unbounded } = cells;
  function nodeOf([link, box]: [number, Float64Array]): StructureNode {
    const bounds = boundsAt(
      box.map((value, i) => (i < 3 ? Math.max : Math.min)(value, extent[i])),
      0,
    );
    if (link >= 0) return { bounds, ids: lists.subarray(link + 1, link + 1 + lists[link]) };
    return { bounds, children: () => Iterator.from(subdivide(~link, box)).map(nodeOf) };
  }
  return { root: root === 0 ? undefined : nodeOf([root, box]), unbounded };
}
