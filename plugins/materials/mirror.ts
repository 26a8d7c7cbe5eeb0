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
  reflect,
  scatterNothing,
  TextureInput,
  withCommonParameters,
} from "../../kit/scattering.ts";

class Mirror implements Material, Bsdf {
  readonly specular = true;
  readonly textured: boolean;
  readonly albedo = new Color();
  readonly reflectance: Color;
  readonly #color: TextureInput;
  readonly #mirrored = new Vec3();

  constructor(color: TextureInput) {
    this.#color = color;
    this.reflectance = color.value;
    this.textured = color.varies;
  }

  at(surface: Surface): Bsdf {
    this.#color.at(surface);
    reflect(surface.toViewer, surface.shading, this.#mirrored);
    return this;
  }

  evaluate(_toLight: Vec3, out: Scatter): void {
    scatterNothing(out);
  }

  sample(_sampler: Sampler, out: Scatter): boolean {
    return this.reflection(out) && asDeltaSample(RayKind.reflect, 1, out);
  }

  reflection(out: Scatter): boolean {
    out.direction.copy(this.#mirrored);
    out.weight.copy(this.#color.value);
    return true;
  }
}

export default definePlugin({
  api: 1,
  kind: "material",
  name: "mirror",
  description: "A perfect mirror, which reflects the same share of light at every angle.",
  parameters: {
    color: schema.optional(schema.texture, "The share of light that it reflects.", 1),
    ...commonParameters,
  },
  examples: [{ color: [0.9, 0.8, 0.6] }],
  create: (params, context) =>
    withCommonParameters(
      new Mirror(new TextureInput(context.texture(params.color))),
      params,
      context,
    ),
});
