import { type Color, type Sampler, type Surface, Vec3 } from "../../core/mod.ts";
import { aroundAxis } from "../sampling.ts";

/** Below this roughness a surface is treated as a perfect mirror. */
const SMOOTHEST = 0.02;

/**
 * A rough surface as tiny mirrors whose normals follow the GGX distribution, seen from one
 * direction. Walter et al., "Microfacet Models for Refraction through Rough Surfaces", 2007; Heitz,
 * "Understanding the Masking-Shadowing Function in Microfacet-Based BRDFs", 2014.
 */
export class Ggx {
  /** The mean normal. */
  readonly normal: Vec3 = new Vec3();
  /** The direction that they are seen from. */
  readonly toViewer: Vec3 = new Vec3();
  /** The cosine between those two. */
  cosView = 1;
  /** The width of the distribution: the square of the roughness. */
  alpha = 0;
  /** Whether all facets lie flat, so that there is no density to evaluate. */
  smooth = true;
  /** How much of a mirror image a Whitted tracer, which cannot blur it, should show. */
  sharpness = 1;
  #viewLambda = 0;
  readonly #stretched = new Vec3();

  /** Moves to a point on a surface. The roughness there is the red channel. */
  place(surface: Surface, roughness: Color): void {
    const clamped = Math.min(roughness.r, 1);
    this.normal.copy(surface.shading);
    this.toViewer.copy(surface.toViewer);
    this.cosView = Math.max(surface.shading.dot(surface.toViewer), Number.EPSILON);
    this.smooth = clamped < SMOOTHEST;
    this.alpha = this.smooth ? 0 : clamped * clamped;
    this.sharpness = this.smooth ? 1 : (1 - clamped) * (1 - clamped);
    this.#viewLambda = this.#lambda(this.cosView);
  }

  /** The density, per solid angle, of the facet normal that the viewer sees. */
  pdf(facet: Vec3): number {
    const cosine = this.normal.dot(facet), facing = this.toViewer.dot(facet);
    if (cosine <= 0 || facing <= 0) return 0;
    const alphaSquared = this.alpha * this.alpha;
    const spread = 1 + cosine * cosine * (alphaSquared - 1);
    const distribution = alphaSquared / (Math.PI * spread * spread);
    return distribution * facing / (this.cosView * (1 + this.#viewLambda));
  }

  /** Of the facets that the viewer sees, the share that light from above reaches. */
  shadowing(cosLight: number): number {
    return (1 + this.#viewLambda) / (1 + this.#viewLambda + this.#lambda(cosLight));
  }

  /** The same for light from below, whose shadows do not depend on what the viewer sees. */
  smithG1(cosLight: number): number {
    return 1 / (1 + this.#lambda(cosLight));
  }

  /**
   * Picks a facet normal by `density`, from the sampler's current numbers. Dupuy and Benyoub,
   * "Sampling Visible GGX Normals with Spherical Caps", 2023.
   */
  sample(sampler: Sampler, out: Vec3): Vec3 {
    if (this.smooth) return out.copy(this.normal);
    const view = this.#stretch(this.#stretched.copy(this.toViewer));
    out.z = 1 - sampler.u * (1 + view.dot(this.normal));
    return this.#stretch(aroundAxis(sampler, this.normal, out).add(view));
  }

  /** Scales the part of a direction that lies along the surface by `alpha`. */
  #stretch(direction: Vec3): Vec3 {
    const { x, y, z } = direction, { alpha, normal: n } = this;
    const lift = (x * n.x + y * n.y + z * n.z) * (1 - alpha);
    return direction.set(x * alpha + n.x * lift, y * alpha + n.y * lift, z * alpha + n.z * lift)
      .normalize();
  }

  /** Smith's Λ: the area of hidden facets for each unit of visible ones. */
  #lambda(cosine: number): number {
    const tanSquared = 1 / (cosine * cosine) - 1;
    return (Math.sqrt(1 + this.alpha * this.alpha * tanSquared) - 1) / 2;
  }
}
