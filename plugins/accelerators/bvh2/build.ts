import { type Primitives, shared } from "../../../core/mod.ts";
import { primitiveBounds } from "../../../kit/acceleration.ts";
import { type Bvh, COUNT, FIRST, NODE } from "./layout.ts";
import { BvhPartitioner, type SplitMethod } from "./partitioner.ts";

/** Below this depth every split is at the median, so no tree is over 32 levels deeper. */
const FREE_DEPTH = 48;

/** Builds the hierarchy from the top down. */
export function buildBvh(primitives: Primitives, method: SplitMethod, leafSize: number): Bvh {
  const { boxes, bounded: ids, unbounded } = primitiveBounds(primitives);
  const nodes = new Int32Array(NODE * 2 * ids.length), corners = new Float32Array(nodes.buffer);
  const partitioner = new BvhPartitioner(boxes, ids);
  let used = 0, deepest = 0;

  function buildNode(node: number, start: number, end: number, depth: number): void {
    deepest = Math.max(deepest, depth);
    partitioner.measure(start, end);
    for (let axis = 0; axis < 3; axis++) {
      corners[node + axis] = -roundUp(-partitioner.box[axis]);
      corners[node + axis + 3] = roundUp(partitioner.box[axis + 3]);
    }
    const middle = partitioner.split(start, end, depth < FREE_DEPTH ? method : "median", leafSize);
    if (middle === start) {
      nodes[node + FIRST] = start;
      nodes[node + COUNT] = end - start;
      return;
    }
    const child = nodes[node + FIRST] = used;
    nodes[node + COUNT] = ~partitioner.axis;
    used += 2 * NODE;
    buildNode(child, start, middle, depth + 1);
    buildNode(child + NODE, middle, end, depth + 1);
  }

  if (ids.length > 0) {
    used = 2 * NODE; // A gap after the root puts each pair of siblings in one cache line.
    buildNode(0, 0, ids.length, 0);
  }
  return {
    nodes: shared(Int32Array, nodes.subarray(0, used)),
    ids: shared(Int32Array, ids),
    unbounded,
    depth: deepest,
  };
}

/** A float32 that is not below `value`, and within two steps of it. */
function roundUp(value: number): number {
  return Math.fround(Math.max(value + Math.abs(value) * 2 ** -23 + 2 ** -149, -3e38));
}
