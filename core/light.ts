import { Bounds } from "./bounds.ts";
import { Color } from "./color.ts";
import type { Ray } from "./ray.ts";
import type { Sampler } from "./sampler.ts";
import type { SceneObject } from "./shape.ts";
import type { Surface } from "./surface.ts";
import { Vec3 } from "./vec3.ts";

/** A source of light. It has those members that apply to it; most need only the first two. */
export interface Light {
  /** The luminous power that reaches the scene, roughly. Stronger lights are picked more often. */
  readonly power: number;

  /** Picks a direction from `surface.point` toward the light. False if none arrives there. */
  sample?(surface: Surface, sampler: Sampler, out: LightSample): boolean;

  /**
   * Starts a photon: sets the ray's origin and unit direction, and `flux` to the power that it
   * carries divided by the density of the choice. False if it carries none.
   */
  emit?(sampler: Sampler, ray: Ray, flux: Color): boolean;

  /**
   * For a light that surrounds the scene: sets `out.weight` to the radiance that a ray sees when it
   * leaves along a unit direction, and `out.pdf` to the density with which `sample` picks it.
   */
  escape?(direction: Vec3, out: LightSample): void;

  /** Radiance that reaches every point from all sides, and casts no shadow. */
  readonly ambient?: Color;

  /** An emitting object to add to the scene, where it is seen and sampled like any other. */
  readonly object?: SceneObject;

  /** More lights that belong to it, such as a sky's sun. Each joins the scene as a light of its own. */
  readonly parts?: readonly Light[];

  /**
   * True for a light that surrounds the scene and whose `sample` gives a `pdf` of 0, as suits a small
   * sun. Its light then passes solid glass, and `escape` shows it only to the eye and in mirrors.
   */
  readonly sampledOnly?: boolean;

  /** True if `escape` is so even that a BSDF's own rays find the light better than `sample` does. */
  readonly uniform?: boolean;

  /** For a light that fades with the square of the distance: where it is and which way it shines. */
  bounds?(out: LightBounds): void;
}

/** A box and a cone around a light's output, for a light tree (Conty Estevez and Kulla, 2018). */
export class LightBounds {
  /** Holds every point that emits. */
  readonly box: Bounds = new Bounds();
  /** The unit axis of a cone that holds all its normals. */
  readonly axis: Vec3 = new Vec3().set(0, 0, 1);
  /** The cosine of the angle from `axis` to that cone's edge; -1 for all directions. */
  cosNormals: number = -1;
  /** The cosine of the angle beyond a normal to which light still leaves; 0 for a matt emitter. */
  cosEmission = 0;
  /** Whether it shines from the back too. */
  twoSided = false;
}

/** Light that arrives at a point from one direction, unless something is in the way. */
export class LightSample {
  /** The unit direction toward the light. */
  readonly direction: Vec3 = new Vec3();
  /** How far a shadow ray must be clear. May be infinite. */
  distance = 0;
  /** Radiance over `pdf`; for a light with no extent, the irradiance on a surface that faces it. */
  readonly weight: Color = new Color();
  /** The density per solid angle; 0 for a light with no extent, which no ray can hit. */
  pdf = 0;
}
