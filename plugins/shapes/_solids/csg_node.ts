/**
 * Constructive solid geometry by classifying a ray against each solid and merging the results.
 * Roth, "Ray Casting for Modeling Solids", 1982.
 */
import {
  type Bounds,
  type Context,
  type Crossings,
  type Hit,
  Ray,
  type Shape,
  type Surface,
} from "../../../core/mod.ts";
import { boxFinder, type Solid } from "./solid.ts";
import { COINCIDENT, CrossingSweep } from "./crossing_sweep.ts";
import { boundTerms, type Term, type Terms, termsOfShape } from "./terms.ts";

/** Up to this many optional solids are tried in turn, and more go to the accelerator. */
const FEW = 4;

/** The stretch of a ray that is searched grows by this many tolerances, to take in whole clusters. */
const SLACK = 256;

/**
 * A union, intersection or difference of solids.
 *
 * The result lies within each of the leading, required solids: all those of an intersection, the
 * first of a difference, none of a union. They narrow the stretch of a ray that matters, and of the
 * other, optional solids only those near that stretch are asked for their crossings.
 */
export class CsgNode implements Shape {
  readonly count = 1;
  /** The required terms, and then the optional ones. */
  readonly #terms: readonly Term[];
  readonly #solids: readonly Solid[];
  readonly #required: number = 0;
  /** The weight of an optional solid: it adds to a union, and takes from a difference. */
  readonly #weight: number = 0;
  readonly #sweep: CrossingSweep;
  readonly #findOptional: ((stretch: Ray) => void) | undefined;
  readonly #stretch = new Ray();
  #ray = this.#stretch;
  /** For each optional solid, the number of the last ray that crossed it. */
  readonly #lastRay: number[];
  #rays = 0;

  constructor({ required, optional }: Terms, context: Context) {
    termsOfShape.set(this, { required, optional });
    this.#terms = required.concat(optional);
    this.#solids = this.#terms.map(({ solid }) => solid);
    this.#required = required.length;
    this.#weight = required.length === 0 ? 1 : -1;
    this.#sweep = new CrossingSweep(this.#terms.length, Math.max(required.length, 1));
    this.#lastRay = optional.map(() => 0);
    this.#findOptional = optional.length <= FEW ? undefined : boxFinder(
      context,
      { count: optional.length, bounds: (index, out) => out.copy(optional[index].solid.inside) },
      (index) => this.#addOptional(index),
    );
  }

  bounds(_primitive: number, out: Bounds): void {
    boundTerms(termsOfShape.get(this)!, out);
  }

  intersect(_primitive: number, ray: Ray, hit: Hit): boolean {
    this.#stretch.copy(ray);
    if (!this.#crossRequired(ray)) return false;
    const face = this.#faceAtEntry(ray) ?? this.#crossOptional().nextBoundary();
    if (!face || !(face.t < ray.tMax)) return false;
    return hit.anyHit || hit.nest(face);
  }

  crossings(_primitive: number, ray: Ray, out: Crossings): void {
    this.#stretch.copy(ray).tMax = Infinity;
    if (!this.#crossRequired(ray)) return;
    const sweep = this.#crossOptional();
    for (let face; (face = sweep.nextBoundary());) out.add(face.t).nest(face);
    if (sweep.inside) out.add(Infinity);
  }

  surface(ray: Ray, hit: Hit, out: Surface): void {
    const face = hit.inner!, { object, material, medium } = this.#terms[face.shape];
    out.describe(object, ray, face);
    out.material ??= material;
    out.medium ??= medium;
    // New rays must start clear of every face that was merged into this one.
    out.error += (ray.origin.norm1() + out.point.norm1()) * COINCIDENT;
    // The step in score tells in from out, even for a mesh that is wound inside out.
    if (face.id * out.normal.dot(ray.direction) > 0) {
      out.normal.scale(-1);
      out.shading.scale(-1);
      out.bulge = 0;
    }
  }

  /**
   * Starts the sweep, and cuts the stretch down to each required solid's first entry and last exit.
   * False if none of it is left.
   */
  #crossRequired(ray: Ray): boolean {
    const sweep = this.#sweep, stretch = this.#stretch;
    this.#ray = ray;
    this.#rays++;
    sweep.start(ray);
    let from = 0, to = stretch.tMax;
    for (let index = 0; index < this.#required; index++) {
      this.#solids[index].cross(ray, sweep.crossings);
      sweep.settle(index, 1, ray);
      if (sweep.entry > from) from = sweep.entry;
      if (sweep.exit < to) to = sweep.exit;
      if (from >= to + SLACK * sweep.tolerance(to)) return false;
    }
    stretch.tMin = Math.max(ray.tMin, from - SLACK * sweep.tolerance(from));
    stretch.tMax = to + SLACK * sweep.tolerance(to);
    if (this.#required > FEW) sweep.trim(stretch);
    return true;
  }

  /**
   * Most rays stop right where they enter the required solids, and only the optional solids around
   * that one point can say otherwise. Returns the face there, or else leaves the sweep at its start.
   */
  #faceAtEntry(ray: Ray): Hit | undefined {
    const sweep = this.#sweep, stretch = this.#stretch, { tMin, tMax } = stretch;
    if (tMin === ray.tMin) return undefined;
    const slack = SLACK * sweep.tolerance(tMin);
    stretch.tMax = tMin + 3 * slack;
    const face = this.#crossOptional().nextBoundary();
    if (face && face.t < tMin + 2 * slack) return face;
    stretch.tMax = tMax;
    sweep.rewind();
    return undefined;
  }

  /** Adds to the sweep the optional solids near the stretch that it does not have yet. */
  #crossOptional(): CrossingSweep {
    if (this.#findOptional) this.#findOptional(this.#stretch);
    else {
      for (let index = this.#required; index < this.#solids.length; index++) {
        if (this.#solids[index].isNear(this.#stretch)) this.#addOptional(index - this.#required);
      }
    }
    return this.#sweep.sort();
  }

  #addOptional(optional: number): void {
    if (this.#lastRay[optional] === this.#rays) return;
    this.#lastRay[optional] = this.#rays;
    const index = this.#required + optional;
    this.#solids[index].cross(this.#ray, this.#sweep.crossings);
    this.#sweep.settle(index, this.#weight, this.#ray);
  }
}
