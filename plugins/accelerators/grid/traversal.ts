import type { Hit, Primitives, Ray } from "../../../core/mod.ts";
import { RAY_THICKNESS } from "../../../kit/acceleration.ts";
import { CellTraversal } from "../_cells/traversal.ts";
import type { Grids } from "./build.ts";
import { cellAt, FIRST, MARGIN, RESOLUTION, SIDE } from "./frame.ts";

/** Walks grids by the 3D DDA of Amanatides and Woo, "A Fast Voxel Traversal Algorithm", 1987. */
export class GridTraversal extends CellTraversal {
  readonly #frames: Float64Array;

  constructor(grids: Grids, primitives: Primitives) {
    super(grids, primitives);
    this.#frames = grids.frames;
  }

  protected descend(link: number, ray: Ray, hit: Hit | undefined): boolean {
    if (link > 0) return this.testList(link, ray, hit);
    // A walk follows a thin line, and the cells' margin stands in for the ray's thickness.
    return ray.origin.norm1() * RAY_THICKNESS <= this.#frames[~link + MARGIN]
      ? this.#step(~link, ray, hit)
      : this.#scan(~link, ray, hit);
  }

  /** Searches one cell that is not empty. */
  #visit(link: number, ray: Ray, hit: Hit | undefined): boolean {
    return (link > 0 || this.clip(this.#frames, ~link, ray)) && this.descend(link, ray, hit);
  }

  /** Steps from cell to cell of the grid at `at`, from `enter` to `leave` or the nearest hit. */
  #step(at: number, ray: Ray, hit: Hit | undefined): boolean {
    const frames = this.#frames, { links, per, backward, enter } = this;
    const { origin: o, direction: d } = ray;
    const x = cellAt(frames, at, 0, o.x + enter * d.x);
    const y = cellAt(frames, at, 1, o.y + enter * d.y);
    const z = cellAt(frames, at, 2, o.z + enter * d.z);
    const countX = frames[at + RESOLUTION] | 0, countY = frames[at + RESOLUTION + 1] | 0;
    const countZ = frames[at + RESOLUTION + 2] | 0;
    const sideX = frames[at + SIDE], sideY = frames[at + SIDE + 1], sideZ = frames[at + SIDE + 2];
    const backX = backward & 1, backY = backward >> 1 & 1, backZ = backward >> 2;

    // For each axis: the t of the next wall, the t between walls, the step, and the walls left.
    let nextX = (frames[at] + (x + 1 - backX) * sideX - o.x) * per[0];
    let nextY = (frames[at + 1] + (y + 1 - backY) * sideY - o.y) * per[1];
    let nextZ = (frames[at + 2] + (z + 1 - backZ) * sideZ - o.z) * per[2];
    const gapX = sideX * Math.abs(per[0]), gapY = sideY * Math.abs(per[1]);
    const gapZ = sideZ * Math.abs(per[2]);
    const stepX = 1 - 2 * backX, stepY = (1 - 2 * backY) * countX;
    const stepZ = (1 - 2 * backZ) * countX * countY;
    let leftX = backX ? x : countX - 1 - x, leftY = backY ? y : countY - 1 - y;
    let leftZ = backZ ? z : countZ - 1 - z;

    // The outer walls are never crossed: a ray that grazes one must go on along it until `leave`.
    if (leftX === 0) nextX = Infinity;
    if (leftY === 0) nextY = Infinity;
    if (leftZ === 0) nextZ = Infinity;
    let leave = Math.min(this.leave, Number.MAX_VALUE), visits = 0, done = false;
    for (let cell = (frames[at + FIRST] | 0) + x + countX * (y + countY * z);;) {
      visits++;
      if (links[cell] !== 0) {
        if ((done = this.#visit(links[cell], ray, hit))) break;
        if (ray.tMax < leave) leave = ray.tMax;
      }
      if (nextX < nextY && nextX < nextZ) {
        if (nextX > leave) break;
        cell += stepX, nextX = --leftX === 0 ? Infinity : nextX + gapX;
      } else if (nextY < nextZ) {
        if (nextY > leave) break;
        cell += stepY, nextY = --leftY === 0 ? Infinity : nextY + gapY;
      } else {
        if (!(nextZ <= leave)) break;
        cell += stepZ, nextZ = --leftZ === 0 ? Infinity : nextZ + gapZ;
      }
    }
    this.visits += visits;
    return done;
  }

  /** Searches every cell, for a ray from so far away that rounding blurs which ones it meets. */
  #scan(at: number, ray: Ray, hit: Hit | undefined): boolean {
    const frames = this.#frames, first = frames[at + FIRST], size = at + RESOLUTION;
    const end = first + frames[size] * frames[size + 1] * frames[size + 2];
    for (let cell = first; cell < end; cell++) {
      this.visits++;
      if (this.links[cell] !== 0 && this.#visit(this.links[cell], ray, hit)) return true;
    }
    return false;
  }
}
