/**
 * Warnings for the natural mistakes that give a wrong picture and no error. Every scene passes
 * through here, so each test is a screen that a sound scene leaves after a few rays. The modules that
 * confirm a suspicion and find the fix are imported only when there is one.
 */
import { type InputError, type Picture, Vec3 } from "../../core/mod.ts";
import type { Loader } from "../load/loader.ts";
import type { Description } from "../manifest/description.ts";
import type { BuiltScene } from "../scene/build.ts";
import { brightColors, enclosingSolid, lightsOf, pixelHits } from "./screens.ts";

/** The scenes that have had a warning. What their pictures look like follows from its cause. */
const warned = new WeakSet<Description>();

/** On a display: darker than about 33 of 255, and clearly past white without and with a tone curve. */
const BLACK = 0.015, BURNT = { none: 1.5, filmic: 6 };
/** These formats hold any brightness, so only what is all but zero counts as black in them. */
const LINEAR_FORMATS = ["exr", "pfm", "hdr"];
const MOST_PIXELS = 4096, MOST_EYE_RAYS = 65_536, MOST_LIGHTS = 256;

function lazily<Module>(path: string): Promise<Module> {
  return import(import.meta.resolve(path));
}

async function* sceneWarnings(scene: BuiltScene): AsyncIterable<InputError> {
  const { description } = scene, colors = brightColors(description);
  if (colors.length > 0) {
    yield* (await lazily<typeof import("./colors.ts")>("./colors.ts")).colorWarnings(scene, colors);
  }
  const placement = (): Promise<typeof import("./placement.ts")> => lazily("./placement.ts");
  // A sky or a cloud may be all that there is to see.
  if (description.objects.length === 0) return;
  const [seen] = pixelHits(scene, description.medium ? 1 : MOST_EYE_RAYS);
  if (!seen && !description.medium) return yield (await placement()).emptyViewWarning(scene);
  const direction = Vec3.of([0.36, 0.8, 0.48]);
  if (seen?.surface.front === false && enclosingSolid(scene, scene.camera.view.from, direction)) {
    const warning = (await placement()).buriedCameraWarning(scene);
    if (warning) return yield warning;
  }
  for (const placed of lightsOf(scene).take(MOST_LIGHTS)) {
    if (!placed.position || !enclosingSolid(scene, placed.position, direction)) continue;
    const warning = (await placement()).buriedLightWarning(scene, placed);
    if (warning) yield warning;
  }
}

async function* pictureWarnings(
  scene: BuiltScene,
  { width, pixels, exposure, tone }: Picture,
  formats: readonly string[],
): AsyncIterable<InputError> {
  const isLinear = formats.length > 0 && formats.every((name) => LINEAR_FORMATS.includes(name));
  const [black, burnt] = isLinear ? [1e-9, Infinity] : [BLACK, BURNT[tone]];
  if (scene.description.objects.length === 0) return;
  const levels: number[] = [];
  let lit = 0, over = 0;
  for (const { x, y, material, surface } of pixelHits(scene, MOST_PIXELS)) {
    const at = 4 * (y * width + x), { albedo, specular } = material.at(surface);
    const level = 2 ** exposure * Math.max(pixels[at], pixels[at + 1], pixels[at + 2]);
    if (material.invisible) continue;
    // Black paint is meant to be black, and a lamp to be white.
    if (level < black && !specular && albedo.max() < 0.05) continue;
    levels.push(level);
    if (level >= black) lit++;
    if (level > burnt && !material.emission) over++;
    if (lit >= 8 && lit > 0.05 * levels.length && over < 0.2 * levels.length) return;
  }
  const fault = lit < 0.01 * levels.length ? "black" : over > levels.length / 2 && "burnt out";
  if (!fault || levels.length < 4) return;
  const { exposureWarning } = await lazily<typeof import("./exposure.ts")>("./exposure.ts");
  const warning = exposureWarning(scene, fault, levels);
  if (warning) yield warning;
}

async function collect(
  scene: BuiltScene,
  loader: Loader,
  warnings: AsyncIterable<InputError>,
): Promise<string[]> {
  const texts: string[] = [];
  try {
    for await (const warning of warnings) texts.push(await loader.describeWarning(warning));
  } catch {
    // A plugin that throws does so in the render too, where it is named.
  }
  scene.world.restart();
  return texts;
}

/** Adds to the loader's notes what is probably wrong with a scene that has just been built. */
export async function reviewScene(scene: BuiltScene, loader: Loader): Promise<void> {
  for (const text of await collect(scene, loader, sceneWarnings(scene))) {
    loader.notes.add(text);
    warned.add(scene.description);
  }
}

/** What is probably wrong with a finished picture, which is written in `formats`. */
export async function reviewPicture(
  scene: BuiltScene,
  loader: Loader,
  picture: Picture,
  formats: readonly string[],
): Promise<string[]> {
  if (warned.has(scene.description)) return [];
  return await collect(scene, loader, pictureWarnings(scene, picture, formats));
}
