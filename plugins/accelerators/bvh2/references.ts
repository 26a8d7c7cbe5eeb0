import type { Primitives, Triangles } from "../../../core/mod.ts";
import { clearBox, type PrimitiveBounds } from "../../../kit/acceleration.ts";

/** A clipped triangle's box grows by this share of its coordinates, as a whole one's does. */
const MARGIN = 2 ** -35;

/** Parts of primitives, each with an id and a box. At first there is one for each primitive. */
export class References {
  readonly ids: Int32Array;
  readonly boxes: Float64Array;
  /** The two boxes that `cut` has made. Either may be empty. */
  readonly below: Float64Array = new Float64Array(6);
  readonly above: Float64Array = new Float64Array(6);
  readonly #primitives: Primitives;
  /** The corners of the primitive in hand, if it is a triangle. */
  readonly #corners = new Float64Array(9);
  #isTriangle = false;
  #margin = 0;
  #count = 0;

  constructor(primitives: Primitives, { boxes, bounded }: PrimitiveBounds, capacity: number) {
    this.#primitives = primitives;
    this.ids = new Int32Array(capacity);
    this.boxes = new Float64Array(6 * capacity);
    for (const id of bounded) this.add(id, boxes.subarray(6 * id, 6 * id + 6));
  }

  /** Returns the new reference's number. */
  add(id: number, box: Float64Array): number {
    this.ids[this.#count] = id;
    this.boxes.set(box, 6 * this.#count);
    return this.#count++;
  }

  /** Takes a reference in hand: `above` becomes its box. */
  take(reference: number): void {
    for (let i = 0; i < 6; i++) this.above[i] = this.boxes[6 * reference + i];
    const primitives = this.#primitives, id = this.ids[reference], shape = primitives.shapeOf(id);
    const { triangles } = primitives.shapes[shape];
    this.#isTriangle = triangles !== undefined;
    if (triangles) this.#readCorners(triangles, id - primitives.firstOf(shape));
  }

  /** Cuts `above` by a plane, into `below` and a smaller `above`. */
  cut(axis: number, plane: number): void {
    const { below, above } = this;
    for (let i = 0; i < 6; i++) below[i] = above[i];
    if (this.#isTriangle) {
      this.#clip(below, axis, plane, -1);
      this.#clip(above, axis, plane, 1);
    } else {
      below[axis + 3] = Math.min(below[axis + 3], plane);
      above[axis] = Math.max(above[axis], plane);
    }
  }

  #readCorners({ positions, indices }: Triangles, triangle: number): void {
    let size = 0;
    for (let i = 0; i < 9; i++) {
      size += Math.abs(
        this.#corners[i] = positions[3 * indices[3 * triangle + (i / 3 | 0)] + i % 3],
      );
    }
    this.#margin = size * MARGIN;
  }

  /** Shrinks a box to the triangle's corners on one side of a plane, and its edges' crossings. */
  #clip(box: Float64Array, axis: number, plane: number, side: number): void {
    const corners = this.#corners;
    clearBox(part, 0);
    for (let from = 6, to = 0; to < 9; from = to, to += 3) {
      const start = side * (corners[from + axis] - plane),
        end = side * (corners[to + axis] - plane);
      if (start >= 0) includeAlong(corners, from, to, 0);
      if (start < 0 !== end < 0) includeAlong(corners, from, to, start / (start - end));
    }
    for (let low = 0, high = 3; low < 3; low++, high++) {
      box[low] = Math.max(box[low], part[low] - this.#margin);
      box[high] = Math.min(box[high], part[high] + this.#margin);
    }
    if (box[0] > box[3] || box[1] > box[4] || box[2] > box[5]) clearBox(box, 0);
  }
}

const part = new Float64Array(6);

/** Grows `part` to hold the point that lies some way along an edge. */
function includeAlong(corners: Float64Array, from: number, to: number, share: number): void {
  for (let axis = 0; axis < 3; axis++) {
    const value = corners[from + axis] + share * (corners[to + axis] - corners[from + axis]);
    if (value < part[axis]) part[axis] = value;
    if (value > part[axis + 3]) part[axis + 3] = value;
  }
}
