/** Turns glTF's materials into `pbr` and `unlit`, each when it is first used. */
import type { Choice } from "../../../core/mod.ts";
import type { Document } from "./document.ts";
import type { MaterialEntry } from "./material_schema.ts";
import { type Input, Textures, type UvTransform } from "./textures.ts";

/** A material, and what it needs of the meshes that wear it. */
export interface Appearance {
  /** Undefined leaves the choice to the scene. */
  readonly material?: Choice;
  /** The TEXCOORD numbers of the first and second set of texture coordinates. */
  readonly uvSets: readonly number[];
  /** If it needs tangents, the transform of the map that they should follow. */
  readonly tangentsFor?: UvTransform;
}

/** How a model that is shown by itself differs from one that is placed in a scene. */
export interface Staging {
  /** Whether occlusion maps darken it. They are baked for light from all sides, like a studio's. */
  readonly occlusion: boolean;
  /** The radiance that the picture shows as white. */
  readonly white: number;
}

/** What a primitive's COLOR_0 holds. */
export type VertexColors = "none" | "rgb" | "rgba";

type Parameters = Record<string, unknown>;
type Layer = (entry: MaterialEntry, textures: Textures) => Promise<Parameters | undefined>;

/** Shadow rays find most of what an occlusion map holds, so it counts only in part. */
const OCCLUSION_SHARE = 0.5;

const VERTEX_COLOR: Choice = { type: "vertex" };
const UNTRANSFORMED: UvTransform = { offset: [0, 0], rotation: 0, scale: [1, 1] };

export class Materials {
  readonly #known = new Map<string, Appearance>();

  constructor(
    private readonly document: Document,
    private readonly staging: Staging = { occlusion: false, white: 1 },
  ) {}

  /** One of the file's materials, or none, on a primitive with such colours. */
  async use(index: number | undefined, colors: VertexColors): Promise<Appearance> {
    const key = `${index} ${colors}`;
    if (!this.#known.has(key)) {
      const plain = colors === "none" ? undefined : { type: "diffuse", color: VERTEX_COLOR };
      const entry = index === undefined ? undefined : this.document.model.materials[index];
      this.#known.set(
        key,
        entry ? await this.#translate(entry, colors) : { material: plain, uvSets: [0] },
      );
    }
    return this.#known.get(key)!;
  }

  async #translate(entry: MaterialEntry, colors: VertexColors): Promise<Appearance> {
    const textures = new Textures(this.document), { extensions } = entry;
    const isUnlit = extensions.KHR_materials_unlit !== undefined;
    const layers: Parameters = {};
    for (const layer of isUnlit ? [] : LAYERS) Object.assign(layers, await layer(entry, textures));

    const { factor, texture } = baseColorOf(entry), { occlusion, white } = this.staging;
    const color = product([
      await textures.color(
        texture,
        factor.slice(0, 3).map((value) => isUnlit ? value * white : value),
      ),
      colors === "none" ? 1 : VERTEX_COLOR,
      occlusion && !isUnlit ? await occlusionOf(entry, textures) : 1,
    ]);
    const opacity = await opacityOf(entry, textures, colors);
    const material = {
      type: isUnlit ? "unlit" : "pbr",
      color,
      ...layers,
      ...opacity !== 1 && { opacity },
      ...!entry.doubleSided && { singleSided: true },
    };
    const map = entry.normalTexture ?? extensions.KHR_materials_clearcoat.clearcoatNormalTexture;
    const isDirected = layers.normalMap || layers.clearcoatNormalMap || layers.anisotropy;
    return {
      material,
      uvSets: textures.uvSets.length > 0 ? textures.uvSets : [0],
      tangentsFor: isDirected ? map?.extensions.KHR_texture_transform ?? UNTRANSFORMED : undefined,
    };
  }
}

function baseColorOf({ pbrMetallicRoughness: pbr, extensions }: MaterialEntry) {
  const older = extensions.KHR_materials_pbrSpecularGlossiness;
  return older
    ? { factor: older.diffuseFactor, texture: older.diffuseTexture }
    : { factor: pbr.baseColorFactor, texture: pbr.baseColorTexture };
}

function product(inputs: readonly Input[]): Input {
  const factors = inputs.filter((input) => input !== 1);
  return factors.length > 1 ? { type: "product", factors } : factors[0] ?? 1;
}

function mix(first: number, second: number, amount: Input): Input {
  if (typeof amount === "number") return first + (second - first) * amount;
  return { type: "mix", first, second, amount };
}

async function opacityOf(
  entry: MaterialEntry,
  textures: Textures,
  colors: VertexColors,
): Promise<Input> {
  if (entry.alphaMode === "OPAQUE") return 1;
  const { factor, texture } = baseColorOf(entry), level = entry.alphaCutoff;
  const alpha = product([
    await textures.scalar(texture, "a", factor[3]),
    colors === "rgba" ? { ...VERTEX_COLOR, channel: "a" } : 1,
  ]);
  if (entry.alphaMode === "BLEND") return alpha;
  return typeof alpha === "number"
    ? Number(alpha >= level)
    : { type: "threshold", input: alpha, level };
}

