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
  Vec3,
} from "../../core/mod.ts";
import {
  asDeltaSample,
  commonParameters,
  divideByPdf,
  fresnelDielectric,
  Ggx,
  reflect,
  refract,
  scatterNothing,
  TextureInput,
  withCommonParameters,
} from "../../kit/scattering.ts";

const POLISHED = new Color();

/** A boundary between two clear media, each facet of which obeys Snell and Fresnel. */
class Glass implements Material, Bsdf {
  specular = true;
  readonly textured: boolean;
  readonly albedo = new Color();

  readonly #color: TextureInput;
  readonly #roughness: TextureInput;
  readonly #ior: number = 1;
  readonly #depth: number | undefined;

  readonly #facets = new Ggx();
  readonly #facet = new Vec3();
  readonly #reflected = new Color();
  readonly #transmitted = new Color();
  #eta = 1;

  constructor(
    color: TextureInput,
    roughness: TextureInput,
    ior: number,
    depth: number | undefined,
  ) {
    this.#color = color;
    this.#roughness = roughness;
    this.#ior = ior;
    this.#depth = depth;
    this.textured = color.varies || roughness.varies;
  }

  at(surface: Surface): Bsdf {
    // Between equal indices nothing bends, however rough the boundary.
    this.#facets.place(surface, this.#ior === 1 ? POLISHED : this.#roughness.at(surface));
    this.specular = this.#facets.smooth;
    this.#eta = surface.front ? this.#ior : 1 / this.#ior;
    this.#tint(surface);
    return this;
  }

  /** Filters at the boundary, or by Beer's law along the ray that has just crossed the inside. */
  #tint(surface: Surface): void {
    const color = this.#color.at(surface), kept = this.#reflected.fill(1);
    if (this.#depth !== undefined && !surface.front) {
      const depths = surface.distance / this.#depth;
      kept.set(color.r ** depths, color.g ** depths, color.b ** depths);
    }
    this.#transmitted.copy(this.#depth === undefined ? color : kept);
  }

  evaluate(toLight: Vec3, out: Scatter): void {
    const cosLight = this.#facets.normal.dot(toLight);
    if (this.specular || cosLight === 0) scatterNothing(out);
    else if (cosLight > 0) this.#evaluateReflection(toLight, out);
    else this.#evaluateRefraction(toLight, out);
  }

  #evaluateReflection(toLight: Vec3, out: Scatter): void {
    const facets = this.#facets;
    const facet = this.#facet.copy(facets.toViewer).add(toLight).normalize();
    const cosNear = facet.dot(toLight);
    if (cosNear <= 0) return scatterNothing(out);
    out.pdf = facets.pdf(facet) * fresnelDielectric(cosNear, this.#eta) / (4 * cosNear);
    out.weight.copy(this.#reflected)
      .scale(out.pdf * facets.shadowing(facets.normal.dot(toLight)));
  }

  #evaluateRefraction(toLight: Vec3, out: Scatter): void {
    const facets = this.#facets, eta = this.#eta;
    const facet = this.#facet.copy(facets.toViewer).addScaled(toLight, eta).normalize();
    if (facet.dot(facets.normal) < 0) facet.scale(-1);
    const cosNear = facet.dot(facets.toViewer), cosFar = -facet.dot(toLight);
    if (cosNear <= 0 || cosFar <= 0) return scatterNothing(out);
    const gap = cosNear / eta - cosFar;
    out.pdf = facets.pdf(facet) * (1 - fresnelDielectric(cosNear, eta)) * cosFar / (gap * gap);
    out.weight.copy(this.#transmitted)
      .scale(out.pdf * facets.smithG1(facets.normal.dot(toLight)));
    out.eta = eta;
  }

  sample(sampler: Sampler, out: Scatter): boolean {
    const { toViewer, normal } = this.#facets;
    sampler.next();
    const facet = this.#facets.sample(sampler, this.#facet);
    const reflects = sampler.choice < fresnelDielectric(facet.dot(toViewer), this.#eta);
    if (reflects) reflect(toViewer, facet, out.direction);
    else refract(toViewer, facet, this.#eta, out.direction);
    out.kind = reflects ? RayKind.reflect : RayKind.refract;
    out.eta = reflects ? 1 : this.#eta;

    if (this.specular) {
      out.weight.copy(reflects ? this.#reflected : this.#transmitted);
      return asDeltaSample(out.kind, 1, out);
    }
    if (reflects !== (normal.dot(out.direction) > 0)) return false;
    this.evaluate(out.direction, out);
    return divideByPdf(out);
  }

  reflection(out: Scatter): boolean {
    const { toViewer, normal, cosView, sharpness } = this.#facets;
    reflect(toViewer, normal, out.direction);
    out.weight.copy(this.#reflected).scale(sharpness * fresnelDielectric(cosView, this.#eta));
    return true;
  }

  refraction(out: Scatter): boolean {
    const { toViewer, normal, cosView, sharpness } = this.#facets;
    out.weight.copy(this.#transmitted).scale(
      sharpness * (1 - fresnelDielectric(cosView, this.#eta)),
    );
    return refract(toViewer, normal, this.#eta, out.direction);
  }
}

export default definePlugin({
  api: 1,
  kind: "material",
  name: "glass",
  description: "Glass, water or a gem: clear, tinted or frosted. It reflects and refracts by the " +
    "laws of Snell and Fresnel, with total internal reflection.",
  parameters: {
    ior: schema.optional(schema.positive, "The index of refraction, inside over outside.", 1.5),
    color: schema.optional(schema.texture, "The tint: what is left of white light.", 1),
    depth: schema.optional(
      schema.positive,
      "The distance inside over which white fades to `color`, so that thick parts are darker. " +
        "Without it, `color` filters the light each time it crosses the surface.",
    ),
    roughness: schema.optional(schema.texture, "From 0, polished, to 1, frosted.", 0),
    ...commonParameters,
  },
  examples: [{}, { ior: 1.33, color: "#88ccee", depth: 2 }, { roughness: 0.5 }],
  create(params, context): Material {
    const color = new TextureInput(context.texture(params.color));
    const roughness = new TextureInput(context.texture(params.roughness));
    return withCommonParameters(
      new Glass(color, roughness, params.ior, params.depth),
      params,
      context,
    );
  },
});
