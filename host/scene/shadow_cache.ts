import type { Primitives, Ray, Traversal } from "../../core/mod.ts";

const SLOTS = 256;

/**
 * Answers shadow rays, trying first what blocked the last similar one (Haines and Greenberg, "The
 * Light Buffer", 1986). Neighbouring pixels lie in the same shadow, so that often ends the search.
 */
export class ShadowCache {
  readonly #traversal: Traversal;
  readonly #primitives: Primitives;
  /** By depth and rough direction, which tells lights apart, the last blocker or -1. */
  readonly #blockers = new Int32Array(SLOTS).fill(-1);

  constructor(traversal: Traversal, primitives: Primitives) {
    this.#traversal = traversal;
    this.#primitives = primitives;
  }

  /** Makes the work of the next rays independent of the rays before. The answers always are. */
  forget(): void {
    this.#blockers.fill(-1);
  }

  occluded(ray: Ray): boolean {
    const primitives = this.#primitives, { x, y, z } = ray.direction;
    const slot = ((4 * x | 0) + 7 * (4 * y | 0) + 49 * (4 * z | 0) + 101 * ray.depth) & (SLOTS - 1);
    const last = this.#blockers[slot];
    if (last >= 0 && primitives.occludes(last, ray)) return true;
    const blocked = this.#traversal.occluded(ray);
    this.#blockers[slot] = blocked ? primitives.blocker : -1;
    return blocked;
  }
}
