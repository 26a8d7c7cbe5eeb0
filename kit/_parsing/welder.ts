import { TupleList } from "./tuple_list.ts";

/** Gives equal vertices one number, for formats that repeat a vertex in every face around it. */
export class VertexWelder {
  /** The vertex for `weld` to look up: its position, then anything else that must be equal. */
  readonly vertex: Float64Array;
  /** The distinct vertices so far. */
  readonly vertices: TupleList<Float64Array>;
  readonly #bits: Int32Array;
  /** A hash table with linear probing. It holds vertex numbers plus one, and 0 where it is free. */
  #slots = new Uint32Array(16);

  /** `width` is the count of numbers in a vertex: 3 for a bare position. */
  constructor(width: number) {
    this.vertex = new Float64Array(width);
    this.#bits = new Int32Array(this.vertex.buffer);
    this.vertices = new TupleList(Float64Array, width, "vertices");
  }

  /** The number of `vertex`, which is added if it is new. */
  weld(): number {
    const { vertex, vertices } = this;
    // Adding zero turns -0 into 0, so that equal numbers have equal bits.
    for (let i = 0; i < vertex.length; i++) vertex[i] += 0;
    const slot = this.#find();
    if (this.#slots[slot] > 0) return this.#slots[slot] - 1;
    const at = vertices.add();
    for (let i = 0; i < vertex.length; i++) vertices.values[at + i] = vertex[i];
    this.#slots[slot] = vertices.count;
    if (2 * vertices.count > this.#slots.length) this.#rehash();
    return vertices.count - 1;
  }

  /** The slot that holds `vertex`, or the free one where it belongs. */
  #find(): number {
    const { vertex } = this, { values } = this.vertices;
    const bits = this.#bits, slots = this.#slots, mask = slots.length - 1;
    let hash = 0;
    for (let i = 0; i < bits.length; i++) {
      hash = Math.imul(hash ^ bits[i] ^ (bits[i] >>> 16), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    for (let slot = hash & mask;; slot = (slot + 1) & mask) {
      if (slots[slot] === 0) return slot;
      const at = (slots[slot] - 1) * vertex.length;
      let same = 0;
      while (same < vertex.length && values[at + same] === vertex[same]) same++;
      if (same === vertex.length) return slot;
    }
  }

  #rehash(): void {
    const { vertex } = this, { values, count } = this.vertices;
    this.#slots = new Uint32Array(4 * this.#slots.length);
    for (let index = 0; index < count; index++) {
      for (let i = 0; i < vertex.length; i++) vertex[i] = values[index * vertex.length + i];
      this.#slots[this.#find()] = index + 1;
    }
  }
}
