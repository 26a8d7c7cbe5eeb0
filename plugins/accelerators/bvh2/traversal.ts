import type { Hit, Primitives, Ray } from "../../../core/mod.ts";
import { BaseTraversal, RAY_THICKNESS, reciprocal } from "../../../kit/acceleration.ts";
import { type Bvh, COUNT, FIRST, NODE } from "./layout.ts";

/** Walks a hierarchy depth first, taking first the child that the ray comes from. */
export class BvhTraversal extends BaseTraversal {
  readonly #nodes: Int32Array;
  readonly #corners: Float32Array;
  readonly #ids: Int32Array;
  /** The children that are yet to be visited. */
  readonly #stack: Int32Array;

  constructor({ nodes, ids, unbounded, depth }: Bvh, primitives: Primitives) {
    super(primitives, unbounded);
    this.#nodes = nodes;
    this.#corners = new Float32Array(nodes.buffer);
    this.#ids = ids;
    this.#stack = new Int32Array(depth);
  }

  protected walk(ray: Ray, hit: Hit | undefined): boolean {
    const nodes = this.#nodes, corners = this.#corners, ids = this.#ids, stack = this.#stack;
    if (nodes.length === 0) return false;

    // The ray's signs tell which of a box's two planes on each axis it meets first.
    const { origin, direction, tMin } = ray;
    const perX = reciprocal(direction.x), perY = reciprocal(direction.y);
    const perZ = reciprocal(direction.z);
    const backX = +(perX < 0), backY = +(perY < 0), backZ = +(perZ < 0);
    const backward = backX | backY << 1 | backZ << 2;
    const nearX = 3 * backX, nearY = 1 + 3 * backY, nearZ = 2 + 3 * backZ;
    const farX = 3 - nearX, farY = 5 - nearY, farZ = 7 - nearZ;

    // A thick ray enters by its leading side and leaves by its trailing side.
    const thickness = origin.norm1() * RAY_THICKNESS;
    const padX = (1 - 2 * backX) * thickness, leadX = origin.x + padX, trailX = origin.x - padX;
    const padY = (1 - 2 * backY) * thickness, leadY = origin.y + padY, trailY = origin.y - padY;
    const padZ = (1 - 2 * backZ) * thickness, leadZ = origin.z + padZ, trailZ = origin.z - padZ;

    let node = 0, top = 0, visits = 0, done = false;
    for (;;) {
      visits++;
      const inX = (corners[node + nearX] - leadX) * perX;
      const inY = (corners[node + nearY] - leadY) * perY;
      const inZ = (corners[node + nearZ] - leadZ) * perZ;
      const outX = (corners[node + farX] - trailX) * perX;
      const outY = (corners[node + farY] - trailY) * perY;
      const outZ = (corners[node + farZ] - trailZ) * perZ;

      // The slab test: every entry comes before every exit. Math.min, Math.max and && would each
      // be a branch that the processor cannot predict, and take up to twice as long.
      const tMax = ray.tMax;
      const meets = +(inX <= outY) & +(inX <= outZ) & +(inX <= tMax) & +(tMin <= outX) &
        +(inY <= outX) & +(inY <= outZ) & +(inY <= tMax) & +(tMin <= outY) &
        +(inZ <= outX) & +(inZ <= outY) & +(inZ <= tMax) & +(tMin <= outZ);

      if (meets !== 0) {
        const first = nodes[node + FIRST], count = nodes[node + COUNT];
        if (count < 0) {
          const swap = (backward >> ~count & 1) * NODE;
          stack[top++] = first + NODE - swap;
          node = first + swap;
          continue;
        }
        for (let i = first; i < first + count && !done; i++) done = this.test(ids[i], ray, hit);
      }
      if (done || top === 0) break;
      node = stack[--top];
    }
    this.primitives.cost.nodeVisits += visits;
    return done;
  }
}
