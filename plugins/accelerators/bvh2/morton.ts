/**
 * The linear BVH, or LBVH: Lauterbach and others, "Fast BVH Construction on GPUs", 2009. One sort
 * puts the primitives in order along a Morton curve. Each node is then a run of that order, which
 * divides where the highest bit of its codes changes. No area is looked at, so it is quick to build
 * and slower to search.
 */
import type { Primitives } from "../../../core/mod.ts";
import { longestAxis, primitiveBounds } from "../../../kit/acceleration.ts";
import { type Bvh, NODE } from "./layout.ts";
import { BvhPartitioner } from "./partitioner.ts";
import { BvhWriter, FREE_DEPTH } from "./writer.ts";

/** A code has ten bits for each axis. */
const CELLS = 1024;

export function buildLinear(primitives: Primitives, leafSize: number): Bvh {
  const { boxes, bounded: ids, unbounded } = primitiveBounds(primitives);
  const writer = new BvhWriter(ids.length), run = new BvhPartitioner(boxes, ids);
  const codes = new Int32Array(ids.length);

  /** Gives a run codes in the cube around its centres, and sorts it by them. */
  function sortAlongCurve(start: number, end: number): void {
    run.measure(start, end);
    const { centers } = run, longest = longestAxis(centers);
    const scale = (CELLS - 1) / (centers[longest + 3] - centers[longest]);
    for (let i = start; i < end; i++) {
      codes[i] = 0;
      for (let axis = 0; axis < 3; axis++) {
        codes[i] |= spreadBits((run.center(i, axis) - centers[axis]) * scale | 0) << axis;
      }
    }
    radixSort(codes.subarray(start, end), ids.subarray(start, end));
  }

  function buildNode(node: number, start: number, end: number, depth: number): void {
    if (end - start <= leafSize) {
      run.measure(start, end);
      writer.setBox(node, run.box);
      return writer.leaf(node, ids, start, end, depth);
    }
    // Codes are alike at the root, and where one cell holds a crowd, which then gets a finer curve.
    if (codes[start] === codes[end - 1]) sortAlongCurve(start, end);
    const bit = 31 - Math.clz32(codes[start] ^ codes[end - 1]),
      halves = bit < 0 || depth >= FREE_DEPTH;
    const middle = halves ? (start + end) >> 1 : firstWithBit(codes, start, end, bit);
    const child = writer.branch(node, halves ? 0 : bit % 3);
    buildNode(child, start, middle, depth + 1);
    buildNode(child + NODE, middle, end, depth + 1);
    writer.refit(node);
  }

  if (ids.length > 0) buildNode(0, 0, ids.length, 0);
  return writer.finish(unbounded);
}

/** Moves bit n of ten to bit 3n. */
function spreadBits(bits: number): number {
  bits = (bits | bits << 16) & 0x030000ff;
  bits = (bits | bits << 8) & 0x0300f00f;
  bits = (bits | bits << 4) & 0x030c30c3;
  return (bits | bits << 2) & 0x09249249;
}

/** A binary search in sorted codes that agree above `bit`. */
function firstWithBit(codes: Int32Array, start: number, end: number, bit: number): number {
  while (start < end) {
    const middle = (start + end) >> 1;
    if (codes[middle] >> bit & 1) end = middle;
    else start = middle + 1;
  }
  return start;
}

/** Sorts the codes and their ids a byte at a time. The fourth pass ends in the arrays given. */
function radixSort(codes: Int32Array, ids: Int32Array): void {
  let nextCodes: Int32Array = codes.slice(), nextIds: Int32Array = ids.slice();
  for (let shift = 0; shift < 32; shift += 8) {
    const starts = new Int32Array(257);
    for (let i = 0; i < codes.length; i++) starts[(codes[i] >> shift & 255) + 1]++;
    for (let byte = 0; byte < 256; byte++) starts[byte + 1] += starts[byte];
    for (let i = 0; i < codes.length; i++) {
      const to = starts[codes[i] >> shift & 255]++;
      nextCodes[to] = codes[i], nextIds[to] = ids[i];
    }
    [codes, nextCodes, ids, nextIds] = [nextCodes, codes, nextIds, ids];
  }
}
