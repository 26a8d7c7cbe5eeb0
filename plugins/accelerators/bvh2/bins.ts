import { clearBox, growBox, halfArea } from "../../../kit/acceleration.ts";

export const MOST_BINS = 16;

/**
 * The binned SAH (surface area heuristic): a child costs its count times its area, and only planes
 * between bins are tried. Wald, "On fast Construction of SAH-based Bounding Volume Hierarchies", 2007.
 */
export class Bins {
  /** The box of all that lies in each bin. */
  readonly boxes: Float64Array = new Float64Array(6 * MOST_BINS);
  /** How many things start in each bin, and how many end there. */
  readonly entries: Int32Array = new Int32Array(MOST_BINS);
  readonly exits: Int32Array = new Int32Array(MOST_BINS);
  /** The cost of the plane that `cheapest` found. */
  cost = 0;
  readonly #costsAbove = new Float64Array(MOST_BINS);
  readonly #swept = new Float64Array(6);
  #count = 0;

  /** Starts again with `count` empty bins. */
  reset(count: number): void {
    this.#count = count;
    for (let bin = 0; bin < count; bin++) {
      this.entries[bin] = this.exits[bin] = 0;
      clearBox(this.boxes, 6 * bin);
    }
  }

  /** The first bin above the cheapest plane. */
  cheapest(): number {
    const { boxes, entries, exits } = this, swept = this.#swept;
    clearBox(swept, 0);
    for (let bin = this.#count - 1, above = 0; bin > 0; bin--) {
      growBox(swept, 0, boxes, 6 * bin);
      this.#costsAbove[bin] = (above += exits[bin]) * halfArea(swept);
    }
    let best = 0;
    this.cost = Infinity;
    clearBox(swept, 0);
    for (let bin = 1, below = 0; bin < this.#count; bin++) {
      growBox(swept, 0, boxes, 6 * (bin - 1));
      const cost = (below += entries[bin - 1]) * halfArea(swept) + this.#costsAbove[bin];
      if (cost < this.cost) this.cost = cost, best = bin;
    }
    return best;
  }
}
