import {
  type Bsdf,
  Color,
  definePlugin,
  type Material,
  RayKind,
  type Sampler,
  type Scatter,
  schema,
  type Surface,
  type Triple,
  Vec3,
} from "../../core/mod.ts";
import { aroundAxis } from "../../kit/sampling.ts";
import {
  asDeltaSample,
  commonParameters,
  divideByPdf,
  reflect,
  refract,
  scatterDiffusely,
  scatterNothing,
  TextureInput,
  withCommonParameters,
} from "../../kit/scattering.ts";

interface Coefficients {
  readonly diffuse: number;
  readonly specular: Triple;
  readonly shininess: number;
  readonly reflection: Triple;
  readonly transmission: Triple;
  readonly ior: number;
}

/** The highlight ends where it has fallen to this share of its peak. That spares most powers. */
const FAINTEST = 2 ** -24;

/**
 * f = albedo / π + specular (n + 2) / 2π · cosⁿ α, where α is the angle from the mirror direction,
 * plus a mirror ray and a transmitted ray. Lafortune and Willems, "Using the Modified Phong
 * Reflectance Model for Physically Based Rendering", 1994.
 */
class Phong implements Material, Bsdf {
  readonly specular = false;
  readonly textured: boolean;
  readonly albedo = new Color();

  readonly #color: TextureInput;
  readonly #diffuse: number = 0;
  readonly #highlight: Color;
  readonly #shininess: number = 0;
  /** The cosine of the angle at which the highlight ends. */
  readonly #cosEdge: number = 0;
  readonly #reflection: Color;
  readonly #transmission: Color;
  readonly #reflects: boolean;
  readonly #transmits: boolean;
  readonly #ior: number = 1;

  /** The chances that `sample` picks each part. Transmission takes the rest. */
  #diffuseChance = 0;
  #highlightChance = 0;
  #reflectionChance = 0;
  /** Dims the two rays of `sample` if the parts add up to more than 1, lest a path gain light. */
  #dimming = 1;

  readonly #total = new Color();
  readonly #normal = new Vec3();
  readonly #mirrored = new Vec3();
  readonly #refracted = new Vec3();
  #eta = 1;
  /** Whether light gets through here: the surface transmits, and reflection is not total. */
  #passes = false;

  constructor(color: TextureInput, given: Coefficients) {
    this.#color = color;
    this.textured = color.varies;
    this.#diffuse = given.diffuse;
    this.#highlight = Color.of(given.specular);
    this.#shininess = given.shininess;
    this.#cosEdge = this.#highlight.max() > 0 ? FAINTEST ** (1 / given.shininess) : Infinity;
    this.#reflection = Color.of(given.reflection);
    this.#transmission = Color.of(given.transmission);
    this.#transmits = this.#transmission.max() > 0;
    this.#reflects = this.#transmits || this.#reflection.max() > 0;
    this.#ior = given.ior;
    this.#paint(color.value);
  }

