import { Hit, type Ray, RayBatch, type Traversal } from "../../core/mod.ts";

/** Fewer rays than this are quicker one by one. */
export const SMALLEST_BATCH = 8;

/** Answers nearest-hit rays, from a search for several at once where they were announced. */
export class PrefetchedHits {
  readonly #traversal: Traversal;
  readonly #batch = new RayBatch();
  readonly #hits: Hit[] = [];
  /** The announced rays, of which those from `#next` up to `#count` have yet to be asked for. */
  #rays: readonly Ray[] = [];
  #next = 0;
  #count = 0;

  constructor(traversal: Traversal) {
    this.#traversal = traversal;
  }

  prefetch(rays: readonly Ray[], count: number): void {
    const traversal = this.#traversal, batch = this.#batch, hits = this.#hits;
    this.forget();
    if (count < SMALLEST_BATCH || traversal.intersectBatch === undefined) return;
    count = Math.min(count, RayBatch.CAPACITY);
    while (hits.length < count) hits.push(new Hit());
    for (batch.count = 0; batch.count < count;) batch.add(rays[batch.count]);
    if (traversal.intersectBatch(batch, hits)) this.#rays = rays, this.#count = count;
  }

  forget(): void {
    this.#next = this.#count = 0;
  }

  intersect(ray: Ray, hit: Hit): boolean {
    if (this.#next === this.#count || ray !== this.#rays[this.#next]) {
      return this.#traversal.intersect(ray, hit);
    }
    const found = this.#hits[this.#next++];
    hit.id = found.id;
    if (found.id < 0) return false;
    hit.copy(found);
    ray.tMax = found.t;
    return true;
  }
}
