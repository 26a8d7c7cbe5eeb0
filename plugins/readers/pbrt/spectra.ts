/** Turns pbrt's spectra into linear sRGB. */
import { Color, type Triple } from "../../../core/mod.ts";
import { quote, Scanner } from "../../../kit/parsing.ts";
import { convertColor, XYZ_TO_SRGB } from "../_color/primaries.ts";
import { inFile } from "../_companions.ts";
import type { Entity, Parameter } from "./entity.ts";
import { errorAt } from "./sources.ts";

/** A value for each wavelength in nanometres. */
type Spectrum = (wavelength: number) => number;

/**
 * What a spectrum stands for. Light is scaled to a luminance of 1, as in pbrt. A share of light is
 * what it looks like in daylight. An index of refraction is sampled at one wavelength a channel.
 */
export type Quantity = "light" | "share" | "index";

export const SPECTRUM_TYPES = ["rgb", "spectrum", "blackbody", "float", "integer"];

const CHANNEL_WAVELENGTHS = [630, 532, 465];

/**
 * The CIE 1931 matching functions as sums of skewed Gaussians: height, centre, and the widths below
 * and above it (Wyman, Sloan and Shirley 2013).
 */
const MATCHING_LOBES = [
  [[1.056, 599.8, 37.9, 31.0], [0.362, 442.0, 16.0, 26.7], [-0.065, 501.1, 20.4, 26.2]],
  [[0.821, 568.8, 46.9, 40.5], [0.286, 530.9, 16.3, 31.1]],
  [[1.217, 437.0, 11.8, 36.0], [0.681, 459.0, 26.0, 13.8]],
];

/** The chromaticities of the standard illuminants. */
// deno-fmt-ignore
const ILLUMINANTS = new Map(Object.entries({
  A: [0.4476, 0.4075], D50: [0.3457, 0.3585], D65: [0.3127, 0.329], acesD60: [0.32168, 0.33767],
  F1: [0.3131, 0.3373], F2: [0.3721, 0.3753], F3: [0.4091, 0.3943], F4: [0.4402, 0.4033],
  F5: [0.3138, 0.3453], F6: [0.3779, 0.3884], F7: [0.3129, 0.3293], F8: [0.3459, 0.3588],
  F9: [0.3742, 0.3728], F10: [0.3461, 0.3599], F11: [0.3805, 0.3771], F12: [0.437, 0.4044],
}));

/** Indices of refraction in the middle of the spectrum. pbrt counts two oxides among its metals. */
// deno-fmt-ignore
const INDICES = new Map(Object.entries({
  "glass-BK7": 1.5168, "glass-BAF10": 1.67, "glass-FK51A": 1.4866, "glass-LASF9": 1.8503,
  "glass-F5": 1.6727, "glass-F10": 1.7283, "glass-F11": 1.7847,
  "metal-MgO-eta": 1.74, "metal-MgO-k": 0, "metal-TiO2-eta": 2.65, "metal-TiO2-k": 0,
}));

export function triple(channel: (index: number) => number): Triple {
  return [channel(0), channel(1), channel(2)];
}

export function scaled(color: Triple, factor: number): Triple {
  return triple((c) => color[c] * factor);
}

export function mean([r, g, b]: Triple): number {
  return (r + g + b) / 3;
}

/** Planck's law, up to a factor. */
function blackbody(kelvin: number): Spectrum {
  return (nanometres) => (560 / nanometres) ** 5 / Math.expm1(1.4388e7 / (nanometres * kelvin));
}

/** Pairs of wavelength and value, joined by lines. It is 0 beyond them. */
function piecewiseLinear(pairs: ArrayLike<number>): Spectrum {
  return (wavelength) => {
    for (let at = 0; at + 3 < pairs.length; at += 2) {
      const share = (wavelength - pairs[at]) / (pairs[at + 2] - pairs[at]);
      if (share >= 0 && share <= 1) return pairs[at + 1] * (1 - share) + pairs[at + 3] * share;
    }
    return 0;
  };
}

