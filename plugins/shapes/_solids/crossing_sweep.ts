import { Crossings, type Hit, type Ray } from "../../../core/mod.ts";
import { sortCrossings } from "./sort.ts";

/**
 * Faces closer than this share of their coordinates are one face. It is 32 times the usual bound on
 * a hit's error, because a slanting ray draws out the gap between two roundings of one plane.
 */
export const COINCIDENT = 2 ** -38;

/**
 * The crossings of several solids along one ray, and the boundary of their combination.
 *
 * Each solid has a weight, and a point's score is the sum of the weights of the solids that hold
 * it. The combination is where the score reaches a threshold. A crossing's `shape` is its solid's
 * index, and once the sweep has passed it, its `id` is the step in score that it made.
 */
export class CrossingSweep {
  /** Solids add their crossings here, and `settle` follows each. */
  readonly crossings: Crossings = new Crossings();
  /** Where the ray first enters the solid that was settled last; 0 if it starts inside. */
  entry = Infinity;
  /** Where it last leaves that solid. */
  exit = Infinity;
  /** The size of the ray's origin, in units of t. Were it private, `tolerance` would not inline. */
  offset = 0;
  /** For each solid, the step that its next crossing will make. */
  readonly #steps: number[];
  readonly #threshold: number = 0;
  #settled = 0;
  #passed = 0;
  #score = 0;

  constructor(solids: number, threshold: number) {
    this.#steps = Array.from({ length: solids }, () => 0);
    this.#threshold = threshold;
  }

  /** Whether the point that the sweep has reached is inside the combination. */
  get inside(): boolean {
    return this.#score >= this.#threshold;
  }

  /** Empties the list for a new ray. */
  start(ray: Ray): void {
    this.crossings.length = 0;
    this.#settled = this.#passed = this.#score = 0;
    this.offset = ray.origin.norm1() / ray.direction.norm1();
  }

  /** How near another crossing must be to one at `t`, to coincide with it. */
  tolerance(t: number): number {
    return (this.offset + t) * COINCIDENT;
  }

  /** Takes in one solid's new crossings, and drops those not on the ray. */
  settle(solid: number, weight: number, ray: Ray): void {
    const { hits, length } = this.crossings;
    let end = this.#settled, inside = false, entry = Infinity, exit = 0;
    for (let at = end; at < length; at++) {
      const hit = hits[at], t = hit.t;
      if (!(t > ray.tMin)) continue;
      inside = !inside;
      if (t < entry) entry = t;
      if (t > exit) exit = t;
      if (t === Infinity) continue;
      hit.shape = solid;
      // Dropped hits are moved behind the others, not lost, as the list reuses them.
      if (at > end) hits[at] = hits[end], hits[end] = hit;
      end++;
    }
    this.crossings.length = this.#settled = end;
    this.#steps[solid] = inside ? -weight : weight;
    if (inside) this.#score += weight;
    this.entry = inside ? 0 : entry;
    this.exit = exit;
  }

  /**
   * Leaves only the crossings within a stretch, as if the ray began at its start. The combination
   * must lie within it. An intersection of many solids then has few crossings to sort.
   */
  trim({ tMin, tMax }: Ray): void {
    const { hits, length } = this.crossings, steps = this.#steps;
    let end = 0;
    for (let at = 0; at < length; at++) {
      const hit = hits[at];
      if (hit.t < tMin) {
        this.#score += steps[hit.shape];
        steps[hit.shape] = 0 - steps[hit.shape];
      } else if (hit.t <= tMax) hits[at] = hits[end], hits[end++] = hit;
    }
    this.crossings.length = this.#settled = end;
  }

  /** Puts the crossings in order, once all are in. */
  sort(): this {
    sortCrossings(this.crossings, 0);
    return this;
  }

  /**
   * Moves on to where the ray next enters or leaves the combination. Coincident crossings take
   * effect together, so they leave no skin and no inner wall. The first solid among them that steps
   * the same way as the combination lends its face.
   */
  nextBoundary(): Hit | undefined {
    const { hits, length } = this.crossings, steps = this.#steps, wasInside = this.inside;
    let face: Hit | undefined;
    while (this.#passed < length) {
      const hit = hits[this.#passed++], step = steps[hit.shape];
      steps[hit.shape] = 0 - step;
      hit.id = step;
      this.#score += step;
      if (step < 0 === wasInside && (!face || hit.shape < face.shape)) face = hit;
      if (this.#passed < length && hits[this.#passed].t - hit.t <= this.tolerance(hit.t)) continue;
      if (this.inside !== wasInside) return face;
      face = undefined;
    }
    return undefined;
  }

  /** Goes back to the start of the ray, so that more solids can be added. */
  rewind(): void {
    while (this.#passed > 0) {
      const { shape, id: step } = this.crossings.hits[--this.#passed];
      this.#steps[shape] = step;
      this.#score -= step;
    }
  }
}
