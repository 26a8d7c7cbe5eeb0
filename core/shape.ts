import type { Bounds } from "./bounds.ts";
import type { Crossings, Hit } from "./hit.ts";
import type { Material } from "./material.ts";
import type { Medium } from "./medium.ts";
import type { Ray } from "./ray.ts";
import type { Sampler } from "./sampler.ts";
import type { Surface } from "./surface.ts";
import type { Triangles } from "./triangle.ts";
import type { Vec3 } from "./vec3.ts";

/**
 * A set of primitives: one for a sphere, many for a mesh. `count` and three methods are required.
 * Each of the others is an ability that the renderer uses if it is there.
 */
export interface Shape {
  /** The number of primitives. */
  readonly count: number;

  /** Writes a box that holds the primitive. It may be infinite, or empty. */
  bounds(primitive: number, out: Bounds): void;

  /**
   * Finds the nearest hit for which `ray.spans(t)`, and records it with `hit.set`. On a miss it
   * leaves `hit` alone. It never changes the ray, and the t of a hit does not depend on `tMax`.
   */
  intersect(primitive: number, ray: Ray, hit: Hit): boolean;

  /** Describes a hit that `intersect` or `crossings` reported. Called once, for the nearest. */
  surface(ray: Ray, hit: Hit, out: Surface): void;

  /**
   * Makes the shape a solid, for CSG. Adds every t beyond `ray.tMin` at which the ray passes
   * through the primitive, in any order and regardless of `tMax`; earlier ones are ignored.
   *
   * Inside and outside alternate, and the ray ends outside. So a ray that only touches adds two
   * crossings or none, and a ray that never leaves adds a last one at `Infinity`. A shape whose parts may
   * overlap gives every crossing a `winding` instead, and the solid is where their sum is not 0.
   */
  crossings?(primitive: number, ray: Ray, out: Crossings): void;

  /** The primitive's area. With `sample`, it lets an emitting shape be sampled as a light. */
  area?(primitive: number): number;

  /** Picks a point uniformly by area, and sets `point`, `error`, `normal`, `u` and `v`. */
  sample?(primitive: number, sampler: Sampler, out: Surface): void;

  /**
   * As `sample`, but by solid angle as seen from a point, and only where that point can see. It sets
   * `out.lightPdf` to the density, or returns false where picking by area would do as well.
   */
  sampleFrom?(primitive: number, from: Vec3, sampler: Sampler, out: Surface): boolean;

  /** The density with which `sampleFrom` picks a point that `from` sees; 0 where it returns false. */
  pdfFrom?(primitive: number, from: Vec3, surface: Surface): number;

  /** False only if the primitive surely misses the box. It makes grids and trees tighter. */
  overlaps?(primitive: number, box: Bounds): boolean;

  /**
   * Writes a round solid that holds the primitive, for an accelerator to rule out misses in its own
   * code. `intersect` must find no hit more than an eighth of `roundoff` outside it.
   */
  hull?(primitive: number, out: Hull): void;

  /** The primitive's own material, such as a model file gives. The object's `material` wins. */
  material?(primitive: number): Material | undefined;

  /**
   * Promises that `intersect` is exactly `intersectTriangle` on these triangles, so that an
   * accelerator may test them in its own SIMD code.
   */
  readonly triangles?: Triangles;

  /**
   * Promises that the shape is the whole surface of these objects, and that `hit.inner` is the hit
   * on one of them. Emitters among them can then be sampled.
   */
  readonly parts?: readonly SceneObject[];
}

/** All that lies within `radius` of a point, a line or a plane: a ball, a cylinder or a slab. */
export interface Hull {
  /** 0 for a point, 1 for a line and 2 for a plane. */
  dimension: 0 | 1 | 2;
  /** The point, or one on the line or the plane, near the primitive. */
  readonly center: Vec3;
  /** The unit direction of the line, or the unit normal of the plane. */
  readonly axis: Vec3;
  /** It may be 0. */
  radius: number;
}

/** An entry of `objects` or `children`: a shape with its transform applied, and its material. */
export interface SceneObject {
  /** The geometry. */
  readonly shape: Shape;
  /** Its material, or undefined to inherit one. */
  readonly material: Material | undefined;
  /** What fills it, if it is a solid. */
  readonly medium?: Medium;
  /** What the manifest calls it. */
  readonly name?: string;
  /** True for a light's backdrop. It is drawn, but not counted among the primitives, and probes pass it. */
  readonly scenery?: boolean;
}
