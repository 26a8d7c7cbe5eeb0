import { type Ray, Vec3 } from "../../../core/mod.ts";
import { Slabs } from "../../../kit/geometry.ts";
import { Region } from "./region.ts";
import type { ParametricSurface } from "./surface.ts";

/** A hit lies within this many times the noise of the true surface. */
export const TOLERANCE = 16;

/**
 * The most regions that wait at once. Each halving adds one, and a double has 53 bits for u and v.
 */
const STACK = 108;

/** A tangent plane reaches this many least steps of u or v beyond its region. */
const STRIP = 256;

/** Ends the search for a ray that lies in the surface, and so meets it everywhere. */
const MAX_STEPS = 4096;

/**
 * Finds where a ray meets a parametric surface, by an interval form of Newton's method (Toth, "On
 * Ray Tracing Parametric Surfaces", 1985). A step narrows a region to the part that can hold a
 * root, quadratically once it is near one. Where that fails, as near a silhouette, the region is
 * halved.
 */
export class IntervalNewton {
  readonly surface: ParametricSurface;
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
  readonly #byU = new Vec3();
  readonly #byV = new Vec3();
  /** The place that `#accept` tries. */
  readonly #place = { u: 0.5, v: 0.5 };
  /** The least steps that u and v are sure to resolve. */
  readonly #ulpU: number = 0;
  readonly #ulpV: number = 0;
  /** From `#project`: a root's coordinate in the parallelogram, and the interval around it. */
  #guess = 0;
  #low = 0;
  #high = 0;
  /** For `#project`: 1, and a little for the rounding of the region's middle. */
  #limit = 1;

  constructor(surface: ParametricSurface) {
    const { u0, u1, v0, v1 } = surface.domain;
    this.surface = surface;
    this.#ulpU = Math.max(-u0, u1) * 2 ** -52;
    this.#ulpV = Math.max(-v0, v1) * 2 ** -52;
  }

  /**
   * Whether there is a root beyond `ray.tMin`. The search ignores `tMax`, and so does its result.
   */
  solve(ray: Ray): boolean {
    const { surface } = this, stack = this.#stack, span = this.#span;
    this.t = Infinity;
    for (let top = 0, step = 0; top >= 0 && step < MAX_STEPS; step++) {
      const region = stack[top];
      const isCandidate = surface.enclose(region) && surface.meets(ray, span) &&
        span.enter < this.t;
      const next = !isCandidate
        ? Next.drop
        : surface.smooth
        ? this.#narrow(region, ray)
        : this.#corner(region, ray);
      if (next === Next.drop || top === STACK) top--;
      else if (next === Next.halve) region.halve(surface.longerInU, stack[++top]);
    }
    return this.t < Infinity;
  }

  /** One step of the method, on the region that has just been enclosed. */
  #narrow(region: Region, ray: Ray): Next {
    const { center, armU, armV, slack, noise, longerInU } = this.surface;
    const halfU = (region.u1 - region.u0) / 2, halfV = (region.v1 - region.v0) / 2;
    const u = region.u0 + halfU, v = region.v0 + halfV, ulpU = this.#ulpU, ulpV = this.#ulpV;
    this.#place.u = u, this.#place.v = v;
    if (longerInU ? halfU <= 8 * ulpU : halfV <= 8 * ulpV) return this.#accept(region, ray);

