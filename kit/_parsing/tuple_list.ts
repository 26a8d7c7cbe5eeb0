import { type ArrayType, checkLimit, LIMITS, shared } from "../../core/mod.ts";

/** A growing list of points, triangles or the like, in memory that threads share. */
export class TupleList<T extends Float64Array | Float32Array | Uint32Array | Uint8Array> {
  /** The numbers, with spare room after them. `add` may replace the array. */
  values: T;
  /** The number of tuples. */
  count = 0;
  /** The numbers in each tuple. */
  readonly width: number = 0;
  readonly #type: ArrayType<T>;
  readonly #limit: "vertices" | "primitives";

  /** `limit` is the one of `LIMITS` that applies. With the right `expected` count, nothing is copied. */
  constructor(type: ArrayType<T>, width: number, limit: "vertices" | "primitives", expected = 0) {
    checkLimit(limit, expected);
    this.values = shared(type, width * expected);
    this.width = width;
    this.#type = type;
    this.#limit = limit;
  }

  /** Adds `count` tuples of zeros, and returns the offset of the first in `values`. */
  add(count = 1): number {
    const at = this.count * this.width;
    this.count += count;
    if (this.count * this.width > this.values.length) this.#grow();
    return at;
  }

  /** The numbers alone. Spare room was never written, so it takes no physical memory. */
  finish(): T {
    return this.values.subarray(0, this.count * this.width) as T;
  }

  #grow(): void {
    checkLimit(this.#limit, this.count);
    const doubled = Math.min(2 * this.values.length / this.width, LIMITS[this.#limit]);
    const larger = shared(this.#type, this.width * Math.max(doubled, this.count, 64));
    larger.set(this.values);
    this.values = larger;
  }
}
