import { Bounds, checkLimit, shared, type Triple, Vec3 } from "../../../core/mod.ts";
import { CellTable } from "./cell_table.ts";
import { furthestSurface, type Kernel } from "./kernel.ts";

/** Particles sorted into the cells of a sparse grid. A cell lists all that reach into it. */
export interface ParticleGrid {
  readonly positions: Float64Array;
  readonly kernel: Kernel;
  /** Where each cell's list starts in `members`, and where the last ends. */
  readonly starts: Uint32Array;
  /** Each list is in rising order, so neighbouring cells sum a shared point's density alike. */
  readonly members: Uint32Array;
  /** The lowest and highest corner of the part of each cell that can hold fluid. */
  readonly boxes: Float64Array;
  /** A byte for each cell, in which the threads pool what `InteriorCells` learns. */
  readonly passes: Uint8Array;
  /** The corners of the box around all the particles. */
  readonly extent: readonly [...Triple, ...Triple];
}

/** A grid whose cells are at least two reaches wide, so that a particle touches at most eight. */
class CellIndexer {
  readonly positions: Float64Array;
  readonly reach: number;
  readonly width: number;
  readonly table = new CellTable();
  /** The cells that `touch` found. */
  readonly touched = new Int32Array(27);
  readonly #origin: Vec3;

  constructor(
    positions: Float64Array,
    reach: number,
    width: number,
    corner: Vec3,
  ) {
    this.positions = positions;
    this.reach = reach;
    this.width = width;
    // An odd offset keeps the faces of the cells off the round numbers that scenes are made of.
    this.#origin = new Vec3().set(-1.0314159, -1.0271828, -1.0161803).scale(reach).add(corner);
  }

  /** Finds the cells that a particle reaches into, and returns how many there are. */
  touch(particle: number): number {
    const { positions, reach, width, table, touched } = this, origin = this.#origin;
    const x = positions[3 * particle] - origin.x, y = positions[3 * particle + 1] - origin.y;
    const z = positions[3 * particle + 2] - origin.z;
    let count = 0;
    for (let k = (z - reach) / width | 0; k * width < z + reach; k++) {
      const dz = Math.max(k * width - z, z - (k + 1) * width, 0);
      for (let j = (y - reach) / width | 0; j * width < y + reach; j++) {
        const dy = Math.max(j * width - y, y - (j + 1) * width, 0);
        for (let i = (x - reach) / width | 0; i * width < x + reach; i++) {
          const dx = Math.max(i * width - x, x - (i + 1) * width, 0);
          if (dx * dx + dy * dy + dz * dz < reach * reach) {
            touched[count++] = table.numberOf(i, j, k);
          }
        }
      }
    }
    return count;
  }

  /**
   * The coordinate of a cell's lower (0) or upper (1) face. Neighbours get the very same number.
   */
  face(cell: number, axis: number, side: number): number {
    const origin = this.#origin, from = axis === 0 ? origin.x : axis === 1 ? origin.y : origin.z;
    return from + (this.table.indices[3 * cell + axis] + side) * this.width;
  }
}

export function sortIntoCells(positions: Float64Array, kernel: Kernel): ParticleGrid {
  const extent = new Bounds(), count = positions.length / 3;
  for (let at = 0; at < positions.length; at += 3) {
    extent.include(positions[at], positions[at + 1], positions[at + 2]);
  }
  // Indices must fit 32 bits, and a fine spray gets wider cells so as not to make too many.
  for (let width = Math.max(2 * kernel.reach, extent.radius() * 2 ** -28);; width *= 2) {
    const indexer = new CellIndexer(positions, kernel.reach, width, extent.min);
    const sizes = countMembers(indexer, Math.max(2 * count, 4096));
    if (!sizes) continue;
    checkLimit("primitives", sizes.length);
    const { starts, members } = listMembers(indexer, sizes);
    const boxes = shared(Float64Array, 6 * sizes.length);
    const corners = [...extent.min.toArray(), ...extent.max.toArray()] as const;
    const passes = shared(Uint8Array, sizes.length);
    const grid = { positions, kernel, starts, members, boxes, passes, extent: corners };
    for (let cell = 0; cell < sizes.length; cell++) fitBox(grid, indexer, cell);
    return grid;
  }
}

/** The length of each cell's list, or undefined if there are more than `most` cells. */
function countMembers(indexer: CellIndexer, most: number): Uint32Array | undefined {
  const sizes = new Uint32Array(most + indexer.touched.length);
  for (let particle = 0; 3 * particle < indexer.positions.length; particle++) {
    for (let n = indexer.touch(particle); n-- > 0;) sizes[indexer.touched[n]]++;
    if (indexer.table.count > most) return undefined;
  }
  return sizes.subarray(0, indexer.table.count);
}

function listMembers(
  indexer: CellIndexer,
  sizes: Uint32Array,
): Pick<ParticleGrid, "starts" | "members"> {
  const starts = shared(Uint32Array, sizes.length + 1);
  sizes.forEach((size, cell) => starts[cell + 1] = starts[cell] + size);
  const members = shared(Uint32Array, starts[sizes.length]), next = starts.slice();
  for (let particle = 0; 3 * particle < indexer.positions.length; particle++) {
    for (let n = indexer.touch(particle); n-- > 0;) members[next[indexer.touched[n]]++] = particle;
  }
  return { starts, members };
}

/** Writes a cell's box. It is empty if the cell's particles are too far off to make any fluid. */
function fitBox(
  { positions, kernel, starts, members, boxes }: ParticleGrid,
  indexer: CellIndexer,
  cell: number,
): void {
  const margin = furthestSurface(kernel, starts[cell + 1] - starts[cell]);
  for (let axis = 0; axis < 3; axis++) {
    let least = Infinity, most = -Infinity;
    for (let at = starts[cell]; at < starts[cell + 1]; at++) {
      least = Math.min(least, positions[3 * members[at] + axis]);
      most = Math.max(most, positions[3 * members[at] + axis]);
    }
    boxes[6 * cell + axis] = Math.max(least - margin, indexer.face(cell, axis, 0));
    boxes[6 * cell + 3 + axis] = Math.min(most + margin, indexer.face(cell, axis, 1));
  }
}
