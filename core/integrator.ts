import type { Cost } from "./accelerator.ts";
import type { Bounds } from "./bounds.ts";
import type { Color } from "./color.ts";
import type { Light } from "./light.ts";
import type { Interior, Material, Scatter } from "./material.ts";
import type { Medium } from "./medium.ts";
import type { Ray } from "./ray.ts";
import type { RayBatch } from "./ray_batch.ts";
import type { Sampler } from "./sampler.ts";
import type { Surface } from "./surface.ts";
import type { Vec3 } from "./vec3.ts";

/** Works out the colour that an eye ray sees. */
export interface Integrator {
  /** Writes the radiance along `ray`, and returns whether the ray hit anything. */
  radiance(ray: Ray, sampler: Sampler, out: Color): boolean;

  /**
   * Does the same for one sample each of some neighbouring pixels, so that it can trace their rays
   * together. If it is there, the host calls it in place of `radiance`.
   */
  radianceBlock?(block: SampleBlock): void;

  /** True claims that it converges to the rendering equation's solution. `plugin test` checks that. */
  readonly physical?: boolean;

  /**
   * Called on each thread before it takes samples `first` to `first + count - 1` of any pixel. What
   * it prepares, such as a photon map, may depend on its arguments and the scene alone. `share`
   * is the part of the pixels that the pass covers: 1, but less for a preview's coarse pictures.
   */
  beginPass?(first: number, count: number, sampler: Sampler, share: number): void;
}

/** The arguments and results of `radiance` for up to 8 × 8 pixels. */
export interface SampleBlock {
  /** How many entries of the lists count. */
  readonly count: number;
  /** The eye rays. */
  readonly rays: readonly Ray[];
  /** Each sample's own random numbers. */
  readonly samplers: readonly Sampler[];
  /** To be written: the radiance along each ray. */
  readonly colors: readonly Color[];
  /** To be written: 1 if the ray hit anything, or else 0. */
  readonly hits: Uint8Array;
}

/** The scene as an integrator sees it. */
export interface World {
  /** The manifest's lights, and one for each bounded object that emits. */
  readonly lights: readonly Light[];
  /** What a ray sees when it misses, unless some light has `escape`. */
  readonly background: Color;
  /** The work done on this thread so far. */
  readonly cost: Cost;

  /** Describes the nearest hit and returns its material, or undefined for a miss. Rays pass cut-outs. */
  intersect(ray: Ray, out: Surface): Material | undefined;

  /** Whether anything lies in the ray's range. */
  occluded(ray: Ray): boolean;
}

/** The world that the host supplies. `raydock/kit/lighting` uses the rest of it for an integrator. */
export interface TransportWorld extends World {
  /** Whether any surface lets light through, or any medium is there. If not, `boundary` is not kept. */
  readonly layered: boolean;
  /** Whether it matters which solids a ray is in: there is a tint, a priority or a medium. */
  readonly nested: boolean;
  /** Whether there is any medium, in the scene or in a solid. */
  readonly hasMedia: boolean;
  /** What fills the space between objects. */
  readonly medium: Medium | undefined;
  /** More about the last hit, valid until the next search. */
  readonly boundary: Boundary;

  /** With `layers`, it also stops at surfaces that are `invisible` or only partly opaque. */
  intersect(ray: Ray, out: Surface, layers?: boolean): Material | undefined;

  /** With `layers`, those count too, and `boundary.opaque` tells if there is need to look closer. */
  occluded(ray: Ray, layers?: boolean): boolean;

  /**
   * Promises that `intersect` will be called for each of the first `count` rays, in order and as they
   * are now, so that the world may search for them together. Other rays may come between.
   */
  prefetch(rays: readonly Ray[], count: number): void;

  /**
   * Writes for each ray a number that is negative unless it is occluded. It returns false instead
   * where that would not pay, and the rays are then left for `occluded`.
   */
  occludedBatch(batch: RayBatch, blockers: Int32Array): boolean;

  /** The faces of the solids that hold a point, the outermost first. */
  enclosing(point: Vec3): readonly Face[];

  /**
   * Gives `out`, which was spawned at the last hit in a mirror-like direction, the beam that the
   * surface's curvature makes of that of `ray`. Texture filters then follow lenses and mirrors.
   */
  focus(ray: Ray, scatter: Scatter, out: Ray): void;

  /** Boxes around the surfaces whose material passes a test. Some may be infinite. */
  boundsWhere(test: (material: Material) => boolean): Bounds[];
}

/** Where a ray passes into or out of a solid that light can enter. */
export interface Face {
  /** The solid's dielectric. */
  readonly interior: Interior | undefined;
  /** The solid's medium. */
  readonly medium: Medium | undefined;
  /** Whether the ray goes in. */
  readonly entering: boolean;
}

/** All that a ray meets at one point. Of faces that coincide, one is described, and all are here. */
export interface Boundary {
  /** The share of rays that the described surface stops. It is 1 unless `layers` was asked for. */
  readonly opacity: number;
  /** After `occluded` with `layers`: true if what it found surely lets no light through. */
  readonly opaque: boolean;
  /** The faces, the described one first. Only the first `count` are current. */
  readonly faces: readonly Face[];
  /** How many faces there are. */
  readonly count: number;
  /** What the faces that are not described leave of the light that crosses them. */
  readonly filter: Color;
}
