import type { Bounds } from "../../../core/mod.ts";

/**
 * Reads one of many boxes that are stored as six numbers each: the lowest corner, then the highest.
 */
export function unpackBox(boxes: Float64Array, index: number, out: Bounds): void {
  const at = 6 * index;
  out.min.set(boxes[at], boxes[at + 1], boxes[at + 2]);
  out.max.set(boxes[at + 3], boxes[at + 4], boxes[at + 5]);
}
