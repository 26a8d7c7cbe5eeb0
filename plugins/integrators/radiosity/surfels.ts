/** The elements of a radiosity solution: oriented disks, found by position in a hash grid. */
import { type Color, shared, Vec3 } from "../../../core/mod.ts";
import { chainOf, emptyGrid, type HashGridData, insertDisk } from "./hash_grid.ts";

/** Where a surfel's numbers lie among its own. A wall is a plane as its normal and its offset. */
enum Field {
  position = 0,
  normal = 3,
  radius = 6,
  walls = 7,
  size = 19,
}

/** The most walls that may cut a surfel short. */
const WALLS = 3;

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
  /** Finds them by the points that they stand for, and by those that they weigh on. */
  readonly cover: HashGridData;
  readonly influence: HashGridData;
}

/** A point on one side of a surface. */
export class Site {
  readonly point = new Vec3();
  /** The unit normal on that side. */
  readonly normal = new Vec3();
}

/** Adds surfels, and searches them. */
export class Surfels {
  readonly data: SurfelData;
  readonly capacity: number;
  /** From `#measure`: the squared distance in radii, and the cosine between the normals. */
  #distance = 0;
  #cosine = 0;
  /** For it: the squared distance that is too far. */
  #limit = 1;

  /** Room for some surfels. */
  static allocate(capacity: number): SurfelData {
    return {
      count: 0,
      fields: shared(Float64Array, Field.size * capacity),
      bounced: shared(Float32Array, 3 * capacity),
      cover: emptyGrid(capacity),
      influence: emptyGrid(capacity),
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
    insertDisk(this.data.cover, index, point, normal, radius);
    insertDisk(this.data.influence, index, point, normal, REACH * radius);
    return index;
  }

  /** Whether a surfel is near a site and in sight of it, and if so how far off it is. */
  #measure(index: number, { point: p, normal: n }: Site): boolean {
    const f = this.data.fields, at = Field.size * index, radius = f[at + Field.radius];
    const x = p.x - f[at], y = p.y - f[at + 1], z = p.z - f[at + 2];
    const squared = x * x + y * y + z * z, limit = this.#limit * radius * radius;
    if (squared >= limit) return false;
    const nx = f[at + Field.normal], ny = f[at + Field.normal + 1], nz = f[at + Field.normal + 2];
    // Along the mean of the two normals, points of one sphere are not apart at all.
    const height = FLATNESS * (x * (nx + n.x) + y * (ny + n.y) + z * (nz + n.z)) / 2;
    this.#cosine = nx * n.x + ny * n.y + nz * n.z;
    this.#distance = (squared + height * height) / (radius * radius);
    if (this.#cosine <= LEAST_ALIKE || this.#distance >= this.#limit) return false;
    for (let wall = at + Field.walls; wall < at + Field.size; wall += 4) {
      if (f[wall] * p.x + f[wall + 1] * p.y + f[wall + 2] * p.z < f[wall + 3]) return false;
    }
    return true;
  }

  /** The nearest surfel that stands for a site, or with `loosely` that weighs on it; -1 if none. */
  nearest(site: Site, loosely = false): number {
    const grid = loosely ? this.data.influence : this.data.cover, { heads, entries } = grid;
    const alike = loosely ? LEAST_ALIKE : ALIKE;
    let best = -1;
    this.#limit = loosely ? REACH * REACH : 1;
    for (let level = 0; level < grid.cellSizes.length; level++) {
      for (let at = heads[chainOf(grid, level, site.point)]; at > 0; at = entries[at + 1]) {
        if (!this.#measure(entries[at], site) || this.#cosine <= alike) continue;
        best = entries[at];
        this.#limit = this.#distance;
      }
    }
    return best;
  }

  /** Writes the bounced light at a site, by Shepard's weighted mean. False if no surfel is near. */
  interpolate(site: Site, out: Color): boolean {
    const { influence: grid, bounced } = this.data, { heads, entries } = grid;
    let r = 0, g = 0, b = 0, total = 0;
    this.#limit = REACH * REACH;
    for (let level = 0; level < grid.cellSizes.length; level++) {
      for (let at = heads[chainOf(grid, level, site.point)]; at > 0; at = entries[at + 1]) {
        const index = entries[at];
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
