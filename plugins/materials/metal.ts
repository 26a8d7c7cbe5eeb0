import { type Bsdf, definePlugin, type Material, schema } from "../../core/mod.ts";
import { GgxLobe, LobeSum, SchlickFresnel } from "../../kit/lobes.ts";
import { commonParameters, TextureInput, withCommonParameters } from "../../kit/scattering.ts";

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
    const fresnel = new SchlickFresnel(), lobe = new GgxLobe(fresnel), bsdf = new LobeSum([lobe]);
    const metal: Material = {
      textured: color.varies || roughness.varies,
      at(surface): Bsdf {
        fresnel.headOn.copy(color.at(surface));
        lobe.facets.place(surface, roughness.at(surface));
        lobe.update();
        return bsdf.update(surface);
      },
    };
    return withCommonParameters(metal, params, context);
  },
});
