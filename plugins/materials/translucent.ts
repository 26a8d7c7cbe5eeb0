import { type Bsdf, definePlugin, type Material, schema } from "../../core/mod.ts";
import { DiffuseLobe, LobeSum } from "../../kit/lobes.ts";
import { commonParameters, TextureInput, withCommonParameters } from "../../kit/scattering.ts";

export default definePlugin({
  api: 1,
  kind: "material",
  name: "translucent",
  description: "A thin matt sheet that glows when lit from behind: paper, a leaf or a lampshade. " +
    "It conserves energy if `color` and `transmission` add up to 1 at most.",
  parameters: {
    color: schema.optional(schema.texture, "The share of light that it returns.", 0.4),
    transmission: schema.optional(schema.texture, "The share that it scatters onward.", 0.4),
    ...commonParameters,
  },
  examples: [{ color: [0.1, 0.3, 0.05], transmission: [0.3, 0.6, 0.05] }],

  create(params, context): Material {
    const color = new TextureInput(context.texture(params.color));
    const transmission = new TextureInput(context.texture(params.transmission));
    const near = new DiffuseLobe(), far = new DiffuseLobe(true), bsdf = new LobeSum([near, far]);
    const translucent: Material = {
      textured: color.varies || transmission.varies,
      at(surface): Bsdf {
        near.reflectance.copy(color.at(surface));
        far.reflectance.copy(transmission.at(surface));
        near.place(surface);
        far.place(surface);
        return bsdf.update(surface);
      },
    };
    return withCommonParameters(translucent, params, context);
  },
});
