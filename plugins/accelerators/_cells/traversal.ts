import type { Hit, Primitives, Ray } from "../../../core/mod.ts";
import { BaseTraversal, RAY_THICKNESS, reciprocal } from "../../../kit/acceleration.ts";
import type { Cells } from "./builder.ts";

const MAILBOXES = 256;

/** The base of a traversal through cells, which may list one primitive many times. */
export abstract class CellTraversal extends BaseTraversal {
  protected readonly links: Int32Array;
  /** For each axis, the t of one unit of distance. */
  protected readonly per: Float64Array = new Float64Array(3);
  /** The origin, moved forward by the ray's thickness. The ray enters a cell by this side. */
  protected readonly lead: Float64Array = new Float64Array(3);
  /** The origin, moved back by the ray's thickness. The ray leaves a cell by this side. */
  protected readonly trail: Float64Array = new Float64Array(3);
  /** A bit for each axis along which the ray runs backward. */
  protected backward = 0;
  /** The range that `clip` found. Doubles are passed in fields, as arguments would be boxed. */
  protected enter = 0;
  protected leave = 0;
  /** The nodes and cells that this ray has visited. */
  protected visits = 0;
  readonly #cells: Cells;
  /** Hashed mailboxes: pairs of an id and the last ray that tested it. They stay in the cache. */
  readonly #mailboxes: Int32Array;
  #stamp = 0;

  constructor(cells: Cells, primitives: Primitives) {
    super(primitives, cells.unbounded);
    this.links = cells.links;
    this.#cells = cells;
    this.#mailboxes = new Int32Array(2 * Math.min(MAILBOXES, primitives.count));
  }

  /** Walks the structure from its root, for a ray that is in it from `enter` to `leave`. */
  protected abstract descend(root: number, ray: Ray, hit: Hit | undefined): boolean;

  protected walk(ray: Ray, hit: Hit | undefined): boolean {
    const { root, extent } = this.#cells;
    if (root === 0) return false;
    this.#aim(ray);
    if (++this.#stamp === 2 ** 30) this.#stamp = 1, this.#mailboxes.fill(0);
    this.visits = 1;
    const done = this.clip(extent, 0, ray) && this.descend(root, ray, hit);
    this.primitives.cost.nodeVisits += this.visits;
    return done;
  }

  /** Sets `enter` and `leave` to the ray's range in the box at `boxes[at]`, if it has one. */
  protected clip(boxes: Float64Array, at: number, ray: Ray): boolean {
    let enter = ray.tMin, leave = ray.tMax;
    for (let axis = 0; axis < 3; axis++) {
      const near = 3 * (this.backward >> axis & 1), per = this.per[axis];
      const from = (boxes[at + axis + near] - this.lead[axis]) * per;
      const to = (boxes[at + axis + 3 - near] - this.trail[axis]) * per;
      if (from > enter) enter = from;
      if (to < leave) leave = to;
    }
    this.enter = enter;
    this.leave = leave;
    return enter <= leave;
  }

  /** Tests those primitives of a list that this ray has not yet met. True if the search is over. */
  protected testList(link: number, ray: Ray, hit: Hit | undefined): boolean {
    const lists = this.#cells.lists, mailboxes = this.#mailboxes, stamp = this.#stamp;
    for (let i = link + 1, last = link + lists[link]; i <= last; i++) {
      const id = lists[i], box = 2 * (id & MAILBOXES - 1);
      if (mailboxes[box] === id && mailboxes[box + 1] === stamp) continue;
      mailboxes[box] = id;
      mailboxes[box + 1] = stamp;
      if (this.test(id, ray, hit)) return true;
    }
    return false;
  }

  #aim({ origin, direction }: Ray): void {
    const { per, lead, trail } = this;
    const thickness = origin.norm1() * RAY_THICKNESS + this.#cells.tolerance;
    per[0] = reciprocal(direction.x), per[1] = reciprocal(direction.y);
    per[2] = reciprocal(direction.z);
    lead[0] = origin.x, lead[1] = origin.y, lead[2] = origin.z;
    this.backward = 0;
    for (let axis = 0; axis < 3; axis++) {
      const back = +(per[axis] < 0), pad = (1 - 2 * back) * thickness;
      this.backward |= back << axis;
      trail[axis] = lead[axis] - pad;
      lead[axis] += pad;
    }
  }
}