function toXyz(spectrum: Spectrum): Triple {
  const sums = [0, 0, 0];
  for (let wavelength = 360; wavelength <= 830; wavelength++) {
    const value = spectrum(wavelength);
    MATCHING_LOBES.forEach((lobes, c) => {
      for (const [height, centre, below, above] of lobes) {
        const distance = (wavelength - centre) / (wavelength < centre ? below : above);
        sums[c] += value * height * Math.exp(-distance * distance / 2);
      }
    });
  }
  return triple((c) => sums[c]);
}

function unitLight(xyz: Triple): Triple {
  return convertColor(XYZ_TO_SRGB, scaled(xyz, xyz[1] > 0 ? 1 / xyz[1] : 0));
}

/** The colour of a glowing body, with a luminance of 1. */
export function blackbodyColor(kelvin: number): Triple {
  return unitLight(toXyz(blackbody(kelvin)));
}

export function luminance(color: Triple): number {
  return Color.of(color).luminance();
}

function toColor(spectrum: Spectrum, quantity: Quantity): Triple {
  if (quantity === "light") return unitLight(toXyz(spectrum));
  if (quantity === "index") return triple((c) => Math.max(spectrum(CHANNEL_WAVELENGTHS[c]), 0));
  const daylight = blackbody(6504), white = convertColor(XYZ_TO_SRGB, toXyz(daylight));
  const lit = convertColor(
    XYZ_TO_SRGB,
    toXyz((wavelength) => spectrum(wavelength) * daylight(wavelength)),
  );
  return triple((c) => lit[c] / white[c]);
}

/** The numbers in a file of wavelengths and values. */
async function readPairs({ sources }: Entity, { values, place }: Parameter): Promise<number[]> {
  const name = `${values[0]}`, file = await sources.open(name, place), pairs: number[] = [];
  if (!file) throw errorAt(place, `${quote(name)} is no spectrum's name here, and no file`);
  try {
    for (const scanner = new Scanner(file.text()); scanner.skipEmptyLines();) {
      pairs.push(scanner.number("a spectrum"));
    }
  } catch (error) {
    throw inFile(file, error);
  }
  return pairs;
}

/** The colour that a parameter of one of `SPECTRUM_TYPES` gives. */
export async function colorOf(
  entity: Entity,
  parameter: Parameter,
  quantity: Quantity,
): Promise<Triple> {
  const { type, name, values, place } = parameter, [first] = values;
  if (type !== "spectrum" && type !== "blackbody") {
    const color = triple((c) => Math.max(Number(values[type === "rgb" ? c : 0]), 0));
    return entity.toSrgb && type === "rgb" ? convertColor(entity.toSrgb, color) : color;
  }
  if (type === "blackbody") {
    const color = blackbodyColor(Number(first));
    return quantity === "light" ? color : scaled(color, 1 / Math.max(...color, 1));
  }
  if (typeof first === "string") {
    const index = INDICES.get(first),
      [x, y] = ILLUMINANTS.get(first.replace(/^(std)?illum-/, "")) ?? [];
    if (index !== undefined) return [index, index, index];
    if (y) return unitLight([x, y, 1 - x - y]);
  }
  const pairs = values instanceof Float64Array ? values : await readPairs(entity, parameter);
  if (
    pairs.length < 4 || pairs.length % 2 ||
    pairs.some((value, i) => i % 2 === 0 && value <= pairs[i - 2])
  ) {
    throw errorAt(
      place,
      `"${name}" needs two pairs or more of a wavelength and a value, in rising order`,
    );
  }
  return toColor(piecewiseLinear(pairs), quantity);
}

/** The colour of an entity's parameter that can be no texture. */
export async function color(
  entity: Entity,
  name: string,
  quantity: Quantity,
  fallback: number,
): Promise<Triple> {
  const parameter = entity.find(name, ...SPECTRUM_TYPES);
  return parameter ? await colorOf(entity, parameter, quantity) : [fallback, fallback, fallback];
}
