import { type Schema, schema } from "../../../core/mod.ts";

const { between, boolean, color, number, nonNegative, optional, positive, texture } = schema;

/** The parameters of `pbr`, with the meanings and defaults of glTF and its extensions. */
export const pbrParameters = {
  color: optional(texture, "The base colour.", 0.6),
  metallic: optional(texture, "From 0, a gloss over a matt base, to 1, metal.", 0),
  roughness: optional(texture, "From 0, polished, to 1, matt.", 0.5),
  ior: optional(nonNegative, "The index of refraction, which sets the gloss. 0 is infinite.", 1.5),
  specular: optional(texture, "From 0 to 1: the strength of a non-metal's gloss.", 1),
  specularColor: optional(texture, "Tints that gloss, as seen head on.", 1),

  clearcoat: optional(texture, "From 0 to 1: the strength of a layer of varnish.", 0),
  clearcoatRoughness: optional(texture, "The roughness of the varnish.", 0),
  clearcoatNormalMap: optional(texture, "The varnish's own normals. `normalMap` leaves it smooth."),
  clearcoatNormalScale: optional(number, "How strongly that map tilts.", 1),

  sheenColor: optional(texture, "The glow of cloth at grazing angles.", 0),
  sheenRoughness: optional(texture, "From 0, a narrow rim, to 1, a broad one.", 0),

  anisotropy: optional(between(0, 1), "How far highlights stretch along the tangent.", 0),
  anisotropyRotation: optional(number, "Turns that direction anticlockwise, in degrees.", 0),
  anisotropyMap: optional(
    texture,
    "The direction in red and green, as in a normal map, and a factor on `anisotropy` in blue.",
  ),

  iridescence: optional(texture, "From 0 to 1: the strength of a thin film, as of oil.", 0),
  iridescenceIor: optional(between(1, 10), "The film's index of refraction.", 1.3),
  iridescenceThickness: optional(texture, "The film's thickness in nanometres.", 400),

  transmission: optional(texture, "From 0 to 1: how much of the matt base is clear instead.", 0),
  thin: optional(boolean, "Makes it a sheet with no inside, which does not bend light.", false),
  attenuationColor: optional(color, "What white fades to over `attenuationDistance` inside.", 1),
  attenuationDistance: optional(positive, "That distance. Without it nothing is absorbed."),
  priority: optional(number, "Where solids that have one overlap, the highest fills the space."),
};

/** Their values. */
export type PbrSettings = {
  readonly [Key in keyof typeof pbrParameters]: typeof pbrParameters[Key] extends Schema<infer T>
    ? T
    : never;
};
