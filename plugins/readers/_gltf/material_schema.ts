/** The schema of a glTF material and its extensions, with the defaults of their specifications. */
import * as v from "npm:valibot@1.6.0";
import { schema } from "../../../core/mod.ts";
import { clamped, count, numbers, object, offset, part } from "./fields.ts";

const { number } = schema;
const fraction = clamped(0, 1), amount = clamped(0, 1e12), anyScale = clamped(-1e12, 1e12);
const zero = v.optional(fraction, 0), one = v.optional(fraction, 1);
const rgba = v.optional(numbers(4, fraction), [1, 1, 1, 1]);
const white = v.optional(numbers(3, fraction), [1, 1, 1]);

const texture = v.optional(object({
  index: count,
  texCoord: offset,
  /** Of a normal map. */
  scale: v.optional(number, 1),
  /** Of an occlusion map. */
  strength: one,
  extensions: part({
    KHR_texture_transform: part({
      offset: v.optional(numbers(2, anyScale), [0, 0]),
      rotation: v.optional(anyScale, 0),
      scale: v.optional(numbers(2, anyScale), [1, 1]),
      texCoord: v.optional(count),
    }),
  }),
}));

const extensions = {
  KHR_materials_anisotropy: part({
    anisotropyStrength: zero,
    anisotropyRotation: v.optional(anyScale, 0),
    anisotropyTexture: texture,
  }),
  KHR_materials_clearcoat: part({
    clearcoatFactor: zero,
    clearcoatTexture: texture,
    clearcoatRoughnessFactor: zero,
    clearcoatRoughnessTexture: texture,
    clearcoatNormalTexture: texture,
  }),
  KHR_materials_emissive_strength: part({ emissiveStrength: v.optional(amount, 1) }),
  KHR_materials_ior: part({ ior: v.optional(clamped(0, 10), 1.5) }),
  KHR_materials_iridescence: part({
    iridescenceFactor: zero,
    iridescenceTexture: texture,
    iridescenceIor: v.optional(clamped(1, 10), 1.3),
    iridescenceThicknessMinimum: v.optional(amount, 100),
    iridescenceThicknessMaximum: v.optional(amount, 400),
    iridescenceThicknessTexture: texture,
  }),
  KHR_materials_pbrSpecularGlossiness: v.optional(object({
    diffuseFactor: rgba,
    diffuseTexture: texture,
    specularFactor: white,
    glossinessFactor: one,
    specularGlossinessTexture: texture,
  })),
  KHR_materials_sheen: part({
    sheenColorFactor: v.optional(numbers(3, fraction), [0, 0, 0]),
    sheenColorTexture: texture,
    sheenRoughnessFactor: zero,
    sheenRoughnessTexture: texture,
  }),
  KHR_materials_specular: v.optional(object({
    specularFactor: one,
    specularTexture: texture,
    specularColorFactor: v.optional(numbers(3, amount), [1, 1, 1]),
    specularColorTexture: texture,
  })),
  KHR_materials_transmission: part({ transmissionFactor: zero, transmissionTexture: texture }),
  KHR_materials_unlit: v.optional(object({})),
  KHR_materials_volume: part({
    thicknessFactor: v.optional(amount, 0),
    attenuationDistance: v.optional(clamped(0, Number.MAX_VALUE)),
    attenuationColor: white,
  }),
};

/** The extensions of a material that are drawn. */
export const MATERIAL_EXTENSIONS = Object.keys(extensions);

export const material = object({
  pbrMetallicRoughness: part({
    baseColorFactor: rgba,
    baseColorTexture: texture,
    metallicFactor: one,
    roughnessFactor: one,
    metallicRoughnessTexture: texture,
  }),
  normalTexture: texture,
  occlusionTexture: texture,
  emissiveFactor: v.optional(numbers(3, amount), [0, 0, 0]),
  emissiveTexture: texture,
  alphaMode: v.optional(schema.oneOf("OPAQUE", "MASK", "BLEND"), "OPAQUE"),
  alphaCutoff: v.optional(amount, 0.5),
  doubleSided: v.optional(schema.boolean, false),
  extensions: part(extensions),
});

export type MaterialEntry = v.InferOutput<typeof material>;
export type TextureUse = NonNullable<v.InferOutput<typeof texture>>;
