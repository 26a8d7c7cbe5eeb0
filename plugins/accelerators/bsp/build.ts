import { type Primitives, shared } from "../../../core/mod.ts";
import { CellBuilder } from "../_cells/builder.ts";
import type { Tree } from "../_cells/tree_traversal.ts";
import { KdSplitFinder } from "./planes.ts";

/** The plugin's parameters. */
export interface Settings {
  readonly split: "sah" | "median";
  readonly leafSize: number | undefined;
  readonly maxDepth: number | undefined;
  readonly references: number;
}

/** Builds a kd-tree from the top down. */
export class KdBuilder extends CellBuilder {
  readonly #settings: Settings;
  readonly #leafSize: number;
  readonly #finder = new KdSplitFinder(this.bounds.boxes);
  readonly #planes: number[] = [];
  /** The box of the cell in hand. */
  readonly #cell = this.bounds.extent.slice();

  constructor(primitives: Primitives, settings: Settings) {
    super(primitives);
    this.#settings = settings;
    this.#leafSize = settings.leafSize ?? (settings.split === "sah" ? 1 : 8);
  }

  build(): Tree {
    const ids = Array.from(this.bounds.bounded);
    const { maxDepth = Math.round(12 + 1.3 * Math.log2(ids.length + 1)) } = this.#settings;
    this.shrinkBoxes();
    const root = this.#divide(ids, maxDepth, this.#settings.references * ids.length);
    const planes = shared(Float64Array, this.#planes);
    return { ...this.finish(root), planes, stackSize: Math.min(maxDepth, planes.length) };
  }

  /** Builds the cell in hand, with lists of at most `budget` ids in all, and returns its link. */
  #divide(ids: readonly number[], levels: number, budget: number): number {
    if (ids.length <= this.#leafSize || levels === 0) return this.list(ids);
    const cell = this.#cell, finder = this.#finder;
    if (this.#settings.split === "sah") finder.findCheapest(ids, cell);
    else finder.findMedian(cell);
    if (!(finder.cost < 1)) return this.list(ids);

    const { axis, position } = finder;
    const sides = [0, 1].map((side) => this.#select(ids, axis, position, side));
    const share = budget / (sides[0].length + sides[1].length);
    if (share < 1) return this.list(ids);

    const node = this.#planes.push(position) - 1;
    this.links.reserve(2);
    for (let side = 0; side < 2; side++) {
      const wall = axis + 3 - 3 * side, old = cell[wall];
      cell[wall] = position;
      const link = this.#divide(sides[side], levels - 1, share * sides[side].length);
      this.links.values[2 * node + side] = link;
      cell[wall] = old;
    }
    return ~(4 * node + axis);
  }

  /** The ids that reach below a plane (side 0) or above it (side 1). */
  #select(ids: readonly number[], axis: number, position: number, side: number): number[] {
    const { boxes } = this.bounds, cell = this.#cell, chosen: number[] = [];
    const wall = axis + 3 - 3 * side, old = cell[wall];
    cell[wall] = position;
    for (const id of ids) {
      const low = boxes[6 * id + axis], high = boxes[6 * id + axis + 3];
      const belongs = low < position && high > position
        ? this.touches(id, cell)
        : side === (low < position ? 0 : high > position ? 1 : this.#finder.flatSide);
      if (belongs) chosen.push(id);
    }
    cell[wall] = old;
    return chosen;
  }
}