async function occlusionOf(
  { occlusionTexture: use }: MaterialEntry,
  textures: Textures,
): Promise<Input> {
  return use?.strength
    ? mix(1 - OCCLUSION_SHARE * use.strength, 1, await textures.scalar(use, "r"))
    : 1;
}

const normals: Layer = async ({ normalTexture }, textures) => {
  const normalMap = await textures.vectors(normalTexture);
  return normalMap && { normalMap, normalScale: normalTexture!.scale };
};

const clearcoat: Layer = async ({ extensions: { KHR_materials_clearcoat: coat } }, textures) => {
  if (coat.clearcoatFactor === 0) return undefined;
  const clearcoatNormalMap = await textures.vectors(coat.clearcoatNormalTexture);
  return {
    clearcoat: await textures.scalar(coat.clearcoatTexture, "r", coat.clearcoatFactor),
    clearcoatRoughness: await textures.scalar(
      coat.clearcoatRoughnessTexture,
      "g",
      coat.clearcoatRoughnessFactor,
    ),
    ...clearcoatNormalMap &&
      { clearcoatNormalMap, clearcoatNormalScale: coat.clearcoatNormalTexture!.scale },
  };
};

const anisotropy: Layer = async ({ extensions: { KHR_materials_anisotropy: grain } }, textures) => {
  if (grain.anisotropyStrength === 0) return undefined;
  return {
    anisotropy: grain.anisotropyStrength,
    anisotropyRotation: grain.anisotropyRotation * 180 / Math.PI,
    anisotropyMap: await textures.vectors(grain.anisotropyTexture),
  };
};

const metallicRoughness: Layer = async ({ pbrMetallicRoughness: pbr, extensions }, textures) => {
  if (extensions.KHR_materials_pbrSpecularGlossiness) return undefined;
  const { ior } = extensions.KHR_materials_ior, gloss = extensions.KHR_materials_specular;
  return {
    metallic: await textures.scalar(pbr.metallicRoughnessTexture, "b", pbr.metallicFactor),
    roughness: await textures.scalar(pbr.metallicRoughnessTexture, "g", pbr.roughnessFactor),
    ...ior !== 1.5 && { ior: ior && Math.max(ior, 1) },
    ...gloss && {
      specular: await textures.scalar(gloss.specularTexture, "a", gloss.specularFactor),
      specularColor: await textures.color(gloss.specularColorTexture, gloss.specularColorFactor),
    },
  };
};

/** An index of 0 makes `specularColor` the reflectance itself, as KHR_materials_ior provides. */
const specularGlossiness: Layer = async ({ extensions }, textures) => {
  const older = extensions.KHR_materials_pbrSpecularGlossiness,
    use = older?.specularGlossinessTexture;
  return older && {
    ior: 0,
    specularColor: await textures.color(use, older.specularFactor),
    roughness: mix(1, 0, await textures.scalar(use, "a", older.glossinessFactor)),
  };
};

const sheen: Layer = async ({ extensions: { KHR_materials_sheen: nap } }, textures) => {
  if (!nap.sheenColorFactor.some(Boolean)) return undefined;
  return {
    sheenColor: await textures.color(nap.sheenColorTexture, nap.sheenColorFactor),
    sheenRoughness: await textures.scalar(nap.sheenRoughnessTexture, "a", nap.sheenRoughnessFactor),
  };
};

const iridescence: Layer = async (
  { extensions: { KHR_materials_iridescence: film } },
  textures,
) => {
  if (film.iridescenceFactor === 0) return undefined;
  const share = await textures.scalar(film.iridescenceThicknessTexture, "g");
  return {
    iridescence: await textures.scalar(film.iridescenceTexture, "r", film.iridescenceFactor),
    iridescenceIor: film.iridescenceIor,
    iridescenceThickness: mix(
      film.iridescenceThicknessMinimum,
      film.iridescenceThicknessMaximum,
      share,
    ),
  };
};

/** A ray measures the true thickness, so the file's only tells a volume from a thin wall. */
const transmission: Layer = async ({ extensions }, textures) => {
  const { transmissionFactor, transmissionTexture } = extensions.KHR_materials_transmission;
  const { thicknessFactor, attenuationColor, attenuationDistance } =
    extensions.KHR_materials_volume;
  if (transmissionFactor === 0) return undefined;
  const thin = thicknessFactor === 0;
  return {
    transmission: await textures.scalar(transmissionTexture, "r", transmissionFactor),
    thin,
    ...!thin && !!attenuationDistance && { attenuationColor, attenuationDistance },
  };
};

const emission: Layer = async (
  { emissiveFactor, emissiveTexture, doubleSided, extensions },
  textures,
) => {
  const { emissiveStrength } = extensions.KHR_materials_emissive_strength;
  const radiance = emissiveFactor.map((value) => value * emissiveStrength);
  if (!radiance.some(Boolean)) return undefined;
  const emission = await textures.color(emissiveTexture, radiance);
  // Without its map, the whole surface would glow in place of a few lamps on it.
  if (emissiveTexture && emission === radiance) return undefined;
  return { emission, emissionSide: doubleSided ? "both" : "front" };
};

/** Maps in tangent space come first, since tangents follow the first set of texture coordinates. */
const LAYERS = [
  normals,
  clearcoat,
  anisotropy,
  metallicRoughness,
  specularGlossiness,
  sheen,
  iridescence,
  transmission,
  emission,
];
