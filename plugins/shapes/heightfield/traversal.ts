import { Ray, roundoff } from "../../../core/mod.ts";
import type { CrossingCollector } from "../_field/crossing_collector.ts";
import { type HeightMap, LEVEL_SHIFT } from "./height_map.ts";

const FAN = 1 << LEVEL_SHIFT;

/**
 * Takes a ray over a height map, front to back: a 2D DDA on each level of its mipmap, which goes down
 * into a block only for the stretch on which the ray is between that block's least and greatest height.
 */
export class HeightTraversal {
  /** The ray to follow, with samples at whole x and y, and z in the samples' own unit. */
  readonly ray: Ray = new Ray();
  readonly #map: HeightMap;
  readonly #collector: CrossingCollector;
  /** The size of the heights. */
  readonly #magnitude: number = 0;
  /** The stretch that a call works on. A double as an argument would be boxed. */
  #from = 0.5;
  #to = 0.5;
  /** 1 / the ray's direction. */
  #perX = 0.5;
  #perY = 0.5;
  #perZ = 0.5;
  /** How far a block's range of heights grows, to cover rounding. */
  #margin = 0.5;
  /** What was last reported: 1 for below the surface, 0 for above, or -1 for nothing yet. */
  #below = -1;

  constructor(map: HeightMap, collector: CrossingCollector) {
    const [least, most] = map.levels.at(-1)!.ranges;
    this.#map = map;
    this.#collector = collector;
    this.#magnitude = Math.abs(least) + Math.abs(most);
  }

  /** Reports to the collector, which has begun. */
  run(): void {
    const { origin, direction: { x, y, z } } = this.ray;
    // Adding 0 turns -0 into 0.
    this.#perX = 1 / (x + 0), this.#perY = 1 / (y + 0), this.#perZ = 1 / (z + 0);
    this.#margin = roundoff(Math.abs(origin.z) + this.#magnitude) + Number.MIN_VALUE;
    this.#from = this.#collector.start, this.#to = this.#collector.end;
    this.#below = -1;
    this.#crossBlocks(this.#map.levels.length - 1, 0, 0);
  }

  /**
   * Walks over up to `FAN` × `FAN` blocks of a level, whose lowest is (i0, j0). Level -1 has the
   * cells. Most of the time is spent here, so both axes are written out in plain variables.
   */
  #crossBlocks(level: number, i0: number, j0: number): void {
    const { origin: o, direction: d } = this.ray, map = this.#map, collector = this.#collector;
    const perX = this.#perX, perY = this.#perY, to = this.#to, shift = LEVEL_SHIFT * (level + 1);
    const i1 = Math.min(i0 + FAN - 1, map.nx - 2 >> shift),
      j1 = Math.min(j0 + FAN - 1, map.ny - 2 >> shift);
    let t = this.#from;
    let i = Math.min(Math.max(o.x + t * d.x >> shift, i0), i1);
    let j = Math.min(Math.max(o.y + t * d.y >> shift, j0), j1);
    const upX = perX > 0 ? 1 : 0,
      upY = perY > 0 ? 1 : 0,
      iLast = upX ? i1 : i0,
      jLast = upY ? j1 : j0;
    for (;;) {
      // The last block on an axis has no exit of its own: the ray stays in it until the stretch ends.
      const exitX = i === iLast ? Infinity : ((i + upX << shift) - o.x) * perX;
      const exitY = j === jLast ? Infinity : ((j + upY << shift) - o.y) * perY;
      const exit = exitX < exitY ? exitX : exitY, next = exit < to ? exit > t ? exit : t : to;
      this.#from = t, this.#to = next;
      if (level < 0) this.#crossCell(i, j);
      else this.#visitBlock(level, i, j);
      if (!(exit < to && next < collector.limit)) return;
      t = next;
      if (exitX < exitY) i += 2 * upX - 1;
      else j += 2 * upY - 1;
    }
  }

  #visitBlock(level: number, i: number, j: number): void {
    const { ranges, columns } = this.#map.levels[level], at = 2 * (i + Math.imul(columns, j));
    const z = this.ray.origin.z, climb = this.ray.direction.z, margin = this.#margin;
    const z0 = z + this.#from * climb, z1 = z + this.#to * climb, most = ranges[at + 1] + margin;
    if (z0 > most && z1 > most) return this.#report(0);
    const least = ranges[at] - margin;
    if (z0 < least && z1 < least) return this.#report(1);
    if (z0 > most || z0 < least) {
      this.#report(z0 < least ? 1 : 0);
      this.#from = ((z0 < least ? least : most) - z) * this.#perZ;
    }
    if (z1 > most || z1 < least) this.#to = ((z1 < least ? least : most) - z) * this.#perZ;
    this.#crossBlocks(level - 1, i << LEVEL_SHIFT, j << LEVEL_SHIFT);
  }

  /** A cell is two triangles, which meet where x = y. Over each, the ray's height above it is linear. */
  #crossCell(i: number, j: number): void {
    const { samples, nx } = this.#map,
      at = i + Math.imul(nx, j),
      { origin: o, direction: d } = this.ray;
    const h00 = samples[at],
      h10 = samples[at + 1],
      h01 = samples[at + nx],
      h11 = samples[at + nx + 1];
    const t0 = this.#from, t1 = this.#to, x = o.x - i, y = o.y - j, z = o.z - h00;
    const x0 = x + t0 * d.x, y0 = y + t0 * d.y, x1 = x + t1 * d.x, y1 = y + t1 * d.y;
    const side0 = x0 - y0, side1 = x1 - y1, rise = h11 - h00;
    const f0 = z + t0 * d.z -
      (side0 > 0 ? rise * y0 + (h10 - h00) * side0 : rise * x0 - (h01 - h00) * side0);
    const f1 = z + t1 * d.z -
      (side1 > 0 ? rise * y1 + (h10 - h00) * side1 : rise * x1 - (h01 - h00) * side1);
    let t = t0, f = f0;
    this.#report(f0 < 0 ? 1 : 0);
    if (side0 > 0 !== side1 > 0) {
      t = t0 + (t1 - t0) * side0 / (side0 - side1);
      f = z + t * d.z - rise * (x + t * d.x);
      this.#from = t0 + (t - t0) * f0 / (f0 - f);
      this.#report(f < 0 ? 1 : 0);
    }
    if (f < 0 === f1 < 0) return;
    this.#from = t + (t1 - t) * f / (f - f1);
    this.#report(f1 < 0 ? 1 : 0);
  }

  /** Tells the collector of a change of side at `#from`. */
  #report(below: number): void {
    if (below === this.#below) return;
    this.#below = below;
    this.#collector.report(this.#from, below === 1);
  }
}
