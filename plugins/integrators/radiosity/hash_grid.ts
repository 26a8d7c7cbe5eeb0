import { shared, Vec3 } from "../../../core/mod.ts";

/** A hash grid as plain data. Chains link entries by their place, and 0 ends one. */
export interface HashGridData {
  /** The side of the cells of each level in use, a power of 2. */
  readonly cellSizes: number[];
  readonly heads: Int32Array;
  /** For each entry, its item and the next entry. */
  entries: Int32Array;
  used: number;
}

/** Room for about so many disks. */
export function emptyGrid(items: number): HashGridData {
  const heads = shared(Int32Array, 2 ** Math.ceil(Math.log2(8 * items)));
  return { cellSizes: [], heads, entries: shared(Int32Array, 16 * items), used: 2 };
}

/** The index in `heads` of the chain of the cell that holds a point, at one level. */
export function chainOf({ cellSizes, heads }: HashGridData, level: number, point: Vec3): number {
  const scale = 1 / cellSizes[level];
  const hash = Math.imul(Math.floor(point.x * scale), 0x27d4eb2f) +
      Math.imul(Math.floor(point.y * scale), 0x165667b1) +
      Math.imul(Math.floor(point.z * scale), 0x61c88647) + Math.imul(level, 0x2c1b3c6d) | 0;
  return (hash ^ hash >>> 15) & heads.length - 1;
}

/**
 * Lists a disk, as thick as half its width, in every cell that it overlaps at the level whose cells
 * are about its size. So a search for a point reads one cell of each level.
 */
export function insertDisk(
  grid: HashGridData,
  item: number,
  center: Vec3,
  normal: Vec3,
  radius: number,
): void {
  const size = 2 ** Math.ceil(Math.log2(radius)), cell = new Vec3(), chains = new Set<number>();
  if (!grid.cellSizes.includes(size)) grid.cellSizes.push(size);
  const level = grid.cellSizes.indexOf(size), slab = (radius + size * normal.norm1()) / 2;
  const first = (x: number): number => (Math.floor((x - radius) / size) + 0.5) * size;
  const reach = radius + size / 2, height = normal.dot(center);
  for (let i = 0; i < 27; i++) {
    cell.set(
      first(center.x) + i % 3 * size,
      first(center.y) + Math.floor(i / 3) % 3 * size,
      first(center.z) + Math.floor(i / 9) * size,
    );
    const beyond = Math.max(cell.x - center.x, cell.y - center.y, cell.z - center.z) > reach;
    if (!beyond && Math.abs(normal.dot(cell) - height) <= slab) {
      chains.add(chainOf(grid, level, cell));
    }
  }
  for (const chain of chains) {
    if (grid.used === grid.entries.length) {
      const { entries } = grid;
      (grid.entries = shared(Int32Array, 2 * entries.length)).set(entries);
    }
    grid.entries[grid.used] = item;
    grid.entries[grid.used + 1] = grid.heads[chain];
    grid.heads[chain] = grid.used;
    grid.used += 2;
  }
}