  get reflectance(): Color {
    const total = this.#total.copy(this.#reflection).add(this.#transmission).scale(this.#dimming);
    return total.add(this.albedo).add(this.#highlight).scale(1 / Math.max(total.max(), 1));
  }

  #paint(color: Color): void {
    const diffuse = this.albedo.copy(color).scale(this.#diffuse).max();
    const highlight = this.#highlight.max(), reflection = this.#reflection.max();
    const sharp = reflection + this.#transmission.max(), total = diffuse + highlight + sharp;
    this.#dimming = sharp > 0 ? Math.min(Math.max(0, 1 - diffuse - highlight) / sharp, 1) : 1;
    this.#diffuseChance = total > 0 ? diffuse / total : 1;
    this.#highlightChance = total > 0 ? highlight / total : 0;
    this.#reflectionChance = total > 0 ? reflection / total : 0;
  }

  at(surface: Surface): Bsdf {
    const { shading, toViewer } = surface;
    if (this.textured) this.#paint(this.#color.at(surface));
    this.#normal.copy(shading);
    reflect(toViewer, shading, this.#mirrored);
    if (this.#transmits) {
      this.#eta = surface.front ? this.#ior : 1 / this.#ior;
      this.#passes = refract(toViewer, shading, this.#eta, this.#refracted);
    }
    return this;
  }

  evaluate(toLight: Vec3, out: Scatter): void {
    const cosine = this.#normal.dot(toLight);
    if (cosine <= 0) return scatterNothing(out);
    const lambert = cosine * (1 / Math.PI),
      cosAlpha = this.#mirrored.dot(toLight),
      n = this.#shininess;
    const lobe = cosAlpha > this.#cosEdge ? cosAlpha ** n * (0.5 / Math.PI) : 0;
    const { r, g, b } = this.albedo, shine = this.#highlight, gain = (n + 2) * lobe * cosine;
    out.weight.set(
      r * lambert + shine.r * gain,
      g * lambert + shine.g * gain,
      b * lambert + shine.b * gain,
    );
    out.pdf = this.#diffuseChance * lambert + this.#highlightChance * (n + 1) * lobe;
  }

  sample(sampler: Sampler, out: Scatter): boolean {
    sampler.next();
    const blurred = this.#diffuseChance + this.#highlightChance;
    if (sampler.choice >= blurred) return this.#sampleSharp(sampler.choice - blurred, out);
    if (sampler.choice < this.#diffuseChance) scatterDiffusely(this.#normal, sampler, out);
    else {
      out.direction.z = (1 - sampler.u) ** (1 / (this.#shininess + 1));
      aroundAxis(sampler, this.#mirrored, out.direction);
      out.kind = RayKind.reflect;
    }
    this.evaluate(out.direction, out);
    return divideByPdf(out);
  }

  #sampleSharp(choice: number, out: Scatter): boolean {
    const sharp = 1 - this.#diffuseChance - this.#highlightChance;
    const reflecting = this.#passes ? this.#reflectionChance : sharp;
    const reflects = choice < reflecting;
    const chance = (reflects ? reflecting : sharp - reflecting) / this.#dimming;
    return reflects
      ? this.reflection(out) && asDeltaSample(RayKind.reflect, chance, out)
      : this.refraction(out) && asDeltaSample(RayKind.refract, chance, out);
  }

  reflection(out: Scatter): boolean {
    if (!this.#reflects) return false;
    out.direction.copy(this.#mirrored);
    out.weight.copy(this.#reflection);
    if (!this.#passes) out.weight.add(this.#transmission);
    return true;
  }

  refraction(out: Scatter): boolean {
    if (!this.#passes) return false;
    out.direction.copy(this.#refracted);
    out.weight.copy(this.#transmission);
    out.eta = this.#eta;
    return true;
  }
}

export default definePlugin({
  api: 1,
  kind: "material",
  name: "phong",
  description: "The classic ray tracer's surface: a matt base, a highlight, a mirror image and " +
    "transparency, each with its own weight. It conserves energy if `color` · `diffuse`, " +
    "`specular`, `reflection` and `transmission` add up to 1 at most.",
  parameters: {
    color: schema.optional(schema.texture, "The colour of the matt base.", 0.6),
    diffuse: schema.optional(schema.nonNegative, "The weight of the matt base.", 0.9),
    specular: schema.optional(
      schema.color,
      "The share of light in the highlight. A tighter highlight is brighter for the same share.",
      0.05,
    ),
    shininess: schema.optional(schema.nonNegative, "The exponent: higher is tighter.", 50),
    reflection: schema.optional(schema.color, "The share that it reflects like a mirror.", 0),
    transmission: schema.optional(schema.color, "The share that it lets through.", 0),
    ior: schema.optional(schema.positive, "The index of refraction, for `transmission`.", 1.5),
    ...commonParameters,
  },
  examples: [
    { color: "#cc2211" },
    { diffuse: 0.2, specular: 0.1, shininess: 20, reflection: 0.1, transmission: 0.6 },
  ],
  create: (params, context) =>
    withCommonParameters(
      new Phong(new TextureInput(context.texture(params.color)), params),
      params,
      context,
    ),
});
