import { clearBox, growBox, halfArea, longestAxis } from "../../../kit/acceleration.ts";
import { Bins, MOST_BINS } from "./bins.ts";

/** The ways to divide a node. */
export type SplitMethod = "sah" | "median" | "middle";

/** The cost of testing a node's two children, where testing a primitive costs 1. */
const STEP_COST = 0.7;

/** Divides runs of `ids` in two, in place. Centres are kept doubled, as low + high. */
export class BvhPartitioner {
  /** The box of the run that was last measured. */
  readonly box: Float64Array = new Float64Array(6);
  /** The box around its centres. */
  readonly centers: Float64Array = new Float64Array(6);
  /** The axis of the last split, and its cost if that was by the SAH. */
  axis = 0;
  cost = 0;
  readonly #boxes: Float64Array;
  readonly #ids: Int32Array;
  readonly #bins = new Bins();
  /** The doubled coordinate to split at. */
  #plane = 0;

  constructor(boxes: Float64Array, ids: Int32Array) {
    this.#boxes = boxes;
    this.#ids = ids;
  }

  /** Finds the box of a run. Call it before a split. */
  measure(start: number, end: number): void {
    const centers = this.centers;
    clearBox(this.box, 0);
    clearBox(centers, 0);
    for (let i = start; i < end; i++) {
      growBox(this.box, 0, this.#boxes, 6 * this.#ids[i]);
      for (let axis = 0; axis < 3; axis++) {
        const center = this.center(i, axis);
        if (center < centers[axis]) centers[axis] = center;
        if (center > centers[axis + 3]) centers[axis + 3] = center;
      }
    }
  }

  /** Reorders a run and returns where its second part starts, or `start` to make it a leaf. */
  split(start: number, end: number, method: SplitMethod, leafSize: number): number {
    const count = end - start, small = count <= leafSize;
    if (count === 1 || (small && method !== "sah")) return start;
    this.axis = longestAxis(this.centers);
    if (method === "median") return this.#halve(start, end);

    this.#plane = (this.centers[this.axis] + this.centers[this.axis + 3]) / 2;
    if (method === "sah") {
      this.cost = Infinity;
      for (let axis = 0; axis < 3; axis++) this.#findCheapestPlane(start, end, axis);
      if (small && this.cost >= (count - STEP_COST) * halfArea(this.box)) return start;
    }
    const middle = this.#partition(start, end);
    return middle > start && middle < end ? middle : this.#halve(start, end);
  }

  /** The doubled centre of the primitive at a place in the order. */
  center(index: number, axis: number): number {
    const at = 6 * this.#ids[index] + axis;
    return this.#boxes[at] + this.#boxes[at + 3];
  }

  /** Sorts the centres into bins along an axis, and keeps the best plane if it is the best yet. */
  #findCheapestPlane(start: number, end: number, axis: number): void {
    const bins = this.#bins, count = Math.min(MOST_BINS, 2 * (end - start));
    const low = this.centers[axis], scale = count / (this.centers[axis + 3] - low);
    if (scale === Infinity) return;
    bins.reset(count);
    for (let i = start; i < end; i++) {
      const bin = Math.min(count - 1, (this.center(i, axis) - low) * scale | 0);
      bins.entries[bin]++, bins.exits[bin]++;
      growBox(bins.boxes, 6 * bin, this.#boxes, 6 * this.#ids[i]);
    }
    const plane = low + bins.cheapest() / scale;
    if (bins.cost < this.cost) this.cost = bins.cost, this.#plane = plane, this.axis = axis;
  }

  /** Moves the centres below the plane to the front, and returns where the rest start. */
  #partition(start: number, end: number): number {
    let middle = start;
    for (let i = start; i < end; i++) {
      if (this.center(i, this.axis) < this.#plane) this.#swap(i, middle++);
    }
    return middle;
  }

  /** Moves the lower half of the centres to the front, by Hoare's quickselect. */
  #halve(start: number, end: number): number {
    const middle = (start + end) >> 1, axis = this.axis;
    for (let first = start, last = end - 1; first < last;) {
      const pivot = this.center(middle, axis);
      let i = first, j = last;
      while (i <= j) {
        while (this.center(i, axis) < pivot) i++;
        while (this.center(j, axis) > pivot) j--;
        if (i <= j) this.#swap(i++, j--);
      }
      if (j < middle) first = i;
      if (i > middle) last = j;
    }
    return middle;
  }

  #swap(i: number, j: number): void {
    const ids = this.#ids, id = ids[i];
    ids[i] = ids[j];
    ids[j] = id;
  }
}
