import { type Primitives, shared } from "../../../core/mod.ts";
import { longestAxis } from "../../../kit/acceleration.ts";
import { CellBuilder } from "../_cells/builder.ts";
import type { Tree } from "../_cells/tree_traversal.ts";

/** The plugin's parameters. */
export interface Settings {
  readonly leafSize: number;
  readonly maxDepth: number;
  readonly references: number;
}

/** For each axis, a bit for every octant on its low side. Bit 0 of an octant is x, and so on. */
export const LOW = [0b01010101, 0b00110011, 0b00001111] as const;

/** The cost of a step down the tree, where testing a primitive costs 1. */
const STEP_COST = 1.5;

/** Builds an octree of cubes from the top down. */
export class OctreeBuilder extends CellBuilder {
  readonly #settings: Settings;
  readonly #centers: number[] = [];
  /** The box of an octant, for each level. */
  readonly #boxes: Float64Array[] = [];

  constructor(primitives: Primitives, settings: Settings) {
    super(primitives);
    this.#settings = settings;
  }

  build(): Tree {
    const { bounded, extent } = this.bounds, cube = cubeAround(extent);
    this.shrinkBoxes();
    const budget = this.#settings.references * bounded.length;
    const root = this.#divide(Array.from(bounded), cube, 0, budget);
    const planes = shared(Float64Array, this.#centers);
    return { ...this.finish(root), planes, stackSize: 7 * this.#boxes.length + 1 };
  }

  /** Builds a cell, with lists of at most `budget` ids in all, and returns its link. */
  #divide(ids: readonly number[], cell: Float64Array, depth: number, budget: number): number {
    const { leafSize, maxDepth } = this.#settings;
    if (ids.length <= leafSize || depth === maxDepth) return this.list(ids);
    const box = this.#boxes[depth] ??= new Float64Array(6);
    const octants = this.#sort(ids, cell, box);
    const total = octants.reduce((sum, octant) => sum + octant.length, 0);

    // An octant has a quarter of the cell's area, so a quarter of the cell's rays enter it.
    if (total > budget || STEP_COST + total / 4 >= ids.length) return this.list(ids);

    const node = this.links.reserve(8) / 8;
    for (let axis = 0; axis < 3; axis++) this.#centers.push(centerOf(cell, axis));
    octants.forEach((inside, octant) => {
      octantOf(cell, octant, box);
      const link = this.#divide(inside, box, depth + 1, budget * inside.length / total);
      this.links.values[8 * node + octant] = link;
    });
    return ~node;
  }

  /** The ids in each octant of a cell. `box` is scratch space. */
  #sort(ids: readonly number[], cell: Float64Array, box: Float64Array): number[][] {
    const { boxes } = this.bounds;
    const octants: number[][] = [[], [], [], [], [], [], [], []];
    for (const id of ids) {
      let reached = 0xff;
      for (let axis = 0; axis < 3; axis++) {
        const center = centerOf(cell, axis);
        if (boxes[6 * id + axis + 3] <= center) reached &= LOW[axis];
        else if (boxes[6 * id + axis] >= center) reached &= ~LOW[axis];
      }
      for (let octant = 0; reached >> octant !== 0; octant++) {
        if ((reached >> octant & 1) === 0) continue;
        const alone = reached === 1 << octant;
        if (alone || this.touches(id, octantOf(cell, octant, box))) octants[octant].push(id);
      }
    }
    return octants;
  }
}

/** The root's cube, which shares its lowest corner with `extent`. */
export function cubeAround(extent: Float64Array): Float64Array {
  const cube = extent.slice(), longest = longestAxis(extent);
  const side = extent[longest + 3] - extent[longest];
  for (let axis = 0; axis < 3; axis++) cube[axis + 3] = cube[axis] + side;
  return cube;
}

function centerOf(cell: Float64Array, axis: number): number {
  return (cell[axis] + cell[axis + 3]) / 2;
}

/** Writes the box of one octant of a cell. */
export function octantOf(cell: Float64Array, octant: number, out: Float64Array): Float64Array {
  for (let axis = 0; axis < 3; axis++) {
    const high = octant >> axis & 1;
    out[axis] = high ? centerOf(cell, axis) : cell[axis];
    out[axis + 3] = high ? cell[axis + 3] : centerOf(cell, axis);
  }
  return out;
}
