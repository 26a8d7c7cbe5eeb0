import { type Bsdf, Color, definePlugin, type Material, schema } from "../../core/mod.ts";
import { commonParameters, scatterNothing, withCommonParameters } from "../../kit/scattering.ts";

export default definePlugin({
  api: 1,
  kind: "material",
  name: "unlit",
  description: "A surface that shows its colour whatever the light, as a backdrop or a scan with " +
    "its lighting baked in does. It is never sampled as a lamp.",
  parameters: {
    color: schema.optional(schema.texture, "The radiance that it shows.", 1),
    opacity: commonParameters.opacity,
    singleSided: commonParameters.singleSided,
  },
  examples: [{ color: "#e0a030" }],

  create(params, context): Material {
    const color = context.texture(params.color);
    const black: Bsdf = {
      albedo: new Color(),
      specular: true,
      evaluate: (_toLight, out) => scatterNothing(out),
      sample: () => false,
    };
    const unlit: Material = {
      at: () => black,
      emission: { strength: 0, radiance: (surface, out) => color.evaluate(surface, out) },
      textured: !color.constant,
    };
    return withCommonParameters(unlit, params, context);
  },
});
