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

  /** The width is `#alphaU` along `#tangent` and `#alphaV` across it. Isotropy needs no tangent. */
  #alphaU = 0;
  #alphaV = 0;
  readonly #tangent = new Vec3();
  #viewLambda = 0;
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
    this.#viewLambda = this.#lambda(this.toViewer);
  }

  #align(direction: Vec3): void {
    const { normal } = this, tangent = this.#tangent;
    tangent.cross(tangent.cross(normal, direction), normal).normalize();
    if (tangent.norm1() === 0) normal.basis(tangent, this.#scratch);
  }

  /** The density per solid angle of the visible normals (VNDF): D · G1 · (view · facet) / cosView. */
  pdf(facet: Vec3): number {
    const cosine = this.normal.dot(facet), facing = this.toViewer.dot(facet);
    if (cosine <= 0 || facing <= 0) return 0;
    const u = this.#alphaU, v = this.#alphaV, along = this.#tangent.dot(facet) ** 2;
    const spread = cosine * cosine + Math.max(1 - cosine * cosine, 0) / (v * v) +
      along * (1 / (u * u) - 1 / (v * v));
    return facing / (Math.PI * u * v * spread * spread * this.cosView * (1 + this.#viewLambda));
  }

  /** The share of the visible facets that light from above reaches: height-correlated G2 / G1. */
  shadowing(toLight: Vec3): number {
    return (1 + this.#viewLambda) / (1 + this.#viewLambda + this.#lambda(toLight));
  }

  /** Smith G1: the share of facets in sight from a direction. It shadows light from below. */
  smithG1(direction: Vec3): number {
    return 1 / (1 + this.#lambda(direction));
  }

  /** The cosine at which isotropic facets of width `alpha` are as masked as these from a direction. */
  isotropicCosine(direction: Vec3): number {
    if (this.#alphaU === this.#alphaV) return Math.abs(this.normal.dot(direction));
    const lambda = this.#lambda(direction);
    return this.alpha / Math.sqrt(this.alpha * this.alpha + 4 * lambda * (1 + lambda));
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

  /** Smith's Λ: the area of hidden facets for each unit of visible ones. */
  #lambda(direction: Vec3): number {
    const cosSquared = Math.max(this.normal.dot(direction) ** 2, Number.EPSILON ** 2);
    const u = this.#alphaU, v = this.#alphaV, along = this.#tangent.dot(direction) ** 2;
    const width = v * v * (1 - cosSquared) + (u * u - v * v) * along;
    return (Math.sqrt(1 + Math.max(width, 0) / cosSquared) - 1) / 2;
  }
}
