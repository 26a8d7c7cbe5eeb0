import { Ray, roundoff } from "../../../core/mod.ts";
import type { CrossingCollector } from "../_field/crossing_collector.ts";
import { type HeightMap, LEVEL_SHIFT } from "./height_map.ts";

/**
 * Takes a ray over a height map, front to back: a 2D DDA that changes level in its min/max mipmap. It
 * passes over a block that is wholly on the ray's side of the surface, goes down a level into any
 * other, and goes up a level when it leaves a block's parent.
 */
export class HeightTraversal {
  /** The ray to follow, with samples at whole x and y, and z in the samples' own unit. */
  readonly ray: Ray = new Ray();
  readonly #map: HeightMap;
  readonly #collector: CrossingCollector;
  /** The stretch of the ray in a cell. A double as an argument would be boxed. */
  #from = 0.5;
  #to = 0.5;
  /** What was last reported: 1 for below the surface, 0 for above, or -1 for nothing yet. */
  #below = -1;

  constructor(map: HeightMap, collector: CrossingCollector) {
    this.#map = map;
    this.#collector = collector;
  }

  /**
   * Reports to the collector, which has begun. Most of the time is spent here, so it is one loop over
   * plain variables. (i, j) is the ray's cell, and its block has the same numbers less `shift` bits.
   */
  run(): void {
    const { samples, ranges, starts, least, most, nx, ny } = this.#map, collector = this.#collector;
    const { x: ox, y: oy, z: oz } = this.ray.origin, { x: dx, y: dy, z: dz } = this.ray.direction;
    // Adding 0 turns -0 into 0.
    const perX = 1 / (dx + 0), perY = 1 / (dy + 0), step = LEVEL_SHIFT | 0;
    const upX = perX > 0 ? 1 : 0, upY = perY > 0 ? 1 : 0, iLast = nx - 2 | 0, jLast = ny - 2 | 0;
    const margin = roundoff(Math.abs(oz) + Math.abs(least) + Math.abs(most)), { end } = collector;
    let t = this.#from = collector.start,
      stop = Math.min(end, collector.limit),
      level = 0,
      below = 0;
    let i = Math.min(Math.max(ox + t * dx | 0, 0), iLast),
      j = Math.min(Math.max(oy + t * dy | 0, 0), jLast);
    // A ray from above starts at the top. Any other, such as a shadow ray, finds its side in its cell.
    this.#below = -1;
    if (oz + t * dz > most) this.#report(0), level = starts.length;

    for (;;) {
      const shift = Math.imul(level, step), a = i >> shift, b = j >> shift, aLast = iLast >> shift;
      // The last block on an axis has no exit of its own: the ray stays in it until the end.
      const exitX = a === (upX ? aLast : 0) ? Infinity : ((a + upX << shift) - ox) * perX;
      const exitY = b === (upY ? jLast >> shift : 0) ? Infinity : ((b + upY << shift) - oy) * perY;
      const exit = exitX < exitY ? exitX : exitY, next = exit < end ? exit > t ? exit : t : end;
      let descends = false;
      if (level === 0) {
        // Most cells lie wholly under the ray.
        const at = i + Math.imul(nx, j) | 0, lowest = oz + (dz < 0 ? next : t) * dz - margin;
        const isUnder = +(lowest > samples[at]) & +(lowest > samples[at + 1]) &
          +(lowest > samples[at + nx]) & +(lowest > samples[at + nx + 1]);
        if (!(isUnder && this.#below === 0)) {
          this.#from = t, this.#to = next;
          this.#crossCell(i, j);
          below = this.#below;
          if (collector.limit < stop) stop = collector.limit;
        }
      } else {
        const limit = ranges[starts[level - 1] + 2 * (a + Math.imul(aLast + 1, b)) + 1 - below | 0];
        const sign = 1 - 2 * below, clearance = sign * (oz + t * dz - limit) - margin;
        if (clearance <= 0) {
          level--;
          continue;
        }
        descends = sign * (oz + next * dz - limit) <= margin;
        if (descends) t -= sign * clearance / dz;
      }
      if (!descends) t = next;
      if (!(t < stop)) return;

      const i0 = a << shift,
        j0 = b << shift,
        i1 = i0 + (1 << shift) - 1,
        j1 = j0 + (1 << shift) - 1;
      if (level > 0) {
        i = Math.min(Math.max(ox + t * dx | 0, i0), i1, iLast);
        j = Math.min(Math.max(oy + t * dy | 0, j0), j1, jLast);
      }
      if (descends) level--;
      else {
        if (exitX < exitY) i = upX ? i1 + 1 : i0 - 1;
        else j = upY ? j1 + 1 : j0 - 1;
        for (let changed = (i ^ i0 | j ^ j0) >> shift + step; changed !== 0; changed >>= step) {
          level++;
        }
      }
    }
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
