/** A whole shape as one solid, however many primitives its surface has. */
import { Bounds, type Context, Crossings, Ray, roundoff, type Shape } from "../../../core/mod.ts";
import { applyNonzeroRule } from "./winding.ts";

const AXES = ["x", "y", "z"] as const;

const probe = new Ray(), probed = new Crossings();

/** The box around all the primitives of some shapes. */
export function boundsOf(shapes: readonly Shape[]): Bounds {
  const all = new Bounds(), one = new Bounds();
  for (const shape of shapes) {
    for (let primitive = 0; primitive < shape.count; primitive++) {
      shape.bounds(primitive, one);
      all.union(one);
    }
  }
  return all;
}

/**
 * Has the scene's accelerator call `visit` for each box that a ray may pass through in its range,
 * perhaps more than once. The boxes pose as a shape that is never hit, so no search ends early.
 */
export function boxFinder(
  context: Context,
  boxes: Pick<Shape, "count" | "bounds" | "overlaps">,
  visit: (index: number) => void,
): (ray: Ray) => void {
  const intersect = (index: number): boolean => (visit(index), false);
  const traversal = context.accelerate([{ ...boxes, intersect, surface(): void {} }]);
  return (ray) => void traversal.occluded(ray);
}

function isClear(from: number, to: number, low: number, high: number): boolean {
  return (from < low && to < low) || (from > high && to > high);
}

/** A shape that has `crossings`, seen as one thing. */
export class Solid {
  /** A box around the inside, which may reach much farther than the surface does. */
  readonly inside: Bounds = new Bounds().fill();
  /** A box around the outside. It is less than all of space for a half-space or a cavity. */
  readonly outside: Bounds = new Bounds().fill();
  readonly #shape: Shape;
  readonly #crossings: NonNullable<Shape["crossings"]>;
  /** For a shape of many primitives, the way to cross only those near a ray. */
  readonly #crossNearby: ((ray: Ray, out: Crossings) => void) | undefined;

  constructor(shape: Shape, context: Context) {
    this.#shape = shape;
    this.#crossings = shape.crossings!;
    this.#crossNearby = shape.count === 1 ? undefined : this.#accelerate(context);
    this.#locate(boundsOf([shape]));
  }

  /** Adds all of the ray's crossings, each with its `primitive`. */
  cross(ray: Ray, out: Crossings): void {
    const start = out.length;
    if (this.#crossNearby) this.#crossNearby(ray, out);
    else this.#crossPrimitive(0, ray, out);
    if (out.length > start + 1 && out.hits[start].winding !== 0) applyNonzeroRule(out, start);
  }

  /** False only if the box around a ray's range is clear of the solid. NaN, from 0 · ∞, is near. */
  isNear({ origin: o, direction: d, tMin, tMax }: Ray): boolean {
    const { min, max } = this.inside, margin = roundoff(o.norm1() + tMin * d.norm1());
    return !(isClear(o.x + tMin * d.x, o.x + tMax * d.x, min.x - margin, max.x + margin) ||
      isClear(o.y + tMin * d.y, o.y + tMax * d.y, min.y - margin, max.y + margin) ||
      isClear(o.z + tMin * d.z, o.z + tMax * d.z, min.z - margin, max.z + margin));
  }

  #crossPrimitive(primitive: number, ray: Ray, out: Crossings): void {
    const start = out.length;
    this.#crossings.call(this.#shape, primitive, ray, out);
    for (let at = start; at < out.length; at++) out.hits[at].primitive = primitive;
  }

  #accelerate(context: Context): (ray: Ray, out: Crossings) => void {
    const shape = this.#shape, line = new Ray();
    let list = probed, start = 0;
    const find = boxFinder(context, {
      count: shape.count,
      bounds: shape.bounds.bind(shape),
      overlaps: shape.overlaps?.bind(shape),
    }, (primitive) => {
      // Looking back through the few crossings spares each thread a mark on every triangle.
      for (let at = start; at < list.length; at++) {
        if (list.hits[at].primitive === primitive) return;
      }
      this.#crossPrimitive(primitive, line, list);
    });
    return (ray, out) => {
      line.copy(ray).tMax = Infinity;
      list = out;
      start = out.length;
      find(line);
    };
  }

  /** There is no surface beyond a side of the surface's box, so one point there speaks for all. */
  #locate(surface: Bounds): void {
    if (surface.isEmpty()) this.#otherRegion("x", 0, 1).clear();
    for (const axis of AXES) {
      for (const [corner, sign] of [["min", -1], ["max", 1]] as const) {
        const side = surface[corner][axis], beyond = side + sign * (1 + Math.abs(side));
        if (Number.isFinite(beyond)) this.#otherRegion(axis, beyond, sign)[corner][axis] = side;
      }
    }
  }

  /** Of `inside` and `outside`, the one that a point on an axis is not in. */
  #otherRegion(axis: "x" | "y" | "z", place: number, outward: number): Bounds {
    probe.origin.set(0, 0, 0)[axis] = place;
    probe.direction.set(0, 0, 0)[axis] = outward;
    probed.length = 0;
    this.cross(probe, probed);
    const ahead = probed.hits.slice(0, probed.length).filter(({ t }) => t > 0);
    return ahead.length % 2 === 1 ? this.outside : this.inside;
  }
}
