/** Turns MTL's Phong statements, and its common PBR extension, into `pbr` and `glass`. */
import type { Choice, Triple } from "../../../core/mod.ts";
import { quote } from "../../../kit/parsing.ts";
import { VERTEX_COLORS } from "../_mesh/colors.ts";
import { colorMap, reliefMaps, scalarMap } from "./maps.ts";
import type { MtlMaterial } from "./mtl.ts";

/** The maps that are drawn, and `map_Ka`, which only repeats `map_Kd`. */
const KNOWN_MAPS = /^(map_(k[adens]|p[rm]|d|bump|disp)|norm|bump|disp)$/;

/** Illumination models with ray-traced reflection alone, with refraction, and with "glass on". */
const MIRRORS = [3, 5], REFRACTING = [6, 7], GLASSY = [4, 9];

const BLACK: Triple = [0, 0, 0], WHITE: Triple = [1, 1, 1], GREY: Triple = [0.8, 0.8, 0.8];

/** What a material needs to know of the mesh that it is for. */
export interface MeshTraits {
  readonly hasColors: boolean;
  /** The length in the scene of one unit of u. */
  uvLength(): number;
}

/** The nearest material to an MTL one. */
export async function translate(material: MtlMaterial, mesh: MeshTraits): Promise<Choice> {
  const { colors, numbers, maps, warn } = material;
  for (const [keyword, { line }] of maps) {
    if (!KNOWN_MAPS.test(keyword)) warn(`${quote(keyword)} textures are not drawn`, line);
  }
  const model = numbers.get("illum") ?? 2, relief = await reliefMaps(material, mesh.uvLength);
  const dissolve = fraction(numbers.get("d") ?? 1 - (numbers.get("tr") ?? 0));
  const clear = GLASSY.includes(model) && dissolve <= 0.5 && !maps.has("map_kd") &&
    !maps.has("map_d");
  if (clear || REFRACTING.includes(model)) return { ...glass(material), ...relief };

  const diffuse = colors.get("kd") ?? GREY, specular = colors.get("ks") ?? BLACK;
  const mirror = MIRRORS.includes(model) && !numbers.has("pm") && isMetal(diffuse, specular);
  const glossy = model >= 2 && Math.max(...specular) > 0;
  const roughness = numbers.get("pr") ?? (glossy ? roughnessOf(numbers.get("ns") ?? 0) : 1);
  const plain = mesh.hasColors ? VERTEX_COLORS : (mirror ? specular : diffuse).map(fraction);
  // An opacity of 0 comes from exporters that mix up `d` and `Tr`.
  const opacity = await scalarMap(material, "map_d", dissolve || 1) ?? (dissolve || 1);
  const specularColor = await colorMap(material, "map_ks", WHITE);
  const [sheen, clearcoat, clearcoatRoughness] = ["ps", "pc", "pcr"].map((name) =>
    fraction(numbers.get(name) ?? 0)
  );
  return {
    type: "pbr",
    color: await tintedMap(material, "kd") ?? plain,
    metallic: await scalarMap(material, "map_pm") ?? fraction(numbers.get("pm") ?? +mirror),
    roughness: await scalarMap(material, "map_pr") ?? fraction(roughness),
    emission: await tintedMap(material, "ke") ?? colors.get("ke") ?? BLACK,
    ...opacity !== 1 && { opacity },
    ...specularColor && { specularColor },
    ...sheen > 0 && { sheenColor: sheen },
    ...clearcoat > 0 && { clearcoat, clearcoatRoughness },
    ...relief,
  };
}

/** Exporters give coloured paint a mirror model and a `Ks` of 0.5, so a metal must show more. */
function isMetal(diffuse: Triple, specular: Triple): boolean {
  const matt = Math.max(...diffuse), gloss = Math.max(...specular);
  return gloss > matt && (matt < 0.05 || (gloss > 0.5 && Math.min(...diffuse) > 0.8 * matt));
}

function glass({ colors, numbers }: MtlMaterial): Choice {
  const ior = numbers.get("ni") ?? 1.5;
  return {
    type: "glass",
    ior: Math.min(Math.max(ior, 1), 10),
    color: (colors.get("tf") ?? WHITE).map(fraction),
    roughness: fraction(numbers.get("pr") ?? 0),
  };
}

/** A Phong exponent n matches the slope α = √(2 / (n + 2)) (Walter et al. 2007), and α is r². */
function roughnessOf(exponent: number): number {
  return (2 / (Math.max(exponent, 0) + 2)) ** 0.25;
}

function fraction(value: number): number {
  return Math.min(Math.max(value, 0), 1);
}

/** A map multiplies its colour, but exporters write black for a colour that a map replaces. */
function tintedMap(material: MtlMaterial, keyword: string): Promise<Choice | undefined> {
  const color = material.colors.get(keyword) ?? BLACK;
  return colorMap(material, `map_${keyword}`, Math.max(...color) > 0 ? color : WHITE);
}
