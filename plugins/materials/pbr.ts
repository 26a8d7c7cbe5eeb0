import { definePlugin, type Material, schema } from "../../core/mod.ts";
import { commonParameters, TextureInput, withCommonParameters } from "../../kit/scattering.ts";
import { MetallicRoughness } from "./_metallic_roughness.ts";

export default definePlugin({
  api: 1,
  kind: "material",
  name: "pbr",
  description: "The metallic-roughness material of glTF: plastic, paint, wood, stone or metal.",
  parameters: {
    color: schema.optional(schema.texture, "The base colour.", 0.6),
    metallic: schema.optional(schema.texture, "From 0, a gloss over a matt base, to 1, metal.", 0),
    roughness: schema.optional(schema.texture, "From 0, polished, to 1, matt.", 0.5),
    ...commonParameters,
  },
  examples: [{ color: "#2255aa", roughness: 0 }, { color: "#d9a066", metallic: 0.5 }],
  create(params, context): Material {
    const [color, metallic, roughness] = [params.color, params.metallic, params.roughness]
      .map((reference) => new TextureInput(context.texture(reference)));
    return withCommonParameters(new MetallicRoughness(color, metallic, roughness), params, context);
  },
});
