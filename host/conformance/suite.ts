/** The conformance suite's front door: it makes a plugin's product and tries it by its kind. */
import { InputError, type Kind, type Kinds, type Plugin, type Sampler } from "../../core/mod.ts";
import { describeThrow } from "../base/errors.ts";
import { isRequired } from "../registry/describe.ts";
import { SobolSampler } from "../render/sampler.ts";
import { TileGrid } from "../render/tile_grid.ts";
import { TileRenderer } from "../render/tile_renderer.ts";
import type { BuiltScene } from "../scene/build.ts";
import { checkAccelerator } from "./accelerator.ts";
import type { Finding } from "./findings.ts";
import { checkLight } from "./light.ts";
import { checkCamera, checkReader, checkTexture, checkWriter } from "./other_kinds.ts";
import { checkMaterial } from "./scattering.ts";
import { checkShape } from "./shape.ts";
import { buildTwice, type Fixture, type Parameters, type Setting, standInsFor } from "./fixture.ts";
import { type Speed, speedOf } from "./speed.ts";

/** The result for one set of parameters. */
export interface Trial {
  readonly parameters: Parameters;
  readonly findings: readonly Finding[];
  readonly speed?: Speed;
}

export interface SuiteOptions extends Setting {
  /** The sets of parameters to try, in place of the plugin's defaults and examples. */
  readonly parameters: readonly Parameters[];
  readonly timed?: boolean;
}

const RULES = {
  examples: "A plugin that has required parameters gives working values for them in `examples`.",
  works: "With these parameters the plugin loads and works without throwing. What `load` and " +
    "`share` return is plain data, since other threads get a copy.",
  finite: "No sample of a picture is NaN or infinite.",
  repeats:
    "Every thread renders the same picture. Random numbers come from the sampler alone, and " +
    "what `load` and `share` return is plain data, with no class or function.",
};

interface Randomness {
  readonly sampler: Sampler;
  readonly random: () => number;
}

type Check<Product> = (
  fixture: Fixture<Product>,
  randomness: Randomness,
) => Finding[] | Promise<Finding[]>;

const CHECKS: { readonly [K in Kind]?: Check<Kinds[K]["product"]> } = {
  shape: ({ product }, { sampler, random }) => checkShape(product, sampler, random),
  material: ({ product }, { sampler }) => checkMaterial(product, sampler),
  texture: ({ product }, { random }) => checkTexture(product, random),
  light: ({ product, product: { object }, scene }, { sampler, random }) => [
    ...checkLight(product, scene.bounds, sampler),
    ...object ? checkShape(object.shape, sampler, random) : [],
    ...object?.material ? checkMaterial(object.material, sampler) : [],
  ],
  accelerator: ({ product }, { random }) => checkAccelerator(product, random),
  camera: ({ product }, { sampler, random }) => checkCamera(product, sampler, random),
  integrator: () => [],
  reader: ({ product }, { random }) => checkReader(product, random),
  writer: ({ product }, { random }) => checkWriter(product, random),
};

/** The same numbers on every run, so that a finding can be found again. */
function newRandomness(): Randomness {
  const source = new SobolSampler(1);
  let drawn = 0;
  const random = (): number => {
    source.start(drawn++, 0);
    source.next();
    return source.u;
  };
  return { sampler: new SobolSampler(0), random };
}

function checkPictures(scenes: readonly BuiltScene[]): Finding[] {
  const task = new TileGrid(scenes[0].description.image).task(0, 0);
  const [first, second] = scenes.map((scene) => new TileRenderer(scene).render(task));
  if (first.invalid > 0) {
    return [{ rule: RULES.finite, example: `In a small picture, ${first.invalid} samples were` }];
  }
  const at = first.pixels.findIndex((value, index) => value !== second.pixels[index]);
  const example = `One value of a picture was ${first.pixels[at]}, and then ${second.pixels[at]}`;
  return at < 0 ? [] : [{ rule: RULES.repeats, example }];
}

async function tryOut(
  plugin: Plugin,
  parameters: Parameters,
  options: SuiteOptions,
): Promise<Omit<Trial, "parameters">> {
  const { kind } = plugin, randomness = newRandomness();
  const [first, second] = await buildTwice(plugin, parameters, options);
  const findings = await (CHECKS[kind] as Check<unknown> | undefined)?.(second, randomness) ?? [];
  if (findings.length === 0) findings.push(...checkPictures([first.scene, second.scene]));
  if (findings.length > 0 || !options.timed) return { findings };
  return { findings, speed: speedOf(kind, second.product, randomness.sampler, randomness.random) };
}

function findingFor(error: unknown): Finding {
  const { cause, hint } = error instanceof InputError
    ? { cause: error.message, hint: error.details.hint }
    : describeThrow(error);
  return { rule: RULES.works, example: hint ? `${cause}\n${hint}` : cause };
}

/** The defaults, unless the plugin itself turns them down, and then its examples. */
async function ownParameters(plugin: Plugin, setting: Setting): Promise<Parameters[]> {
  const examples = plugin.examples ?? [];
  if (examples.length === 0) return [{}];
  const hasDefaults = !examples.some((example) => Object.keys(example).length === 0) &&
    missingFrom(plugin, {}).length === 0 &&
    await buildTwice(plugin, {}, setting).then(() => true, () => false);
  return hasDefaults ? [{}, ...examples] : [...examples];
}

function missingFrom({ parameters }: Plugin, given: Parameters): string[] {
  return Object.keys(parameters).filter((key) => isRequired(parameters[key]) && !(key in given));
}

function askFor(missing: readonly string[]): Finding {
  const values = missing.map((key) => `${key}: …`).join(", ");
  const example =
    `It cannot be tried without ${missing.map((key) => `"${key}"`).join(" and ")}.\n` +
    `Add to the plugin: examples: [{ ${values} }]`;
  return { rule: RULES.examples, example };
}

/** Tries a plugin with each set of parameters. It conforms if no trial has a finding. */
export async function runSuite(plugin: Plugin, options: SuiteOptions): Promise<Trial[]> {
  const trials: Trial[] = [], standIns = standInsFor(plugin);
  const sets = options.parameters.length > 0
    ? options.parameters
    : await ownParameters(plugin, options);
  for (const parameters of sets) {
    const all = { ...standIns, ...parameters }, missing = missingFrom(plugin, all);
    const result = missing.length > 0
      ? { findings: [askFor(missing)] }
      : await tryOut(plugin, all, options).catch((error) => ({ findings: [findingFor(error)] }));
    trials.push({ parameters, ...result });
  }
  return trials;
}
