import { shared } from "../../../core/mod.ts";
import { type Bvh, COUNT, FIRST, NODE } from "./layout.ts";

/** Below this depth every builder halves its runs, so no tree is over 32 levels deeper. */
export const FREE_DEPTH = 48;

/** Lays out a hierarchy as a builder goes down it. The root is node 0. */
export class BvhWriter {
  readonly #nodes: Int32Array;
  readonly #corners: Float32Array;
  readonly #ids: Int32Array;
  /** A gap after the root puts each pair of siblings in one cache line. */
  #words = 2 * NODE;
  #references = 0;
  #depth = 0;

  /** The leaves will list at most `capacity` ids in all. */
  constructor(capacity: number) {
    this.#nodes = new Int32Array(NODE * 2 * capacity);
    this.#corners = new Float32Array(this.#nodes.buffer);
    this.#ids = new Int32Array(capacity);
  }

  /** Gives a node a box of float32 that holds `box`. */
  setBox(node: number, box: Float64Array): void {
    for (let axis = 0; axis < 3; axis++) {
      this.#corners[node + axis] = -roundUp(-box[axis]);
      this.#corners[node + axis + 3] = roundUp(box[axis + 3]);
    }
  }

  /** Gives a node the box around its children's. */
  refit(node: number): void {
    const corners = this.#corners, first = this.#nodes[node + FIRST], second = first + NODE;
    for (let low = 0, high = 3; low < 3; low++, high++) {
      corners[node + low] = Math.min(corners[first + low], corners[second + low]);
      corners[node + high] = Math.max(corners[first + high], corners[second + high]);
    }
  }

  /** Makes a node a leaf of a run of `ids`. */
  leaf(node: number, ids: Int32Array, start: number, end: number, depth: number): void {
    this.#nodes[node + FIRST] = this.#references;
    this.#nodes[node + COUNT] = end - start;
    for (let i = start; i < end; i++) this.#ids[this.#references++] = ids[i];
    this.#depth = Math.max(this.#depth, depth);
  }

  /** Gives a node two children along an axis, and returns the first. The second is `NODE` later. */
  branch(node: number, axis: number): number {
    const child = this.#nodes[node + FIRST] = this.#words;
    this.#nodes[node + COUNT] = ~axis;
    this.#words += 2 * NODE;
    return child;
  }

  finish(unbounded: Int32Array): Bvh {
    return {
      nodes: shared(Int32Array, this.#nodes.subarray(0, this.#words)),
      ids: shared(Int32Array, this.#ids.subarray(0, this.#references)),
      unbounded,
      depth: this.#depth,
    };
  }
}

/** A float32 that is not below `value`, and within two steps of it. */
function roundUp(value: number): number {
  return Math.fround(Math.max(value + Math.abs(value) * 2 ** -23 + 2 ** -149, -3e38));
}
