import { Color } from "./color.ts";
import { RayKind } from "./ray.ts";
import type { Sampler } from "./sampler.ts";
import type { Surface } from "./surface.ts";
import { Vec3 } from "./vec3.ts";

/** What a surface does with light. The same material serves every integrator. */
export interface Material {
  /**
   * The scattering at one point, valid until the next call: a material reuses one object, and often
   * returns itself. A normal map changes `surface.shading` here.
   */
  at(surface: Surface): Bsdf;

  /** Present if the material gives off light. */
  readonly emission?: Emission;

  /** False promises that it reads no texture coordinates, which spares shapes the work. */
  readonly textured?: boolean;

  /** For cut-outs: the share of rays that meet the surface. The rest go on as if it were not there. */
  readonly opacity?: Texture;

  /** True if eye rays pass through its back: back-face culling. */
  readonly singleSided?: boolean;

  /** For a dielectric that fills its solid: what is inside. */
  readonly interior?: Interior;

  /**
   * Makes shadows transparent: writes the share of light that crosses the surface along
   * `surface.toViewer`, as if it did not bend. It leaves out the absorption of `interior`. Shadow
   * rays are traced while a BSDF is in use, so it must not disturb the one from `at`.
   */
  transmittance?(surface: Surface, out: Color): void;

  /**
   * True if that is exact, as for a smooth pane: all that `sample` transmits goes straight on, and
   * `transmittance` is its mean weight. Otherwise it serves only lights that no ray can hit.
   */
  readonly thin?: boolean;

  /** True if it does nothing to any ray, and only bounds a medium. Crossing it is no bounce. */
  readonly invisible?: boolean;
}

/** The inside of a transparent solid. */
export interface Interior {
  /** The index of refraction. A BSDF divides it by `surface.outsideIor`. */
  readonly ior: number;
  /** For nested dielectrics: where solids that have one overlap, the highest fills the space. */
  readonly priority?: number;
  /** Beer's law: light falls to exp(-absorption · distance). See `surface.attenuated`. */
  readonly absorption?: Color;
}

/** The light that a material gives off. */
export interface Emission {
  /** The typical luminance. Brighter emitters are sampled more often, and one of 0 never. */
  readonly strength: number;
  /** True promises that it is black from behind, which helps to pick among lights. */
  readonly oneSided?: boolean;
  /** Writes the radiance toward `surface.toViewer`. */
  radiance(surface: Surface, out: Color): void;
}

/** The bidirectional scattering distribution function at one point, for light that leaves toward the viewer. */
export interface Bsdf {
  /** The share of ambient light that the surface returns. */
  readonly albedo: Color;
  /** The colour of all its lobes together, mirror-like ones too. It guides a denoiser. */
  readonly reflectance?: Color;
  /** True if all scattering is mirror-like, so that `evaluate` is always zero. */
  readonly specular: boolean;

  /** Sets `out.weight` to f · |cos θ| for a unit direction, and `out.pdf` to its density. */
  evaluate(toLight: Vec3, out: Scatter): void;

  /** Picks a direction, with `out.weight` = f · |cos θ| / pdf. False if the light is absorbed. */
  sample(sampler: Sampler, out: Scatter): boolean;

  /**
   * The mirror ray of a Whitted tracer, if any: sets `out.direction` and `out.weight`. Given a
   * sampler, a BSDF with `evaluateGlossy` picks the ray from its reflecting lobes but the matt one,
   * and sets `out.weight` and `out.pdf` as `sample` would if those lobes were all that it had.
   */
  reflection?(out: Scatter, sampler?: Sampler): boolean;

  /** The transmitted ray of a Whitted tracer, if any, in the same way. */
  refraction?(out: Scatter, sampler?: Sampler): boolean;

  /**
   * Lets a Whitted tracer blur. It is `evaluate` for just the lobes that `reflection` picks from, or
   * that `refraction` does for a direction below the surface, with that method's density.
   */
  evaluateGlossy?(toLight: Vec3, out: Scatter): void;
}

/** One direction of scattering: a BSDF sample. */
export class Scatter {
  /** The unit direction away from the surface. */
  readonly direction: Vec3 = new Vec3();
  /** The factor on light that arrives from there. */
  readonly weight: Color = new Color();
  /** The density per solid angle; 0 for a mirror-like direction, which has none. */
  pdf = 0;
  /** From `sample`: `diffuse`, `reflect` or `refract`. */
  kind: RayKind = RayKind.diffuse;
  /**
   * For light that passes through: the far side's index of refraction over the near side's.
   * Weights leave out the factor 1 / eta², which radiance takes on and a photon's power does not.
   */
  eta = 1;
}

/** A colour that varies over a surface. Where a number is wanted, the red channel is used. */
export interface Texture {
  /** Writes the linear colour at a point. */
  evaluate(surface: Surface, out: Color): void;
  /** The colour, if it is the same everywhere. */
  readonly constant?: Color;
}
