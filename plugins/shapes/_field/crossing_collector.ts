import { type Bounds, Crossings, type Hit, Ray, roundoff, type Vec3 } from "../../../core/mod.ts";
import { Slabs } from "../../../kit/geometry.ts";

/** What bounds the solid at a crossing. Those before `jump` are cuts, which merely close it. */
export const enum Boundary {
  /** The first of the six faces of the box. */
  face = 1,
  /** A pole of the field, or the edge of where it is defined. */
  singularity = 7,
  /** A step of the field from one sign to the other. */
  jump,
  /** A level set with the same side of the field on both its sides. */
  sheet,
  /** Any other part of the level set. */
  surface,
}

/** Writes the outward normal of the face of the box that a crossing lies in. */
export function faceNormal(hit: Hit, out: Vec3): Vec3 {
  const face = Math.abs(hit.v) - Boundary.face, axis = face >> 1, sign = face & 1 ? 1 : -1;
  return out.set(axis === 0 ? sign : 0, axis === 1 ? sign : 0, axis === 2 ? sign : 0);
}

/**
 * One ray's way through a field in a box. A search reports, front to back, which side of the
 * surface the ray is on. Each change becomes a crossing, so they alternate whatever the rounding.
 *
 * A crossing's `u` is the search's `place`. Its `v` is the `Boundary`, negated on the way out.
 */
export class CrossingCollector {
  readonly box: Bounds;
  readonly capped: boolean;
  readonly span: Slabs = new Slabs();
  /** Where the search starts. */
  start = 0;
  /** Where the search ends. */
  end = 0;
  /** Nothing from here on is wanted, so the search may stop early. */
  limit = 0;
  /** A number by which the search finds its place again, such as a cell. */
  place = 0;
  /** The size of the box's coordinates. It is infinite if the box is empty. */
  readonly #magnitude: number = 0;
  #ray = new Ray();
  #out = new Crossings();
  #firstOnly = false;
  #started = false;
  #inside = false;

  /** `capped` says whether a search for the first hit sees the cuts. */
  constructor(box: Bounds, capped: boolean) {
    this.box = box;
    this.capped = capped;
    this.#magnitude = box.min.norm1() + box.max.norm1();
  }

  /**
   * Gets ready to add to `out` all crossings, or the first visible one. False if there are none.
   */
  begin(ray: Ray, out: Crossings, firstOnly: boolean): boolean {
    const { span, box } = this;
    if (!span.throughBox(ray, box) || this.#magnitude === Infinity) return false;
    // The search overshoots the box a little, so that it finds a surface which lies in a face.
    const size = ray.origin.norm1() + this.#magnitude;
    const overshoot = roundoff(size / ray.direction.norm1());
    this.start = Math.max(span.enter - overshoot, ray.tMin);
    this.end = span.leave + overshoot;
    this.limit = firstOnly ? ray.tMax + overshoot : Infinity;
    this.#ray = ray;
    this.#out = out;
    this.#firstOnly = firstOnly;
    this.#started = this.#inside = false;
    return this.start < this.limit;
  }

  /** Reports that from `t` on, the ray is inside or outside. The first report is for `start`. */
  report(t: number, inside: boolean, boundary: Boundary = Boundary.surface): void {
    if (inside !== this.#inside) {
      if (this.#started) this.#cross(t, boundary);
      else this.#cross(-Infinity, Boundary.face + this.span.enterFace);
    }
    this.#started = true;
  }

  /** Ends the search, leaving the box if the ray is still inside the solid. */
  finish(): void {
    if (this.#inside) this.#cross(Infinity, Boundary.face + this.span.leaveFace);
  }

  #cross(at: number, boundary: Boundary): void {
    const t = Math.min(Math.max(at, this.span.enter), this.span.leave);
    this.#inside = !this.#inside;
    if (t <= this.#ray.tMin || t >= this.limit) return;
    if (this.#firstOnly && boundary < Boundary.jump && !this.capped) return;
    this.#out.add(t, this.place, this.#inside ? boundary : -boundary);
    if (this.#firstOnly) this.limit = -Infinity;
  }
}
