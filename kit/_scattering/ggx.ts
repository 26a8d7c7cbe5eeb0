import { type Color, type Surface, Vec3 } from "../../core/mod.ts";
import { aroundAxis, type UnitSquare } from "../sampling.ts";

/** Below this roughness a surface is treated as a perfect mirror. */
const SMOOTHEST = 0.02;

/**
 * The GGX (Trowbridge–Reitz) distribution of microfacet normals, seen from one direction. Walter et
 * al., "Microfacet Models for Refraction through Rough Surfaces", 2007; Heitz, "Understanding the
 * Masking-Shadowing Function in Microfacet-Based BRDFs", 2014.
 */
export class Ggx {
  /** The mean normal. */
  readonly normal: Vec3 = new Vec3();
  /** The direction that the facets are seen from. */
  readonly toViewer: Vec3 = new Vec3();
  /** The cosine between those two. */
  cosView = 1;
  /** The width of the distribution: the square of the roughness, or the mean over both axes. */
  alpha = 0;
  /** The lesser of the widths along the two axes. */
  narrowest = 0;
  /** Whether all facets lie flat, so that there is no density to evaluate. */
  smooth = true;
  /** How much of a mirror image a Whitted tracer that does not blur it should show. */
  sharpness = 1;
  /** The cosine at which isotropic facets of width `alpha` are as masked as these are from the viewer. */
  isotropicCosView = 1;

  // Results arrive in fields, because a returned double is boxed.

  /** From `meet`: the cosine between the facet and the viewer. */
  cosFacet = 1;
  /** From `meet`: the density per solid angle of the visible normals (VNDF), D · G1 · cosFacet / cosView. */
  pdf = 0;
  /** From `illuminate`: the share of the visible facets that are lit, height-correlated G2 / G1. */
  shadowing = 1;
  /** From `illuminate`: Smith G1, the share of all facets that are. It suits light from below. */
  smithG1 = 1;
  /** From `illuminate`: as `isotropicCosView`, for the light. */
  isotropicCosLight = 1;

  /** The width is `#alphaU` along `#tangent` and `#alphaV` across it. Isotropy needs no tangent. */
  #alphaU = 0;
  #alphaV = 0;
  readonly #tangent = new Vec3();
  /** Smith's Λ for the viewer and for the light: the area of hidden facets for each unit of visible ones. */
  #viewLambda = 0;
  #lightLambda = 0;
  readonly #scratch = new Vec3();

  /** Whether a roughness is treated as none. */
  static isSmooth(roughness: Color): boolean {
    return roughness.r < SMOOTHEST;
  }

  /**
   * Moves to a point on a surface. A roughness is the red channel. Given a second one, the first
   * holds along `tangent`, by default ∂point/∂u, and the second across it.
   */
  place(surface: Surface, roughness: Color, across: Color = roughness, tangent?: Vec3): void {
    const u = Math.min(roughness.r, 1), v = Math.min(across.r, 1), mean = (u + v) / 2;
    this.normal.copy(surface.shading);
    this.toViewer.copy(surface.toViewer);
    this.cosView = Math.max(surface.shading.dot(surface.toViewer), Number.EPSILON);
    this.smooth = Math.max(u, v) < SMOOTHEST;
    if (this.smooth) {
      this.alpha = this.narrowest = 0;
      this.sharpness = 1;
      return;
    }
    this.#alphaU = Math.max(u, SMOOTHEST) ** 2;
    this.#alphaV = Math.max(v, SMOOTHEST) ** 2;
    this.alpha = (this.#alphaU + this.#alphaV) / 2;
    this.narrowest = Math.min(this.#alphaU, this.#alphaV);
    this.sharpness = (1 - mean) * (1 - mean);
    if (u !== v) this.#align(tangent ?? surface.dpdu);
    this.illuminate(this.toViewer);
    this.#viewLambda = this.#lightLambda;
    this.isotropicCosView = this.isotropicCosLight;
  }

  #align(direction: Vec3): void {
    const { normal } = this, tangent = this.#tangent;
    tangent.cross(tangent.cross(normal, direction), normal).normalize();
    if (tangent.norm1() === 0) normal.basis(tangent, this.#scratch);
  }

  /** Sets `cosFacet` and `pdf` for a facet normal, which need not have unit length. */
  meet({ x, y, z }: Vec3): void {
    const n = this.normal,
      view = this.toViewer,
      t = this.#tangent,
      u = this.#alphaU,
      v = this.#alphaV;
    const scale = 1 / Math.sqrt(x * x + y * y + z * z || 1),
      cosine = (x * n.x + y * n.y + z * n.z) * scale;
    const facing = this.cosFacet = (x * view.x + y * view.y + z * view.z) * scale;
    const along = u === v
      ? 0
      : ((x * t.x + y * t.y + z * t.z) * scale) ** 2 * (v * v / (u * u) - 1);
    const spread = cosine * cosine * v * v + Math.max(1 - cosine * cosine, 0) + along;
    this.pdf = cosine > 0 && facing > 0
      ? facing * v * v * v / (Math.PI * u * spread * spread * this.cosView * (1 + this.#viewLambda))
      : 0;
  }

  /** Sets `shadowing`, `smithG1` and `isotropicCosLight` for a light on either side. */
  illuminate({ x, y, z }: Vec3): void {
    const n = this.normal, t = this.#tangent, u = this.#alphaU, v = this.#alphaV;
    const cosine = Math.max(Math.abs(x * n.x + y * n.y + z * n.z), Number.EPSILON);
    const along = u === v ? 0 : (x * t.x + y * t.y + z * t.z) ** 2 * (u * u - v * v);
    const width = Math.max(v * v * (1 - cosine * cosine) + along, 0) / (cosine * cosine);
    const lambda = this.#lightLambda = (Math.sqrt(1 + width) - 1) / 2;
    this.shadowing = (1 + this.#viewLambda) / (1 + this.#viewLambda + lambda);
    this.smithG1 = 1 / (1 + lambda);
    this.isotropicCosLight = u === v ? cosine : this.alpha / Math.sqrt(this.alpha ** 2 + width);
  }

  /**
   * Samples the VNDF. Dupuy and Benyoub, "Sampling Visible GGX Normals with Spherical Caps", 2023.
   */
  sample(square: UnitSquare, out: Vec3): Vec3 {
    if (this.smooth) return out.copy(this.normal);
    const view = this.#stretch(this.#scratch.copy(this.toViewer));
    out.z = 1 - square.u * (1 + view.dot(this.normal));
    return this.#stretch(aroundAxis(square, this.normal, out).add(view));
  }

  /** Scales the part of a direction that lies along the surface by the widths. */
  #stretch(direction: Vec3): Vec3 {
    const { x, y, z } = direction, n = this.normal, t = this.#tangent, alpha = this.#alphaV;
    const lift = (x * n.x + y * n.y + z * n.z) * (1 - alpha);
    const pull = (x * t.x + y * t.y + z * t.z) * (this.#alphaU - alpha);
    return direction.set(
      x * alpha + n.x * lift + t.x * pull,
      y * alpha + n.y * lift + t.y * pull,
      z * alpha + n.z * lift + t.z * pull,
    ).normalize();
  }
}
