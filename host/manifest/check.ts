/** From a manifest's data to a checked description. No file but the plugins is read. */
import { checkLimit, type Choice, InputError } from "../../core/mod.ts";
import type { Registry } from "../registry/registry.ts";
import { Checker } from "./checker.ts";
import { DEFAULT_TYPES } from "./defaults.ts";
import type { Description, ImageSettings, Node } from "./description.ts";
import { IMAGE, LAYOUT, type Layout } from "./layout.ts";
import type { Overrides, SceneRequest } from "./request.ts";
import { isMap, show, validate } from "./validate.ts";

/** The kinds of which a scene has one at most. */
export type Role = "accelerator" | "integrator" | "camera" | "denoiser";

/** Keys that are there for editors, or only to hold YAML anchors. */
const IGNORED_KEY = /^(\$schema$|x-)/;

/** Keys that may stand with nothing under them, as when all of that is commented out. */
const MAY_BE_EMPTY = ["include", "plugins", "image", "materials", "definitions", "writers"];

/** The keys of a manifest that say something. It throws if the data is no manifest at all. */
export function keysOf(data: unknown): Record<string, unknown> {
  if (!isMap(data)) {
    const hint = "The smallest one is: objects: [{ type: sphere }]";
    throw new InputError(`a manifest must be a map, not ${show(data)}`, { path: [], hint });
  }
  if (data.lights === null) {
    const hint = 'Write "lights: []" for none, or leave the key out for the default ones.';
    throw new InputError('"lights" is empty', { path: ["lights"], hint });
  }
  const entries = Object.entries(data).filter(([key, value]) =>
    !IGNORED_KEY.test(key) && value !== undefined && !(value === null && MAY_BE_EMPTY.includes(key))
  );
  return Object.fromEntries(entries);
}

/** Checks a manifest's own keys, but not the plugins that they choose. */
export function checkLayout(data: unknown): Layout {
  return validate(LAYOUT, keysOf(data), { name: "the manifest", origin: [] });
}

export function checkImage(image: Layout["image"], overrides: Overrides): ImageSettings {
  const given = (["width", "height", "samples", "seed", "noise", "channels"] as const)
    .map((key) => [key, overrides[key] ?? image[key]]);
  const subject = { name: "the image", origin: ["--size"] };
  const settings = validate(IMAGE, { ...image, ...Object.fromEntries(given) }, subject);
  const width = settings.width ?? Math.round((settings.height ?? 600) * 4 / 3);
  const height = settings.height ?? Math.round(width * 3 / 4);
  const path = overrides.width ? subject.origin : ["image"];
  checkLimit("pixels in an image", width * height, { path });
  // A noise level that is asked for on top of the scene is not held to the scene's own samples.
  const cap = overrides.noise === undefined ? settings.samples : overrides.samples;
  return { ...settings, width, height, samples: cap ?? (settings.noise === undefined ? 4 : 4096) };
}

function asMap(choice: unknown): Record<string, unknown> {
  return isMap(choice) ? choice : { type: choice };
}

/** Checks the scene's choice for a role, or what overrides it. */
export function checkRole<K extends Role>(
  checker: Checker,
  role: K,
  layout: Layout,
  override: string | Choice | undefined,
): Promise<Node<K>> {
  const own = { type: DEFAULT_TYPES[role], ...asMap(layout[role] ?? {}) };
  if (override === undefined) return checker.choice(role, own, [role]);
  const chosen = asMap(override);
  if (chosen.type !== own.type) return checker.choice(role, chosen, [`--${role}`]);
  const origin = Object.keys(chosen).length > 1 ? `--${role}` : role;
  return checker.choice(role, { ...own, ...chosen }, [origin]);
}

/** A manifest that names a denoiser uses it, unless it is overridden by false. */
export async function checkDenoiser(
  checker: Checker,
  layout: Layout,
  override: Overrides["denoiser"],
): Promise<Node<"denoiser"> | undefined> {
  if (!(override ?? layout.denoiser !== undefined)) return undefined;
  return await checkRole(
    checker,
    "denoiser",
    layout,
    typeof override === "boolean" ? undefined : override,
  );
}

async function checkList<T>(
  values: readonly unknown[],
  check: (value: unknown, index: number) => Promise<T>,
): Promise<T[]> {
  const results: T[] = [];
  for (const value of values) results.push(await check(value, results.length));
  return results;
}

export function checkLights(
  checker: Checker,
  lights: readonly unknown[],
): Promise<Node<"light">[]> {
  return checkList(lights, (light, index) => checker.choice("light", light, ["lights", index]));
}

/** Checks the writer for a file extension, with the parameters that the manifest gives it. */
export function checkWriter(
  checker: Checker,
  { writers }: Layout,
  format: string,
): Promise<Node<"writer">> {
  const listed = Object.hasOwn(writers, format);
  const parameters = listed ? writers[format] : {};
  const path = listed ? ["writers", format] : ["--output"];
  if (!isMap(parameters) || "type" in parameters) {
    const cause =
      `"${format}" of "writers" must be a map of that writer's parameters, with no "type"`;
    throw new InputError(cause, { path });
  }
  return checker.choice("writer", { ...parameters, type: format }, path);
}

export async function checkScene(
  layout: Layout,
  { file, overrides, format }: SceneRequest,
  checker: Checker,
  registry: Registry,
): Promise<Description> {
  const image = checkImage(layout.image, overrides);
  for (const name of Object.keys(layout.writers)) await checkWriter(checker, layout, name);
  for (const section of ["materials", "definitions"] as const) {
    for (const name of Object.keys(layout[section])) await checker.named(section, name, [section]);
  }
  const objects = await checkList(
    layout.objects,
    (item, i) => checker.object(item, ["objects", i]),
  );
  const dressed = objects.every((object) => object.material);
  return {
    file,
    modules: registry.modules,
    nodes: checker.nodes,
    objects,
    image,
    background: layout.background,
    medium: layout.medium === undefined
      ? undefined
      : await checker.choice("medium", layout.medium, ["medium"]),
    lights: layout.lights && await checkLights(checker, layout.lights),
    defaultMaterial: dressed
      ? undefined
      : await checker.choice("material", DEFAULT_TYPES.material, []),
    camera: await checkRole(checker, "camera", layout, overrides.camera),
    integrator: await checkRole(checker, "integrator", layout, overrides.integrator),
    accelerator: await checkRole(checker, "accelerator", layout, overrides.accelerator),
    denoiser: await checkDenoiser(checker, layout, overrides.denoiser),
    writer: format === undefined ? undefined : await checkWriter(checker, layout, format),
  };
}
