import type { Structure, StructureNode } from "../../../core/mod.ts";
import { boundsAt } from "../../../kit/acceleration.ts";
import { type Bvh, COUNT, FIRST, NODE } from "./layout.ts";

/** Shows a hierarchy's nodes. */
export function inspectBvh({ nodes, ids, unbounded }: Bvh): Structure {
  const corners = new Float32Array(nodes.buffer);
  function nodeAt(node: number): StructureNode {
    const bounds = boundsAt(corners, node),
      first = nodes[node + FIRST],
      count = nodes[node + COUNT];
    if (count >= 0) return { bounds, ids: ids.subarray(first, first + count) };
    return { bounds, axis: ~count, children: () => [nodeAt(first), nodeAt(first + NODE)] };
  }
  return { root: nodes.length > 0 ? nodeAt(0) : undefined, unbounded };
}
