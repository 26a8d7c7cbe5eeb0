/** Turns MTL's Phong statements, and its common PBR extension, into `pbr` and `glass`. */
import type { Choice, EmbeddedFile, Triple } from "../../../core/mod.ts";
import { quote } from "../../../kit/parsing.ts";
import { openCompanion } from "../_companions.ts";
import { embedImage } from "../_image/formats.ts";
import type { MtlMaterial, TextureMap } from "./mtl.ts";

/** The maps that are drawn, and one that only repeats `map_Kd`. */
const KNOWN_MAPS = new Set(["map_kd", "map_ke", "map_pr", "map_pm", "norm", "map_ka"]);

/** Illumination models with ray-traced reflection alone, and with refraction too. */
const MIRRORS = [3, 5], GLASSES = [6, 7];

const BLACK: Triple = [0, 0, 0], WHITE: Triple = [1, 1, 1], GREY: Triple = [0.8, 0.8, 0.8];

/** Each library's images by path, so that materials that name one image share it. */
const images = new WeakMap<EmbeddedFile, Map<string, EmbeddedFile | undefined>>();

/** The nearest material to an MTL one. */
export async function translate(material: MtlMaterial): Promise<Choice> {
  const { colors, numbers, maps, warn } = material;
  for (const [keyword, { line }] of maps) {
    if (!KNOWN_MAPS.has(keyword)) warn(`${quote(keyword)} textures are not drawn`, line);
  }
  const model = numbers.get("illum") ?? 2;
  const opacity = numbers.get("d") ?? 1 - (numbers.get("tr") ?? 0);
  // An opacity of 0 comes from exporters that mix up `d` and `Tr`, unless the model says glass.
  const clear = opacity <= 0.5 && (opacity > 0 || model === 4 || model === 9);
  if (GLASSES.includes(model) || (clear && !maps.has("map_kd"))) return glass(material);
  if (opacity < 1) warn("materials that are partly transparent (d, Tr) are drawn opaque");

  const diffuse = colors.get("kd") ?? GREY, specular = colors.get("ks") ?? BLACK;
  const mirror = MIRRORS.includes(model) && !numbers.has("pm") &&
    Math.max(...specular) > Math.max(...diffuse);
  const glossy = model >= 2 && Math.max(...specular) > 0;
  const roughness = numbers.get("pr") ?? (glossy ? roughnessOf(numbers.get("ns") ?? 0) : 1);
  const normalMap = await texture(material, "norm", { encoding: "linear" });
  const data = { encoding: "linear", channel: "r" };
  return {
    type: "pbr",
    color: await colorTexture(material, "kd") ?? (mirror ? specular : diffuse).map(fraction),
    metallic: await texture(material, "map_pm", data) ?? fraction(numbers.get("pm") ?? +mirror),
    roughness: await texture(material, "map_pr", data) ?? fraction(roughness),
    emission: await colorTexture(material, "ke") ?? colors.get("ke") ?? BLACK,
    ...normalMap && { normalMap, normalScale: option(maps.get("norm")!, "bm", 1)[0] },
  };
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
function colorTexture(material: MtlMaterial, keyword: string): Promise<Choice | undefined> {
  const color = material.colors.get(keyword) ?? BLACK;
  return texture(material, `map_${keyword}`, { factor: Math.max(...color) > 0 ? color : WHITE });
}

async function texture(
  material: MtlMaterial,
  keyword: string,
  parameters: Record<string, unknown>,
): Promise<Choice | undefined> {
  const map = material.maps.get(keyword), file = map && await openImage(material, map);
  return file && {
    type: "image",
    file,
    scale: option(map, "s", 1),
    offset: option(map, "o", 0),
    wrap: map.options.get("clamp")?.[0] === "on" ? "clamp" : "repeat",
    ...parameters,
  };
}

/** The first two numbers of an option. */
function option(map: TextureMap, name: string, fallback: number): number[] {
  const numbers = [0, 1].map((i) => Number(map.options.get(name)?.[i]));
  return numbers.map((value) => Number.isFinite(value) ? value : fallback);
}

async function openImage(
  { library, warn }: MtlMaterial,
  { path, line }: TextureMap,
): Promise<EmbeddedFile | undefined> {
  const opened = images.get(library) ?? new Map<string, EmbeddedFile | undefined>();
  images.set(library, opened);
  if (opened.has(path)) return opened.get(path);
  const file = await openCompanion(library, path), image = file && embedImage(file);
  if (!file) warn(`the texture ${quote(path)} is missing`, line);
  else if (!image) warn(`the texture ${quote(path)} is not drawn: convert it to PNG`, line);
  opened.set(path, image);
  return opened.get(path);
}
