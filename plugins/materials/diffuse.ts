import {
  type Bsdf,
  type Color,
  definePlugin,
  type Material,
  type Sampler,
  type Scatter,
  schema,
  type Surface,
  Vec3,
} from "../../core/mod.ts";
import {
  commonParameters,
  scatterDiffusely,
  TextureInput,
  withCommonParameters,
} from "../../kit/scattering.ts";

/** Lambert's law: f = albedo / π. */
class Diffuse implements Material, Bsdf {
  readonly specular = false;
  readonly textured: boolean;
  readonly albedo: Color;
  readonly #color: TextureInput;
  readonly #normal = new Vec3();

  constructor(color: TextureInput) {
    this.#color = color;
    this.albedo = color.value;
    this.textured = color.varies;
  }

  at(surface: Surface): Bsdf {
    this.#color.at(surface);
    this.#normal.copy(surface.shading);
    return this;
  }

  evaluate(toLight: Vec3, out: Scatter): void {
    out.pdf = Math.max(0, this.#normal.dot(toLight)) / Math.PI;
    out.weight.copy(this.albedo).scale(out.pdf);
  }

  sample(sampler: Sampler, out: Scatter): boolean {
    sampler.next();
    scatterDiffusely(this.#normal, sampler, out);
    out.pdf = this.#normal.dot(out.direction) / Math.PI;
    out.weight.copy(this.albedo);
    return true;
  }
}

export default definePlugin({
  api: 1,
  kind: "material",
  name: "diffuse",
  description: "A matt surface, equally bright from every side. With `emission` it is a lamp.",
  parameters: {
    color: schema.optional(schema.texture, "The albedo: the share of light that it returns.", 0.6),
    ...commonParameters,
  },
  examples: [{ color: "#cc2211" }, { color: 0, emission: [8, 7, 5] }],
  create: (params, context) =>
    withCommonParameters(
      new Diffuse(new TextureInput(context.texture(params.color))),
      params,
      context,
    ),
});
