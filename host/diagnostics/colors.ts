/** Warns of colours that are written on a scale of 255, or as one hexadecimal number. */
import { Hit, InputError, Ray, Scatter, Surface, type Triple } from "../../core/mod.ts";
import type { Node } from "../manifest/description.ts";
import { SobolSampler } from "../render/sampler.ts";
import type { BuiltScene } from "../scene/build.ts";
import type { BrightColor } from "./screens.ts";

const MOST_WARNINGS = 5, MOST_TRIED = 50, SAMPLES = 64;

/** The colour that whole numbers were probably meant for, as CSS writes it. */
export function intendedColor(value: Triple): string | undefined {
  const [r, g, b] = value, most = Math.max(r, g, b);
  if (!value.every(Number.isInteger) || most < 16) return undefined;
  const packed = most < 256 ? r << 16 | g << 8 | b : r === g && g === b ? r : Infinity;
  return packed < 2 ** 24 ? `"#${packed.toString(16).padStart(6, "0")}"` : undefined;
}

export function showColor(value: Triple): string {
  return value.every((channel) => channel === value[0])
    ? String(value[0])
    : `[${value.join(", ")}]`;
}

/** The mean share of light that a new copy of a material returns, in the strongest channel. */
function reflectance({ builder }: BuiltScene, node: Node<"material">): number {
  const material = builder.create(node, builder.context(node)), sampler = new SobolSampler(0);
  const ray = new Ray(), hit = new Hit(), surface = new Surface(), scatter = new Scatter();
  let sum = 0;
  hit.set(1);
  ray.direction.set(0, 0, -1);
  for (let index = 0; index < SAMPLES; index++) {
    sampler.start(0, index);
    sampler.next();
    const { u, v, choice } = sampler;
    ray.origin.set(100 * u, 100 * v, 100 * choice); // All over any texture.
    surface.reset(ray, hit);
    Object.assign(surface, { u, v }).normal.set(0, 0, 1);
    surface.face(ray, hit);
    if (material.at(surface).sample(sampler, scatter)) sum += scatter.weight.max();
  }
  return sum / SAMPLES;
}

/**
 * Whether the numbers are an albedo, and not an index of refraction, say. Only the plugin knows, so
 * this tries whether the material makes light, and makes less with them cut down to 1.
 */
function isAlbedo(scene: BuiltScene, { value, material, parameter, path }: BrightColor): boolean {
  const before = reflectance(scene, material!);
  // A material may cap its own colour, which hides the gain but is still not what was meant.
  if (parameter === "color" && path.at(-1) === "color" && before > 0) return true;
  if (before < 1.05) return false;
  const given = [...value];
  try {
    Object.assign(value, given.map((channel) => Math.min(channel, 1)));
    return reflectance(scene, material!) < 0.98 * before;
  } finally {
    Object.assign(value, given);
  }
}

function warningFor(scene: BuiltScene, color: BrightColor): InputError | undefined {
  const { value, material, path } = color, meant = intendedColor(value);
  const hint = `A channel runs from 0 to 1. ${
    meant ? `Did you mean ${meant}?` : 'For a glow, use "emission".'
  }`;
  if (material) {
    const cause = `${showColor(value)} is an albedo over 1: more light would leave than arrives`;
    return isAlbedo(scene, color) ? new InputError(cause, { path, hint }) : undefined;
  }
  if (!meant || scene.description.image.exposure < 0) return undefined;
  return new InputError(`a background of ${showColor(value)} is far brighter than white`, {
    path,
    hint,
  });
}

export function colorWarnings(
  scene: BuiltScene,
  colors: readonly BrightColor[],
): Iterable<InputError> {
  return colors.values().take(MOST_TRIED).map((color) => warningFor(scene, color))
    .filter((warning) => warning !== undefined).take(MOST_WARNINGS);
}
