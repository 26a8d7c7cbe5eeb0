/** The elements of a radiosity solution: oriented disks, found by position in a hash grid. */
import { type Color, shared, Vec3 } from "../../../core/mod.ts";

/** Where a surfel's numbers lie among its own. A wall is a plane as its normal and its offset. */
enum Field {
  position = 0,
  normal = 3,
  radius = 6,
  walls = 7,
  size = 19,
}

/** The most walls that may cut a surfel short. */
export const WALLS = 3;

/** A surfel stands for the points within its radius, and weighs on those within this many radii. */
export const REACH = 2;

/** The least cosine between its normal and that of a point which it stands for, and weighs on. */
const ALIKE = 0.8, LEAST_ALIKE = 0.5;

/** How much more distance counts along the normal than across it, so that steps stay apart. */
const FLATNESS = 3;

/** Plain data that all threads share. */
export interface SurfelData {
  count: number;
  readonly fields: Float64Array;
  /** For each surfel, the mean radiance that bounces onto it: irradiance over π. */
  readonly bounced: Float32Array;
  /** The sides of the cells of the grids in use, each a power of 2. */
  readonly cellSizes: number[];
  /** Chains of entries, of which each surfel has eight. Links count from 1, and 0 ends a chain. */
  readonly heads: Int32Array;
  readonly links: Int32Array;
}

/** A point on one side of a surface. */
export class Site {
  readonly point = new Vec3();
  /** The unit normal on that side. */
  readonly normal = new Vec3();
}

/**
 * A surfel is listed in each cell that its reach overlaps, in the grid whose cells are just wide
 * enough that those are eight at most. So a search reads one cell of each grid.
 */
export class Surfels {
  readonly data: SurfelData;
  readonly capacity: number;
  /** From `#measure`: the squared distance in radii, and the cosine between the normals. */
  #distance = 0;
  #cosine = 0;

  /** Room for some surfels. */
  static allocate(capacity: number): SurfelData {
    return {
      count: 0,
      fields: shared(Float64Array, Field.size * capacity),
      bounced: shared(Float32Array, 3 * capacity),
      cellSizes: [],
      heads: shared(Int32Array, 2 ** Math.ceil(Math.log2(2 * capacity))),
      links: shared(Int32Array, 8 * capacity + 1),
    };
  }

  constructor(data: SurfelData) {
    this.data = data;
    this.capacity = data.bounced.length / 3;
  }

  /** Adds one and returns its index. It does not reach behind `walls`, of which the first few count. */
  add({ point, normal }: Site, radius: number, walls: readonly Site[]): number {
    const { fields } = this.data, index = this.data.count++, at = Field.size * index;
    fields.set([...point.toArray(), ...normal.toArray(), radius], at);
    walls.slice(0, WALLS).forEach((wall, i) =>
      fields.set([...wall.normal.toArray(), wall.normal.dot(wall.point)], at + Field.walls + 4 * i)
    );
    this.#list(index, point, REACH * radius);
    return index;
  }

  #list(index: number, { x, y, z }: Vec3, reach: number): void {
    const { cellSizes, heads, links } = this.data, size = 2 ** Math.ceil(Math.log2(2 * reach));
    if (!cellSizes.includes(size)) cellSizes.push(size);
    const corner = new Vec3(), chains: number[] = [];
    for (let i = 0; i < 8; i++) {
      corner.set(
        x + (i & 1 ? reach : -reach),
        y + (i & 2 ? reach : -reach),
        z + (i & 4 ? reach : -reach),
      );
      const chain = this.#chainOf(corner, cellSizes.indexOf(size)), entry = 8 * index + i + 1;
      if (chains.includes(chain)) continue;
      chains.push(chain);
      links[entry] = heads[chain];
      heads[chain] = entry;
    }
  }

  #chainOf({ x, y, z }: Vec3, grid: number): number {
    const scale = 1 / this.data.cellSizes[grid];
    const hash =
      Math.imul(Math.floor(x * scale), 0x27d4eb2f) + Math.imul(Math.floor(y * scale), 0x165667b1) +
        Math.imul(Math.floor(z * scale), 0x61c88647) + Math.imul(grid, 0x2c1b3c6d) | 0;
    return (hash ^ hash >>> 15) & this.data.heads.length - 1;
  }

  /** Whether a surfel weighs on a site, and if so how far off it is. */
  #measure(index: number, { point: p, normal: n }: Site): boolean {
    const f = this.data.fields, at = Field.size * index, radius = f[at + Field.radius];
    const x = p.x - f[at], y = p.y - f[at + 1], z = p.z - f[at + 2];
    const squared = x * x + y * y + z * z, limit = REACH * REACH * radius * radius;
    if (squared >= limit) return false;
    const nx = f[at + Field.normal], ny = f[at + Field.normal + 1], nz = f[at + Field.normal + 2];
    // Along the mean of the two normals, points of one sphere are not apart at all.
    const height = FLATNESS * (x * (nx + n.x) + y * (ny + n.y) + z * (nz + n.z)) / 2;
    this.#cosine = nx * n.x + ny * n.y + nz * n.z;
    this.#distance = (squared + height * height) / (radius * radius);
    if (this.#cosine <= LEAST_ALIKE || this.#distance >= REACH * REACH) return false;
    for (let wall = at + Field.walls; wall < at + Field.size; wall += 4) {
      if (f[wall] * p.x + f[wall + 1] * p.y + f[wall + 2] * p.z < f[wall + 3]) return false;
    }
    return true;
  }

  /** The nearest surfel that stands for a site, or with `loosely` that weighs on it; -1 if none. */
  nearest(site: Site, loosely = false): number {
    const { cellSizes, heads, links } = this.data, alike = loosely ? LEAST_ALIKE : ALIKE;
    let best = -1, least = loosely ? REACH * REACH : 1;
    for (let grid = 0; grid < cellSizes.length; grid++) {
      for (let entry = heads[this.#chainOf(site.point, grid)]; entry > 0; entry = links[entry]) {
        if (!this.#measure(entry - 1 >> 3, site)) continue;
        if (this.#distance >= least || this.#cosine <= alike) continue;
        best = entry - 1 >> 3;
        least = this.#distance;
      }
    }
    return best;
  }

  /** Writes the bounced light at a site, by Shepard's weighted mean. False if no surfel is near. */
  interpolate(site: Site, out: Color): boolean {
    const { cellSizes, heads, links, bounced } = this.data;
    let r = 0, g = 0, b = 0, total = 0;
    for (let grid = 0; grid < cellSizes.length; grid++) {
      for (let entry = heads[this.#chainOf(site.point, grid)]; entry > 0; entry = links[entry]) {
        const index = entry - 1 >> 3;
        if (!this.#measure(index, site)) continue;
        const fall = (1 - this.#distance / (REACH * REACH)) * (this.#cosine - LEAST_ALIKE);
        const weight = fall * fall;
        r += weight * bounced[3 * index];
        g += weight * bounced[3 * index + 1];
        b += weight * bounced[3 * index + 2];
        total += weight;
      }
    }
    if (total > 0) out.set(r / total, g / total, b / total);
    return total > 0;
  }
}
