import { definePlugin, type Material } from "../../core/mod.ts";
import { type BaseMaterial, commonParameters, withCommonParameters } from "../../kit/scattering.ts";
import { PbrLayers } from "./_pbr/layers.ts";
import { pbrParameters } from "./_pbr/parameters.ts";

export default definePlugin({
  api: 1,
  kind: "material",
  name: "pbr",
  description: "The material of glTF and its extensions: plastic, paint, wood, stone, metal, " +
    "cloth or glass.",
  parameters: { ...pbrParameters, ...commonParameters },
  examples: [
    { color: "#2255aa", roughness: 0 },
    { color: "#d9a066", metallic: 0.5 },
    { color: "#aa1111", metallic: 1, anisotropy: 0.7, clearcoat: 1 },
    { color: "#101840", roughness: 1, sheenColor: "#8899ff", sheenRoughness: 0.5 },
    { color: 1, roughness: 0, transmission: 1, thin: true, iridescence: 1 },
  ],

  create(params, context): Material {
    const layers = new PbrLayers(params, context), { textured, frosted, interior } = layers;
    // Shadow rays get layers of their own, as the others may be in use.
    const shadows = layers.transmits ? new PbrLayers(params, context) : undefined;
    const pbr: BaseMaterial = {
      textured,
      at: (surface, untilted) => layers.at(surface, untilted),
      ...shadows && {
        transmittance: (surface, out, untilted) => shadows.transmittance(surface, out, untilted),
        thin: params.thin && !frosted,
        interior,
      },
    };
    return withCommonParameters(pbr, params, context);
  },
});
