import { Color, definePlugin, type Material, schema } from "../../core/mod.ts";
import { commonParameters, TextureInput, withCommonParameters } from "../../kit/scattering.ts";
import { MetallicRoughness } from "./_metallic_roughness.ts";

const ALL_METAL = new TextureInput({
  constant: new Color().fill(1),
  evaluate: (_surface, out) => void out.fill(1),
});

export default definePlugin({
  api: 1,
  kind: "material",
  name: "metal",
  description: "Polished or matt metal, as GGX microfacets. It turns white at grazing angles.",
  parameters: {
    color: schema.optional(
      schema.texture,
      "What it reflects head on. Gold is [1, 0.77, 0.34] and copper [0.95, 0.64, 0.54].",
      0.9,
    ),
    roughness: schema.optional(schema.texture, "From 0, a mirror, to 1, matt.", 0.25),
    ...commonParameters,
  },
  examples: [{ color: [1, 0.77, 0.34], roughness: 0.4 }, { roughness: 0 }],
  create(params, context): Material {
    const color = new TextureInput(context.texture(params.color));
    const roughness = new TextureInput(context.texture(params.roughness));
    return withCommonParameters(
      new MetallicRoughness(color, ALL_METAL, roughness),
      params,
      context,
    );
  },
});
