import { clearBox, growBox, halfArea, longestAxis } from "../../../kit/acceleration.ts";

/** The ways to divide a node. */
export type SplitMethod = "sah" | "median" | "middle";

const BINS = 16;

/** The cost of testing a node's two children, where testing a primitive costs 1. */
const STEP_COST = 0.7;

/** Divides runs of `ids` in two, in place. Centres are kept doubled, as low + high. */
export class BvhPartitioner {
  /** The box of the run that was last measured. */
  readonly box: Float64Array = new Float64Array(6);
  /** The axis of the last split. */
  axis = 0;
  readonly #boxes: Float64Array;
  readonly #ids: Int32Array;
  /** The box around the centres of the run. */
  readonly #centers = new Float64Array(6);
  readonly #binBoxes = new Float64Array(6 * BINS);
  readonly #binCounts = new Int32Array(BINS);
  readonly #costsAbove = new Float64Array(BINS);
  readonly #swept = new Float64Array(6);
  /** The doubled coordinate to split at, and the heuristic's cost there. */
  #plane = 0;
  #cost = 0;

  constructor(boxes: Float64Array, ids: Int32Array) {
    this.#boxes = boxes;
    this.#ids = ids;
  }

  /** Finds the box of a run. Call it before a split. */
  measure(start: number, end: number): void {
    const centers = this.#centers;
    clearBox(this.box, 0);
    clearBox(centers, 0);
    for (let i = start; i < end; i++) {
      growBox(this.box, 0, this.#boxes, 6 * this.#ids[i]);
      for (let axis = 0; axis < 3; axis++) {
        const center = this.#center(i, axis);
        if (center < centers[axis]) centers[axis] = center;
        if (center > centers[axis + 3]) centers[axis + 3] = center;
      }
    }
  }

  /** Reorders a run and returns where its second part starts, or `start` to make it a leaf. */
  split(start: number, end: number, method: SplitMethod, leafSize: number): number {
    const count = end - start, small = count <= leafSize;
    if (count === 1 || (small && method !== "sah")) return start;
    this.axis = longestAxis(this.#centers);
    if (method === "median") return this.#halve(start, end);

    this.#plane = (this.#centers[this.axis] + this.#centers[this.axis + 3]) / 2;
    if (method === "sah") {
      this.#cost = Infinity;
      for (let axis = 0; axis < 3; axis++) this.#findCheapestPlane(start, end, axis);
      if (small && this.#cost >= (count - STEP_COST) * halfArea(this.box)) return start;
    }
    const middle = this.#partition(start, end);
    return middle > start && middle < end ? middle : this.#halve(start, end);
  }

  #center(index: number, axis: number): number {
    const at = 6 * this.#ids[index] + axis;
    return this.#boxes[at] + this.#boxes[at + 3];
  }

  /**
   * The binned SAH (surface area heuristic): a part costs its count times its area. Wald, "On fast
   * Construction of SAH-based Bounding Volume Hierarchies", 2007.
   */
  #findCheapestPlane(start: number, end: number, axis: number): void {
    const bins = Math.min(BINS, 2 * (end - start));
    const low = this.#centers[axis], scale = bins / (this.#centers[axis + 3] - low);
    if (scale === Infinity) return;
    const boxes = this.#binBoxes, counts = this.#binCounts, swept = this.#swept;
    for (let bin = 0; bin < bins; bin++) counts[bin] = 0, clearBox(boxes, 6 * bin);
    for (let i = start; i < end; i++) {
      const bin = Math.min(bins - 1, (this.#center(i, axis) - low) * scale | 0);
      counts[bin]++;
      growBox(boxes, 6 * bin, this.#boxes, 6 * this.#ids[i]);
    }

    clearBox(swept, 0);
    for (let bin = bins - 1, count = 0; bin > 0; bin--) {
      growBox(swept, 0, boxes, 6 * bin);
      this.#costsAbove[bin] = (count += counts[bin]) * halfArea(swept);
    }
    clearBox(swept, 0);
    for (let bin = 1, count = 0; bin < bins; bin++) {
      growBox(swept, 0, boxes, 6 * (bin - 1));
      const cost = (count += counts[bin - 1]) * halfArea(swept) + this.#costsAbove[bin];
      if (cost < this.#cost) this.#cost = cost, this.#plane = low + bin / scale, this.axis = axis;
    }
  }

  /** Moves the centres below the plane to the front, and returns where the rest start. */
  #partition(start: number, end: number): number {
    let middle = start;
    for (let i = start; i < end; i++) {
      if (this.#center(i, this.axis) < this.#plane) this.#swap(i, middle++);
    }
    return middle;
  }

  /** Moves the lower half of the centres to the front, by Hoare's quickselect. */
  #halve(start: number, end: number): number {
    const middle = (start + end) >> 1, axis = this.axis;
    for (let first = start, last = end - 1; first < last;) {
      const pivot = this.#center(middle, axis);
      let i = first, j = last;
      while (i <= j) {
        while (this.#center(i, axis) < pivot) i++;
        while (this.#center(j, axis) > pivot) j--;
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
