import { Bounds, type Ray, Vec3 } from "../../../core/mod.ts";
import type { Slabs } from "../../../kit/geometry.ts";
import { Region } from "./region.ts";

/**
 * A surface p(u, v), which may have several charts. For a region of one it gives an enclosure: a
 * box, and a thickened parallelogram. Every point is `center` + a `armU` + b `armV` to within
 * `slack` on each axis, where a and b run from -1 to 1 over the region.
 */
export abstract class ParametricSurface {
  /** The whole range of the parameters. */
  readonly domain: Region = new Region().set(0, 1, 0, 1);
  /** Which of its charts the methods work on, such as one Bézier patch of many. */
  chart = 0;
  /** The most that rounding moves a point. The box and the slack include it. */
  noise = 0;

  readonly box: Bounds = new Bounds();
  readonly center: Vec3 = new Vec3();
  readonly armU: Vec3 = new Vec3();
  readonly armV: Vec3 = new Vec3();
  readonly slack: Vec3 = new Vec3();
  /** Whether there is a parallelogram. Near a singularity, there is only the box. */
  smooth = true;
  /** Whether halving the region along u, rather than v, shrinks the enclosure more. */
  longerInU = false;

  /** Encloses a region, and returns false if there is no surface anywhere in it. */
  abstract enclose(region: Region): boolean;

  /** Writes the point at a place. */
  abstract pointAt(place: { readonly u: number; readonly v: number }, out: Vec3): Vec3;

  /** The partial derivatives at the place that `pointAt` was last given. */
  abstract tangents(byU: Vec3, byV: Vec3): void;

  /** Whether a ray may meet what was last enclosed. If so, `out.enter` is no later than that. */
  meets(ray: Ray, out: Slabs): boolean {
    return out.throughBox(ray, this.box);
  }

  /** Cuts the box down to that of the parallelogram. */
  protected tightenBox(): void {
    const { center: c, armU, armV, slack, box: { min, max } } = this;
    const x = Math.abs(armU.x) + Math.abs(armV.x) + slack.x;
    const y = Math.abs(armU.y) + Math.abs(armV.y) + slack.y;
    const z = Math.abs(armU.z) + Math.abs(armV.z) + slack.z;
    min.set(Math.max(min.x, c.x - x), Math.max(min.y, c.y - y), Math.max(min.z, c.z - z));
    max.set(Math.min(max.x, c.x + x), Math.min(max.y, c.y + y), Math.min(max.z, c.z + z));
  }
}
