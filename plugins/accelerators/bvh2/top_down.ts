import type { Primitives } from "../../../core/mod.ts";
import { primitiveBounds } from "../../../kit/acceleration.ts";
import { type Bvh, NODE } from "./layout.ts";
import { BvhPartitioner, type SplitMethod } from "./partitioner.ts";
import { BvhWriter, FREE_DEPTH } from "./writer.ts";

/** Builds a hierarchy from the top down by object splits: each primitive goes to one child. */
export function buildTopDown(primitives: Primitives, method: SplitMethod, leafSize: number): Bvh {
  const { boxes, bounded: ids, unbounded } = primitiveBounds(primitives);
  const writer = new BvhWriter(ids.length), partitioner = new BvhPartitioner(boxes, ids);

  function buildNode(node: number, start: number, end: number, depth: number): void {
    partitioner.measure(start, end);
    writer.setBox(node, partitioner.box);
    const middle = partitioner.split(start, end, depth < FREE_DEPTH ? method : "median", leafSize);
    if (middle === start) return writer.leaf(node, ids, start, end, depth);
    const child = writer.branch(node, partitioner.axis);
    buildNode(child, start, middle, depth + 1);
    buildNode(child + NODE, middle, end, depth + 1);
  }

  if (ids.length > 0) buildNode(0, 0, ids.length, 0);
  return writer.finish(unbounded);
}
