import { halfArea, longestAxis } from "../../../kit/acceleration.ts";

/** The cost of a step down the tree, where testing a primitive costs 1. */
const STEP_COST = 0.6;

/** The factor on the cost of a plane that cuts off empty space. */
const EMPTY_BONUS = 0.85;

/** A larger node is judged by a sample of this many boxes, which keeps the build at n log n. */
const SAMPLE = 512;

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Chooses the planes that divide a kd-tree's cells. */
export class KdSplitFinder {
  /** The axis of the chosen plane. */
  axis = 0;
  /** Its coordinate. */
  position = 0;
  /** The side for boxes that lie flat in it: 0 for below, 1 for above. */
  flatSide = 0;
  /** Its expected cost, over that of testing every primitive in the cell. */
  cost = 0;
  readonly #boxes: Float64Array;
  readonly #lows: Float64Array;
  readonly #highs: Float64Array;

  constructor(boxes: Float64Array) {
    this.#boxes = boxes;
    this.#lows = new Float64Array(Math.min(SAMPLE, boxes.length / 6));
    this.#highs = this.#lows.slice();
  }

  /** Chooses the spatial median: the middle of the cell's longest side. */
  findMedian(cell: Float64Array): void {
    this.axis = longestAxis(cell);
    this.position = (cell[this.axis] + cell[this.axis + 3]) / 2;
    this.cost = 0;
  }

  /**
   * Chooses by the surface area heuristic, among the sides of the boxes. Wald and Havran, "On
   * building fast kd-Trees for Ray Tracing, and on doing that in O(N log N)", 2006.
   */
  findCheapest(ids: readonly number[], cell: Float64Array): void {
    const count = Math.min(ids.length, SAMPLE);
    this.cost = Infinity;
    for (let axis = 0; axis < 3; axis++) {
      for (let i = 0; i < count; i++) {
        // A regular stride could fall into step with the rows of a mesh; the golden ratio cannot.
        const id = ids[count === ids.length ? i : (i * GOLDEN % 1) * ids.length | 0];
        this.#lows[i] = this.#boxes[6 * id + axis];
        this.#highs[i] = this.#boxes[6 * id + axis + 3];
      }
      sortFirst(this.#lows, count);
      sortFirst(this.#highs, count);
      this.#sweep(cell, axis, count);
    }
    this.cost = this.cost / (count * halfArea(cell)) + STEP_COST / ids.length;
  }

  /** Moves a plane across the cell, keeping count of the boxes that reach below and above it. */
  #sweep(cell: Float64Array, axis: number, count: number): void {
    const lows = this.#lows, highs = this.#highs, from = cell[axis], to = cell[axis + 3];
    const u = (axis + 1) % 3, v = (axis + 2) % 3;
    const width = cell[u + 3] - cell[u], height = cell[v + 3] - cell[v];
    const face = width * height, girth = width + height;
    for (let started = 0, ended = 0; ended < count;) {
      const starts = started < count && lows[started] <= highs[ended];
      const position = starts ? lows[started] : highs[ended++];
      if (position >= from && position <= to && to > from) {
        const below = started, above = count - ended;
        const cutsOff = (below === 0 && position > from) || (above === 0 && position < to);
        const cost = (cutsOff ? EMPTY_BONUS : 1) *
          (below * (face + girth * (position - from)) + above * (face + girth * (to - position)));
        if (cost < this.cost) {
          this.cost = cost, this.axis = axis, this.position = position;
          this.flatSide = +starts;
        }
      }
      if (starts) started++;
    }
  }
}

/** Sorts the first `count` values. Most nodes are too small to repay a call of the native sort. */
function sortFirst(values: Float64Array, count: number): void {
  if (count > 48) return void values.subarray(0, count).sort();
  for (let i = 1; i < count; i++) {
    const value = values[i];
    let j = i;
    for (; j > 0 && values[j - 1] > value; j--) values[j] = values[j - 1];
    values[j] = value;
  }
}
