import { Bounds, type Primitives, type Schema, schema, shared } from "../../../core/mod.ts";
import { type PrimitiveBounds, primitiveBounds } from "../../../kit/acceleration.ts";
import { GrowingInts } from "./growing_ints.ts";

/**
 * What the structures that divide space have in common. A cell's content is one integer, its link:
 * 0 if it is empty, a place in `lists` if positive, and the complement of a node if negative.
 */
export interface Cells {
  /** The link to the whole. */
  readonly root: number;
  /** The links of all nodes. */
  readonly links: Int32Array;
  /** For each list, its length and then its ids. */
  readonly lists: Int32Array;
  readonly unbounded: Int32Array;
  /** The box around the bounded primitives. */
  readonly extent: Float64Array;
  /** A distance that covers the rounding of any coordinate in the extent. */
  readonly tolerance: number;
}

/** The parameter that bounds a structure's memory and the time to build it. */
export const references: Schema<number> = schema.optional(
  schema.between(1, 10_000),
  "The most cells that list a primitive, on average. Division stops there, which bounds memory.",
  32,
);

/** The base of a builder that sorts primitives into cells. */
export abstract class CellBuilder {
  protected readonly bounds: PrimitiveBounds;
  protected readonly tolerance: number;
  protected readonly links: GrowingInts = new GrowingInts();
  readonly #lists = new GrowingInts();
  readonly #primitives: Primitives;
  readonly #grown = new Bounds();

  constructor(primitives: Primitives) {
    this.#primitives = primitives;
    this.bounds = primitiveBounds(primitives);
    const { bounded, extent } = this.bounds;
    this.tolerance = bounded.length && Math.max(...extent.map(Math.abs)) * 2 ** -33;
    this.#lists.reserve(1); // No list may start at 0.
  }

  /**
   * Trades the boxes' margins for the ray's thickness. Neighbours then no longer overlap, and a
   * plane between them leaves each on one side.
   */
  protected shrinkBoxes(): void {
    const { boxes, bounded } = this.bounds;
    for (const id of bounded) {
      for (let at = 6 * id; at < 6 * id + 3; at++) {
        const distance = Math.min(this.tolerance, (boxes[at + 3] - boxes[at]) / 2);
        boxes[at] += distance;
        boxes[at + 3] = Math.max(boxes[at], boxes[at + 3] - distance);
      }
    }
  }

  /** Stores a cell's ids, and returns its link. */
  protected list(ids: ArrayLike<number>): number {
    if (ids.length === 0) return 0;
    const link = this.#lists.reserve(1 + ids.length), { values } = this.#lists;
    values[link] = ids.length;
    for (let i = 0; i < ids.length; i++) values[link + 1 + i] = ids[i];
    return link;
  }

  /** False only if the shape itself says that the primitive stays clear of a cell. */
  protected touches(id: number, cell: Float64Array): boolean {
    const pad = 2 * this.tolerance, { min, max } = this.#grown;
    min.set(cell[0] - pad, cell[1] - pad, cell[2] - pad);
    max.set(cell[3] + pad, cell[4] + pad, cell[5] + pad);
    return this.#primitives.overlaps(id, this.#grown);
  }

  /** The shared arrays of the finished structure. */
  protected finish(root: number): Cells {
    return {
      root,
      links: this.links.share(),
      lists: this.#lists.share(),
      unbounded: this.bounds.unbounded,
      extent: shared(Float64Array, this.bounds.extent),
      tolerance: this.tolerance,
    };
  }
}