    this.#offset.copy(ray.origin).subtract(center);
    this.#limit = 1 + ulpU / halfU;
    if (!this.#project(armU, armV, ray)) return Next.drop;
    const a = this.#guess, a0 = this.#low, a1 = this.#high;
    this.#limit = 1 + ulpV / halfV;
    if (!this.#project(armV, armU, ray)) return Next.drop;
    const b = this.#guess, b0 = this.#low, b1 = this.#high;

    this.#place.u = u + a * halfU, this.#place.v = v + b * halfV;
    if (slack.norm1() <= 4 * noise) return this.#accept(region, ray);
    region.u0 = Math.max(region.u0, u + a0 * halfU - 2 * ulpU);
    region.u1 = Math.min(region.u1, u + a1 * halfU + 2 * ulpU);
    region.v0 = Math.max(region.v0, v + b0 * halfV - 2 * ulpV);
    region.v1 = Math.min(region.v1, v + b1 * halfV + 2 * ulpV);
    return (longerInU ? a1 - a0 : b1 - b0) <= 1 ? Next.repeat : Next.halve;
  }

  /**
   * Looks along both the ray and the `other` arm, which leaves one equation in the coordinate along
   * `arm`. Returns whether it can be met within `#limit` of 0.
   */
  #project(arm: Vec3, other: Vec3, ray: Ray): boolean {
    const { slack } = this.surface, offset = this.#offset, limit = this.#limit;
    const across = this.#across.cross(other, ray.direction), inverse = 1 / across.dot(arm);
    const blur = Math.abs(across.x) * slack.x + Math.abs(across.y) * slack.y +
      Math.abs(across.z) * slack.z + across.norm1() * offset.norm1() * 2 ** -51;
    const aim = across.dot(offset), first = (aim - blur) * inverse, last = (aim + blur) * inverse;
    // NaN means that the equation says nothing, and leaves the whole interval.
    const low = Math.min(first, last), high = Math.max(first, last), guess = aim * inverse;
    this.#low = low > -limit ? low : -limit;
    this.#high = high < limit ? high : limit;
    this.#guess = guess > 1 ? 1 : guess > -1 ? guess : -1;
    return this.#low <= this.#high;
  }

  /** With no parallelogram, halving goes on until the box is a point, or the region is. */
  #corner(region: Region, ray: Ray): Next {
    const { box, noise, longerInU } = this.surface, { u0, u1, v0, v1 } = region;
    this.#place.u = (u0 + u1) / 2, this.#place.v = (v0 + v1) / 2;
    if (box.radius() <= 4 * noise) return this.#accept(region, ray);
    const steps = longerInU ? (u1 - u0) / this.#ulpU : (v1 - v0) / this.#ulpV;
    if (!box.isFinite()) return steps > 2 ** 32 ? Next.halve : Next.drop;
    return steps > 16 ? Next.halve : this.#accept(region, ray);
  }

  /** Keeps `#place` as the root if the true surface there lies on the ray, and is the nearest yet. */
  #accept(region: Region, ray: Ray): Next {
    const { surface } = this, { origin, direction } = ray, place = this.#place;
    const offset = surface.pointAt(place, this.#offset).subtract(origin);
    const tolerance = TOLERANCE * (surface.noise + offset.norm1() * 2 ** -51);
    const t = offset.dot(direction) / direction.dot(direction);
    if (!(this.#across.copy(offset).addScaled(direction, -t).length() <= tolerance)) {
      this.#acceptTangentPlane(region, ray);
    } else if (t > ray.tMin && t < this.t) this.t = t, this.u = place.u, this.v = place.v;
    return Next.drop;
  }

  /**
   * Where a slope is nearly infinite, as that of cos(u)^0.2 is at π / 2, the least step in u or v
   * skips a strip of the surface. The tangent plane stands in for that strip.
   */
  #acceptTangentPlane({ u0, u1, v0, v1 }: Region, ray: Ray): void {
    const { surface } = this, offset = this.#offset, place = this.#place;
    const byU = this.#byU, byV = this.#byV, ulpU = this.#ulpU, ulpV = this.#ulpV;
    surface.tangents(byU, byV);
    if (!(byU.norm1() * ulpU + byV.norm1() * ulpV > surface.noise)) return;
    const normal = this.#across.cross(byU, byV), area = normal.dot(normal);
    const t = offset.dot(normal) / ray.direction.dot(normal);
    offset.addScaled(ray.direction, -t);
    const du = Math.abs(byV.cross(offset, byV).dot(normal)) / area;
    const dv = Math.abs(byU.cross(offset, byU).dot(normal)) / area;
    if (!(du <= u1 - u0 + STRIP * ulpU && dv <= v1 - v0 + STRIP * ulpV)) return;
    if (t > ray.tMin && t < this.t) this.t = t, this.u = place.u, this.v = place.v;
  }
}

/** What to do with a region after a step. */
const enum Next {
  drop,
  repeat,
  halve,
}
