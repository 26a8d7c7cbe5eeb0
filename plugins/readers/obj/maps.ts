/** Turns MTL's texture statements into `image` textures. */
import type { Choice, ImageAsset, InputFile, Triple } from "../../../core/mod.ts";
import { quote } from "../../../kit/parsing.ts";
import {
  isGrey,
  linearImage,
  makeGrey,
  type NamedImage,
  openTexture,
  whiteOf,
} from "../_image/textures.ts";
import type { MtlMaterial, TextureMap } from "./mtl.ts";

/** With `-bm 1`, white stands this far above black, as a share of the width of the image. */
const BUMP_HEIGHT = 0.01;

const LUMINANCE = [0.2126, 0.7152, 0.0722];

/** The texture's names for the values of `-imfchan`. `l` is luminance, and `z` is not read. */
const CHANNELS = new Map([["r", "r"], ["g", "g"], ["b", "b"], ["m", "a"]]);

/** Each library's images by path, so that materials that name one image share it. */
const images = new WeakMap<InputFile, Map<string, NamedImage | undefined>>();

/** A texture statement whose image was found. */
interface OpenMap extends TextureMap {
  readonly image: NamedImage;
}

/** The first two numbers of an option. */
function option(map: TextureMap, name: string, ...fallbacks: [number, number]): number[] {
  return fallbacks.map((fallback, i) => {
    const value = Number(map.options.get(name)?.[i]);
    return Number.isFinite(value) ? value : fallback;
  });
}

async function open(
  { library, maps, warn }: MtlMaterial,
  ...keywords: string[]
): Promise<OpenMap | undefined> {
  const map = keywords.map((keyword) => maps.get(keyword)).find(Boolean);
  if (!map) return undefined;
  if (option(map, "t", 0, 0).some(Boolean)) warn("turbulence (-t) is ignored", map.line);
  const opened = images.get(library) ?? new Map<string, NamedImage | undefined>();
  images.set(library, opened);
  if (!opened.has(map.path)) {
    opened.set(map.path, await openTexture(library, map.path, warn, map.line));
  }
  const image = opened.get(map.path);
  return image && { ...map, image };
}

function texture(map: OpenMap, parameters: Record<string, unknown>): Choice {
  return {
    type: "image",
    file: map.image,
    scale: option(map, "s", 1, 1),
    offset: option(map, "o", 0, 0),
    wrap: map.options.get("clamp")?.[0] === "on" ? "clamp" : "repeat",
    ...parameters,
  };
}

/** One channel of a map, as `-imfchan` picks it. */
function channelTexture({ warn }: MtlMaterial, map: OpenMap, usual: string): Choice {
  const [name] = map.options.get("imfchan") ?? [usual], channel = CHANNELS.get(name);
  if (!channel && name !== "l") warn(`-imfchan ${quote(name)} is read as luminance`, map.line);
  if (channel || isGrey(map.image.asset)) {
    return texture(map, { encoding: "linear", channel: channel ?? "r" });
  }
  const asset = linearImage(map.image.asset, (share) => share);
  makeGrey(asset.pixels, LUMINANCE);
  return texture(map, { file: { name: map.image.name, asset } });
}

/** A map of colours, which multiplies `tint`. */
export async function colorMap(
  material: MtlMaterial,
  keyword: string,
  tint: Triple,
): Promise<Choice | undefined> {
  const map = await open(material, keyword);
  if (!map) return undefined;
  const [base, gain] = option(map, "mm", 0, 1),
    channel = CHANNELS.get(map.options.get("imfchan")?.[0] ?? "");
  if (base !== 0) material.warn("the base of -mm is ignored on a map of colours", map.line);
  return texture(map, {
    factor: tint.map((value) => value * Math.max(gain, 0)),
    ...channel && { channel },
  });
}

/** A map of numbers, times `factor`. An opacity is the image's alpha if it has one. */
export async function scalarMap(
  material: MtlMaterial,
  keyword: string,
  factor = 1,
): Promise<Choice | undefined> {
  const map = await open(material, keyword);
  if (!map) return undefined;
  const usual = keyword !== "map_d" ? "r" : map.image.asset.alpha ? "m" : "l";
  const amount = channelTexture(material, map, usual), [base, gain] = option(map, "mm", 0, 1);
  const [first, second] = [base, base + gain].map((value) => Math.max(value * factor, 0));
  return first === 0 && second === 1 ? amount : { type: "mix", first, second, amount };
}

/** Whether an image has the lilac mean of a tangent-space normal map. */
function holdsNormals(image: ImageAsset): boolean {
  const { pixels } = image, sums = [0, 0, 0];
  for (let at = 0; at < pixels.length; at++) sums[at % 3] += pixels[at];
  const [r, g, b] = sums.map((sum) => 3 * sum / pixels.length / whiteOf(image));
  return Math.abs(r - 0.5) < 0.1 && Math.abs(g - 0.5) < 0.1 && b > 0.75;
}

/**
 * The material's parameters for its normal map and bump map. Blender and others write a normal map
 * as `map_Bump`, so the image decides. `uvLength` gives the length in the scene of one unit of u.
 */
export async function reliefMaps(
  material: MtlMaterial,
  uvLength: () => number,
): Promise<Record<string, unknown>> {
  const relief = await open(material, "map_bump", "bump", "disp", "map_disp");
  const bump = relief && !holdsNormals(relief.image.asset) ? relief : undefined;
  const normals = await open(material, "norm", "map_kn") ?? (bump ? undefined : relief);
  const strength = (map: TextureMap): number => option(map, "bm", 1, 1)[0];
  const height = (map: TextureMap): number =>
    BUMP_HEIGHT * uvLength() * option(map, "mm", 0, 1)[1] /
    (Math.abs(option(map, "s", 1, 1)[0]) || 1);
  return {
    ...normals &&
      { normalMap: texture(normals, { encoding: "linear" }), normalScale: strength(normals) },
    ...bump &&
      { bumpMap: channelTexture(material, bump, "l"), bumpScale: strength(bump) * height(bump) },
  };
}
