import {
  type Bounds,
  type Context,
  Hit,
  type Ray,
  type SceneObject,
  type Shape,
  type Surface,
  type Traversal,
} from "../../../core/mod.ts";
import { CsgNode } from "./csg_node.ts";
import { boundsOf } from "./solid.ts";
import { termOf } from "./terms.ts";

/** Stands in for an accelerator when there is just one primitive to test. */
function direct(shape: Shape): Traversal {
  const any = new Hit();
  any.anyHit = true;
  return {
    intersect: (ray, hit) => shape.intersect(0, ray, hit),
    occluded: (ray) => shape.intersect(0, ray, any),
  };
}

/** An aggregate: several objects as one primitive, searched by the scene's accelerator. */
export class Aggregate implements Shape {
  readonly count = 1;
  readonly parts: readonly SceneObject[];
  readonly #context: Context;
  readonly #bounds: Bounds;
  readonly #traversal: Traversal;
  readonly #twin: Aggregate | undefined;
  readonly #nearest = new Hit();
  /** Null once the aggregate is known not to be a solid. */
  #crossings: Shape["crossings"] | null;

  /** `twin` has the same shapes under other materials, and lends its structures. */
  constructor(parts: readonly SceneObject[], context: Context, twin?: Aggregate) {
    const shapes = parts.map(({ shape }) => shape);
    const single = shapes.length === 1 && shapes[0].count === 1;
    this.parts = parts;
    this.#context = context;
    this.#bounds = twin ? twin.#bounds : boundsOf(shapes);
    this.#twin = twin;
    this.#traversal = twin
      ? twin.#traversal
      : single
      ? direct(shapes[0])
      : context.accelerate(shapes);
  }

  bounds(_primitive: number, out: Bounds): void {
    out.copy(this.#bounds);
  }

  intersect(_primitive: number, ray: Ray, hit: Hit): boolean {
    if (hit.anyHit) return this.#traversal.occluded(ray);
    // A search pulls `tMax` in, and a shape must hand the ray back as it came.
    const tMax = ray.tMax;
    const found = this.#traversal.intersect(ray, this.#nearest);
    ray.tMax = tMax;
    return found && hit.nest(this.#nearest);
  }

  surface(ray: Ray, hit: Hit, out: Surface): void {
    const part = hit.inner!;
    out.describe(this.parts[part.shape], ray, part);
  }

  /**
   * As a solid it is the union of its parts, so that they may overlap. That takes a structure of
   * its own, which is built only if something asks.
   */
  get crossings(): Shape["crossings"] {
    if (this.#twin) return this.#twin.crossings;
    if (this.#crossings === undefined) {
      this.#crossings = this.parts.every(({ shape }) => shape.crossings) ? this.#unite() : null;
    }
    return this.#crossings ?? undefined;
  }

  /** There is one term for each part, so that a crossing's index is its part's. */
  #unite(): Shape["crossings"] {
    const optional = this.parts.map((part) => termOf(part, this.#context));
    const union = new CsgNode({ required: [], optional }, this.#context);
    return union.crossings.bind(union);
  }
}
