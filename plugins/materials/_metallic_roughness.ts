import {
  type Bsdf,
  Color,
  type Material,
  RayKind,
  type Sampler,
  type Scatter,
  type Surface,
  Vec3,
} from "../../core/mod.ts";
import {
  asDeltaSample,
  divideByPdf,
  Ggx,
  reflect,
  scatterDiffusely,
  scatterNothing,
  type TextureInput,
} from "../../kit/scattering.ts";

/** What a non-metal reflects head on, for an index of refraction of 1.5. */
const COAT = 0.04;

/** How far Schlick's approximation has risen from the head-on reflectance toward 1. */
function grazing(cosine: number): number {
  const rest = 1 - cosine, squared = rest * rest;
  return squared * squared * rest;
}

/**
 * glTF's material: a GGX reflection over a matt base, which a metal lacks. The base gets what the
 * reflection leaves on the way in and on the way out, so the sum is reciprocal and conserves energy.
 * Kelemen and Szirmay-Kalos, "A Microfacet Based Coupled Specular-Matte BRDF Model with Importance
 * Sampling", 2001.
 */
export class MetallicRoughness implements Material, Bsdf {
  specular = false;
  readonly textured: boolean;
  readonly albedo: Color = new Color();

  readonly #color: TextureInput;
  readonly #metallic: TextureInput;
  readonly #roughness: TextureInput;

  readonly #facets = new Ggx();
  readonly #facet = new Vec3();
  readonly #headOn = new Color();
  readonly #reflectance = new Color();
  /** The albedo of the base, as the viewer sees it through the reflection. */
  readonly #base = new Color();
  /** How much more the reflection takes at a grazing angle. A fit to the albedo of GGX. */
  #rim = 0;
  #reflectionChance = 0;

  constructor(color: TextureInput, metallic: TextureInput, roughness: TextureInput) {
    this.#color = color;
    this.#metallic = metallic;
    this.#roughness = roughness;
    this.textured = color.varies || metallic.varies || roughness.varies;
  }

  at(surface: Surface): Bsdf {
    this.#facets.place(surface, this.#roughness.at(surface));
    this.#paint(this.#color.at(surface), this.#metallic.at(surface));
    this.#weigh();
    return this;
  }

  /** Shares the colour between the reflection and the base. */
  #paint({ r, g, b }: Color, metalness: Color): void {
    const { alpha, cosView } = this.#facets, metallic = Math.min(metalness.r, 1);
    const coat = COAT * (1 - metallic), rim = this.#rim = 1 / (1 + 16 * alpha * alpha);
    const entering = (1 - metallic) * (1 - COAT) * (1 - rim * grazing(cosView));
    this.#headOn.set(r * metallic + coat, g * metallic + coat, b * metallic + coat);
    this.#base.set(r * entering, g * entering, b * entering);
  }

  /** A highlight is small and bright, so it gets more than its share of the samples. */
  #weigh(): void {
    const { cosView, smooth, sharpness } = this.#facets;
    const base = this.#base.max(), reflected = this.#schlick(cosView).max();
    this.#reflectionChance = base > 0 ? Math.max(0.25, reflected / (reflected + base)) : 1;
    this.specular = smooth && base === 0;
    this.albedo.copy(this.#headOn).scale(1 - sharpness).add(this.#base);
  }

  #schlick(cosine: number): Color {
    const { r, g, b } = this.#headOn, rise = grazing(cosine);
    return this.#reflectance.set(r + (1 - r) * rise, g + (1 - g) * rise, b + (1 - b) * rise);
  }

  evaluate(toLight: Vec3, out: Scatter): void {
    const facets = this.#facets, cosLight = facets.normal.dot(toLight);
    if (cosLight <= 0) return scatterNothing(out);
    // The cosine-weighted mean of `grazing` over the hemisphere is 1 / 21.
    const leaving = (1 - this.#rim * grazing(cosLight)) / (1 - this.#rim / 21);
    out.weight.copy(this.#base).scale(leaving * cosLight / Math.PI);
    out.pdf = (1 - this.#reflectionChance) * cosLight / Math.PI;
    if (!facets.smooth) this.#addHighlight(toLight, out);
  }

  #addHighlight(toLight: Vec3, out: Scatter): void {
    const facets = this.#facets, cosLight = facets.normal.dot(toLight);
    const facet = this.#facet.copy(facets.toViewer).add(toLight).normalize();
    const cosFacet = facet.dot(toLight), density = facets.pdf(facet) / (4 * cosFacet);
    out.weight.add(this.#schlick(cosFacet).scale(density * facets.shadowing(cosLight)));
    out.pdf += this.#reflectionChance * density;
  }

  sample(sampler: Sampler, out: Scatter): boolean {
    const facets = this.#facets, chance = this.#reflectionChance;
    sampler.next();
    if (sampler.choice >= chance) scatterDiffusely(facets.normal, sampler, out);
    else if (facets.smooth) {
      return this.reflection(out) && asDeltaSample(RayKind.reflect, chance, out);
    } else {
      reflect(facets.toViewer, facets.sample(sampler, this.#facet), out.direction);
      out.kind = RayKind.reflect;
    }
    this.evaluate(out.direction, out);
    return divideByPdf(out);
  }

  reflection(out: Scatter): boolean {
    const { toViewer, normal, cosView, sharpness } = this.#facets;
    reflect(toViewer, normal, out.direction);
    out.weight.copy(this.#schlick(cosView)).scale(sharpness);
    return sharpness > 0;
  }
}
