import { type Bsdf, definePlugin, type Material, schema } from "../../core/mod.ts";
import { GgxLobe, LobeSum } from "../../kit/lobes.ts";
import { commonParameters, TextureInput, withCommonParameters } from "../../kit/scattering.ts";
import { ConductorFresnel, metalParameters } from "./_conductors.ts";

export default definePlugin({
  api: 1,
  kind: "material",
  name: "conductor",
  description: "A real metal, by name or by its complex index of refraction: polished, rough or " +
    "brushed.",
  parameters: {
    ...metalParameters,
    color: schema.optional(schema.texture, "Or what it reflects head on."),
    roughness: schema.optional(schema.texture, "From 0, a mirror, to 1, matt.", 0),
    roughnessV: schema.optional(
      schema.texture,
      "The roughness across the u direction. `roughness` then holds along it.",
    ),
    multipleScattering: schema.optional(
      schema.boolean,
      "Keeps the light that meets several facets. Without it rough metal is darker, as in pbrt.",
      true,
    ),
    ...commonParameters,
  },
  examples: [
    { metal: "gold", roughness: 0.3 },
    { metal: "aluminium", roughness: 0.5, roughnessV: 0.15 },
    { eta: [0.2, 0.92, 1.1], k: [3.9, 2.45, 2.14] },
  ],

  create(params, context): Material {
    const roughness = new TextureInput(context.texture(params.roughness));
    const roughnessV = params.roughnessV && new TextureInput(context.texture(params.roughnessV));
    const fresnel = new ConductorFresnel(params, context);
    const lobe = new GgxLobe(fresnel, params.multipleScattering), bsdf = new LobeSum([lobe]);
    const conductor: Material = {
      textured: fresnel.varies || roughness.varies || roughnessV !== undefined,
      at(surface): Bsdf {
        fresnel.place(surface);
        lobe.facets.place(surface, roughness.at(surface), roughnessV?.at(surface));
        lobe.update();
        return bsdf.update(surface);
      },
    };
    return withCommonParameters(conductor, params, context);
  },
});
