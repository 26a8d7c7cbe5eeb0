import { type Ray, Vec3 } from "../../../core/mod.ts";
import { Slabs } from "../../../kit/geometry.ts";
import type { Enclosure } from "./enclosure.ts";
import { Region } from "./region.ts";

/** A hit lies within this many times the noise of the true surface. */
export const TOLERANCE = 16;

/**
 * The most regions that wait at once. Each halving adds one, and a double has 53 bits for u and v.
 */
const STACK = 108;

/** Ends the search for a ray that lies in the surface, and so meets it everywhere. */
const MAX_STEPS = 4096;

/**
 * Finds where a ray meets a parametric surface, by an interval form of Newton's method (Toth, "On
 * Ray Tracing Parametric Surfaces", 1985). A step narrows a region to the part that can hold a
 * root, quadratically once it is near one. Where that fails, as near a silhouette, the region is
 * halved.
 */
export class IntervalNewton {
  readonly enclosure: Enclosure;
  /** The nearest root that `solve` found. */
  t = 0;
  u = 0;
  v = 0;
  /** The region to search. `solve` uses it up. */
  readonly region: Region = new Region();
  readonly #stack = [this.region, ...Array.from({ length: STACK }, () => new Region())];
  readonly #span = new Slabs();
  readonly #offset = new Vec3();
  readonly #across = new Vec3();
  /** From `#project`: a root's coordinate in the parallelogram, and the interval around it. */
  #guess = 0;
  #low = 0;
  #high = 0;

  constructor(enclosure: Enclosure) {
    this.enclosure = enclosure;
  }

  /**
   * Whether there is a root beyond `ray.tMin`. The search ignores `tMax`, and so does its result.
   */
  solve(ray: Ray): boolean {
    const { enclosure } = this, stack = this.#stack, span = this.#span;
    this.t = Infinity;
    for (let top = 0, step = 0; top >= 0 && step < MAX_STEPS; step++) {
      const region = stack[top];
      const isCandidate = enclosure.enclose(region) && span.throughBox(ray, enclosure.box) &&
        span.enter < this.t;
      const next = !isCandidate
        ? Next.drop
        : enclosure.smooth
        ? this.#narrow(region, ray)
        : this.#corner(region, ray);
      if (next === Next.drop || top === STACK) top--;
      else if (next === Next.halve) region.halve(enclosure.longerInU, stack[++top]);
    }
    return this.t < Infinity;
  }

  /** One step of the method, on the region that has just been enclosed. */
  #narrow(region: Region, ray: Ray): Next {
    const { center, armU, armV, slack, noise } = this.enclosure;
    this.#offset.copy(ray.origin).subtract(center);
    if (!this.#project(armU, armV, ray)) return Next.drop;
    const a = this.#guess, a0 = this.#low, a1 = this.#high;
    if (!this.#project(armV, armU, ray)) return Next.drop;
    const b = this.#guess, b0 = this.#low, b1 = this.#high;

    const halfU = (region.u1 - region.u0) / 2, halfV = (region.v1 - region.v0) / 2;
    const u = region.u0 + halfU, v = region.v0 + halfV;
    if (slack.norm1() <= 4 * noise) return this.#accept(u + a * halfU, v + b * halfV, ray);
    if (a0 > -1) region.u0 = u + a0 * halfU;
    if (a1 < 1) region.u1 = u + a1 * halfU;
    if (b0 > -1) region.v0 = v + b0 * halfV;
    if (b1 < 1) region.v1 = v + b1 * halfV;
    return (this.enclosure.longerInU ? a1 - a0 : b1 - b0) <= 1 ? Next.repeat : Next.halve;
  }

  /**
   * Looks along both the ray and the `other` arm, which leaves one equation in the coordinate along
   * `arm`. Returns whether it can be met between -1 and 1.
   */
  #project(arm: Vec3, other: Vec3, ray: Ray): boolean {
    const { slack } = this.enclosure, offset = this.#offset;
    const across = this.#across.cross(other, ray.direction), inverse = 1 / across.dot(arm);
    const blur = Math.abs(across.x) * slack.x + Math.abs(across.y) * slack.y +
      Math.abs(across.z) * slack.z + across.norm1() * offset.norm1() * 2 ** -51;
    const aim = across.dot(offset), first = (aim - blur) * inverse, last = (aim + blur) * inverse;
    // NaN means that the equation says nothing, and leaves the whole interval.
    const low = Math.min(first, last), high = Math.max(first, last), guess = aim * inverse;
    this.#low = low > -1 ? low : -1;
    this.#high = high < 1 ? high : 1;
    this.#guess = guess > 1 ? 1 : guess > -1 ? guess : -1;
    return this.#low <= this.#high;
  }

  /** With no parallelogram, halving goes on until the box is a point, or the region is. */
  #corner(region: Region, ray: Ray): Next {
    const { box, noise, longerInU } = this.enclosure, { u0, u1, v0, v1 } = region;
    const u = (u0 + u1) / 2, v = (v0 + v1) / 2;
    if (box.radius() <= 4 * noise) return this.#accept(u, v, ray);
    const { domain } = this.enclosure;
    const share = longerInU
      ? (u1 - u0) / (domain.u1 - domain.u0)
      : (v1 - v0) / (domain.v1 - domain.v0);
    return share > (box.isFinite() ? 2 ** -50 : 2 ** -20) ? Next.halve : Next.drop;
  }

  /**
   * Keeps a place as the root if the true surface there lies on the ray, and is the nearest yet.
   */
  #accept(u: number, v: number, ray: Ray): Next {
    const { mapping, noise } = this.enclosure, { origin, direction } = ray;
    const offset = mapping.pointAt(u, v, this.#offset).subtract(origin);
    const tolerance = TOLERANCE * (noise + offset.norm1() * 2 ** -51);
    const t = offset.dot(direction) / direction.dot(direction);
    if (t > ray.tMin && t < this.t && offset.addScaled(direction, -t).length() <= tolerance) {
      this.t = t, this.u = u, this.v = v;
    }
    return Next.drop;
  }
}

/** What to do with a region after a step. */
const enum Next {
  drop,
  repeat,
  halve,
}
