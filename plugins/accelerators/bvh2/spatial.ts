/**
 * The SBVH: Stich, Friedrich and Dietrich, "Spatial Splits in Bounding Volume Hierarchies", 2009.
 * Where the children of the best object split would overlap, a plane may cut through primitives
 * instead, as a kd-tree's does. Each child then refers to its own part of them, with a tighter box.
 */
import type { Primitives } from "../../../core/mod.ts";
import { growBox, halfArea, longestAxis, primitiveBounds } from "../../../kit/acceleration.ts";
import { Bins, MOST_BINS } from "./bins.ts";
import { type Bvh, NODE } from "./layout.ts";
import { BvhPartitioner } from "./partitioner.ts";
import { References } from "./references.ts";
import { BvhWriter, FREE_DEPTH } from "./writer.ts";

/** The paper's α: an overlap under this share of the root's area is not worth a search. */
const LEAST_OVERLAP = 1e-5;

/** A cut that leaves the references under this share of their area is made whatever it costs. */
const SHRINKAGE = 0.7;

/** The references below a plane and above it. */
type Sides = [below: number[], above: number[]];

export class SpatialBuilder {
  readonly #leafSize: number;
  readonly #unbounded: Int32Array;
  readonly #count: number;
  readonly #leastOverlap: number;
  readonly #references: References;
  /** Each node has a run of references here, and after it the room that its splits may fill. */
  readonly #order: Int32Array;
  readonly #partitioner: BvhPartitioner;
  readonly #writer: BvhWriter;
  readonly #bins = new Bins();
  /** The box of the node in hand, and the plane of its cheapest spatial split. */
  readonly #box = new Float64Array(6);
  #axis = 0;
  #plane = 0;

  /** On average a primitive gets at most `references` parts. */
  constructor(primitives: Primitives, leafSize: number, references: number) {
    const bounds = primitiveBounds(primitives), count = bounds.bounded.length;
    const capacity = Math.floor(references * count);
    this.#leafSize = leafSize;
    this.#unbounded = bounds.unbounded;
    this.#count = count;
    this.#leastOverlap = LEAST_OVERLAP * halfArea(bounds.extent);
    this.#references = new References(primitives, bounds, capacity);
    this.#order = new Int32Array(capacity).map((_, index) => index);
    this.#partitioner = new BvhPartitioner(this.#references.boxes, this.#order);
    this.#writer = new BvhWriter(capacity);
  }

  build(): Bvh {
    if (this.#count > 0) this.#buildNode(0, 0, this.#count, this.#order.length, 0);
    return this.#writer.finish(this.#unbounded);
  }

  #buildNode(node: number, start: number, end: number, limit: number, depth: number): void {
    const partitioner = this.#partitioner, order = this.#order, isFree = depth < FREE_DEPTH;
    partitioner.measure(start, end);
    this.#box.set(partitioner.box);
    this.#writer.setBox(node, this.#box);
    let middle = partitioner.split(start, end, isFree ? "sah" : "median", this.#leafSize);
    if (middle === start) {
      for (let i = start; i < end; i++) order[i] = this.#references.ids[order[i]];
      return this.#writer.leaf(node, order, start, end, depth);
    }

    const sides = isFree && end < limit && this.#overlap(start, middle, end) > this.#leastOverlap &&
      (this.#findCheaperPlane(start, end) || this.#findShrinkingPlane(start, end)) &&
      this.#divide(start, end, limit - end);
    if (sides) {
      order.set(sides[0], start);
      order.set(sides[1], middle = start + sides[0].length);
      end = middle + sides[1].length;
    }

    // The children share the room that is left by their counts.
    const gap = Math.floor((limit - end) * (middle - start) / (end - start));
    order.copyWithin(middle + gap, middle, end);
    const child = this.#writer.branch(node, sides ? this.#axis : partitioner.axis);
    this.#buildNode(child, start, middle, middle + gap, depth + 1);
    this.#buildNode(child + NODE, middle + gap, end + gap, limit, depth + 1);
  }

  /** The area of the box that the children of the object split have in common. */
  #overlap(start: number, middle: number, end: number): number {
    const partitioner = this.#partitioner, { box } = partitioner;
    partitioner.measure(start, middle);
    const first = box.slice();
    partitioner.measure(middle, end);
    for (let low = 0, high = 3; low < 3; low++, high++) {
      box[low] = Math.max(box[low], first[low]), box[high] = Math.min(box[high], first[high]);
      if (box[low] > box[high]) return 0;
    }
    return halfArea(box);
  }

  /** Looks for a spatial split, and returns whether one is cheaper than the object split. */
  #findCheaperPlane(start: number, end: number): boolean {
    const box = this.#box, bins = this.#bins, count = Math.min(MOST_BINS, end - start);
    let least = this.#partitioner.cost;
    for (let axis = 0; axis < 3; axis++) {
      const width = (box[axis + 3] - box[axis]) / count;
      if (width === 0) continue;
      bins.reset(count);
      for (let i = start; i < end; i++) this.#chop(this.#order[i], axis, width, count);
      const plane = box[axis] + bins.cheapest() * width;
      if (bins.cost < least) least = bins.cost, this.#axis = axis, this.#plane = plane;
    }
    return least < this.#partitioner.cost;
  }

