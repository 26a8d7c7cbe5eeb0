import { type Primitives, shared } from "../../../core/mod.ts";
import { clearBox, growBox } from "../../../kit/acceleration.ts";
import { CellBuilder, type Cells } from "../_cells/builder.ts";
import { GrowingInts } from "../_cells/growing_ints.ts";
import { cellAt, cellBox, divide, FIRST, FRAME, MARGIN, RESOLUTION } from "./frame.ts";

/** The plugin's parameters. */
export interface Settings {
  readonly density: number;
  readonly levels: number;
  readonly leafSize: number;
  readonly references: number;
}

/** A grid, and those nested in it. */
export interface Grids extends Cells {
  readonly frames: Float64Array;
}

/** The ids in each cell of one grid: cell c has `ids[starts[c]]` up to `ids[starts[c + 1]]`. */
interface Contents {
  readonly starts: Int32Array;
  readonly ids: Int32Array;
}

/** A grid with fewer cells than this is not worth entering. */
const FEWEST_CELLS = 4;

/** Builds a grid, and another in each crowded cell (Jevans and Wyvill, 1989). */
export class GridBuilder extends CellBuilder {
  readonly #settings: Settings;
  readonly #frames: number[] = [];
  /** The first and the last cell along each axis that the box in hand reaches. */
  readonly #span = new Int32Array(6);
  readonly #cell = new Float64Array(6);

  constructor(primitives: Primitives, settings: Settings) {
    super(primitives);
    this.#settings = settings;
  }

  build(): Grids {
    const { bounded, extent } = this.bounds, { levels, references } = this.#settings;
    const root = this.#grid(bounded, extent, levels, references * bounded.length);
    return { ...this.finish(root), frames: shared(Float64Array, this.#frames) };
  }

  /** Builds a grid within `room`, with at most `budget` cells and ids, and returns its link. */
  #grid(ids: Int32Array, room: Float64Array, levels: number, budget: number): number {
    const frame = this.#fit(ids, room);
    const cells = this.#resolve(frame, ids, budget);
    if (cells < FEWEST_CELLS) return this.list(ids);
    const first = frame[FIRST] = this.links.reserve(cells);
    const at = this.#frames.push(...frame) - FRAME;

    const { starts, ids: sorted } = this.#sort(frame, cells, ids);
    const share = (budget - cells) / sorted.length;
    for (let cell = 0; cell < cells; cell++) {
      if (starts[cell] === starts[cell + 1]) continue;
      const inside = sorted.subarray(starts[cell], starts[cell + 1]);
      const link = levels > 1 && inside.length > this.#settings.leafSize
        ? this.#grid(inside, this.#boxOf(frame, cell), levels - 1, share * inside.length)
        : this.list(inside);
      this.links.values[first + cell] = link;
    }
    return ~at;
  }

  /** A new frame around as much of the primitives as lies in `room`. */
  #fit(ids: Int32Array, room: Float64Array): Float64Array {
    const frame = new Float64Array(FRAME);
    clearBox(frame, 0);
    for (const id of ids) growBox(frame, 0, this.bounds.boxes, 6 * id);
    for (let axis = 0; axis < 3; axis++) {
      frame[axis] = Math.max(frame[axis], room[axis]);
      frame[axis + 3] = Math.max(frame[axis], Math.min(frame[axis + 3], room[axis + 3]));
    }
    return frame;
  }

  /** Sets the resolution from the density, or lower to meet the budget. Returns the cell count. */
  #resolve(frame: Float64Array, ids: Int32Array, budget: number): number {
    const span = this.#span;
    for (let wanted = this.#settings.density * ids.length; wanted >= FEWEST_CELLS; wanted /= 2) {
      const cells = divide(frame, wanted, this.tolerance);
      let size = cells;
      for (let i = 0; i < ids.length && size <= budget; i++) {
        this.#findSpan(frame, ids[i]);
        size += (span[3] - span[0] + 1) * (span[4] - span[1] + 1) * (span[5] - span[2] + 1);
      }
      if (size <= budget) return cells;
    }
    return 1;
  }

  /** Puts the ids in order of the cells that they touch, by a counting sort. */
  #sort(frame: Float64Array, cells: number, ids: Int32Array): Contents {
    const pairs = new GrowingInts();
    for (const id of ids) this.#addPairs(frame, id, pairs);
    const starts = new Int32Array(cells + 1), sorted = new Int32Array(pairs.length / 2);
    const { values, length } = pairs;
    for (let i = 0; i < length; i += 2) starts[values[i]]++;
    for (let cell = 0; cell < cells; cell++) starts[cell + 1] += starts[cell];
    for (let i = length - 2; i >= 0; i -= 2) sorted[--starts[values[i]]] = values[i + 1];
    return { starts, ids: sorted };
  }

  /** Appends a cell and the id, for each cell that a primitive touches. */
  #addPairs(frame: Float64Array, id: number, pairs: GrowingInts): void {
    const span = this.#findSpan(frame, id);
    const alone = span[0] === span[3] && span[1] === span[4] && span[2] === span[5];
    for (let z = span[2]; z <= span[5]; z++) {
      for (let y = span[1]; y <= span[4]; y++) {
        for (let x = span[0]; x <= span[3]; x++) {
          const cell = x + frame[RESOLUTION] * (y + frame[RESOLUTION + 1] * z) | 0;
          if (!alone && !this.touches(id, this.#boxOf(frame, cell))) continue;
          const at = pairs.reserve(2);
          pairs.values[at] = cell, pairs.values[at + 1] = id;
        }
      }
    }
  }

  #findSpan(frame: Float64Array, id: number): Int32Array {
    const { boxes } = this.bounds, span = this.#span;
    for (let axis = 0; axis < 3; axis++) {
      span[axis] = cellAt(frame, 0, axis, boxes[6 * id + axis] - frame[MARGIN]);
      span[axis + 3] = cellAt(frame, 0, axis, boxes[6 * id + axis + 3] + frame[MARGIN]);
    }
    return span;
  }

  /** A cell's box with its margin, valid until the next call. */
  #boxOf(frame: Float64Array, cell: number): Float64Array {
    return cellBox(frame, cell, frame[MARGIN], this.#cell);
  }
}