  /**
   * This is not in the paper. The SAH looks one level ahead, so among long primitives that cross
   * each other it sees only that a cut doubles their number. But no subtree can make fewer tests
   * than the area of its references' boxes implies. True if halving the node shrinks that by much.
   */
  #findShrinkingPlane(start: number, end: number): boolean {
    const references = this.#references, { below, above } = references;
    const axis = this.#axis = longestAxis(this.#box);
    const plane = this.#plane = (this.#box[axis] + this.#box[axis + 3]) / 2;
    let before = 0, after = 0;
    for (let i = start; i < end; i++) {
      references.take(this.#order[i]);
      before += halfArea(above);
      references.cut(axis, plane);
      if (below[axis] < plane) after += halfArea(below);
      if (above[axis + 3] > plane) after += halfArea(above);
    }
    return after < SHRINKAGE * before;
  }

  /** Chopped binning: each bin that a reference crosses grows by the part inside it alone. */
  #chop(reference: number, axis: number, width: number, count: number): void {
    const references = this.#references, { below, above } = references, bins = this.#bins;
    const { boxes } = references, at = 6 * reference, low = this.#box[axis];
    const first = Math.min(count - 1, (boxes[at + axis] - low) / width | 0);
    const last = Math.min(count - 1, (boxes[at + axis + 3] - low) / width | 0);
    bins.entries[first]++, bins.exits[last]++;
    if (first === last) return growBox(bins.boxes, 6 * first, boxes, at);
    references.take(reference);
    for (let bin = first; bin < last; bin++) {
      references.cut(axis, low + (bin + 1) * width);
      growBox(bins.boxes, 6 * bin, below, 0);
    }
    growBox(bins.boxes, 6 * last, above, 0);
  }

  /** Splits at the plane, unless that would part nothing or cut more than `room` references. */
  #divide(start: number, end: number, room: number): Sides | undefined {
    const references = this.#references, axis = this.#axis, plane = this.#plane;
    const { ids, boxes, below, above } = references, sides: Sides = [[], []], crossing = [];
    for (const reference of this.#order.subarray(start, end)) {
      references.take(reference);
      references.cut(axis, plane);
      if (!(above[axis + 3] > plane)) sides[0].push(reference);
      else if (!(below[axis] < plane)) sides[1].push(reference);
      else crossing.push(reference);
    }
    if (crossing.length > room || sides.some(({ length }) => length + crossing.length === 0)) {
      return;
    }
    for (const reference of crossing) {
      references.take(reference);
      references.cut(axis, plane);
      boxes.set(below, 6 * reference);
      sides[0].push(reference);
      sides[1].push(references.add(ids[reference], above));
    }
    return sides;
  }
}
