/** The conformance suite's front door: it makes a plugin's product and tries it by its kind. */
import {
  InputError,
  type Kind,
  type Kinds,
  type Light,
  type Plugin,
  type Sampler,
} from "../../core/mod.ts";
import { describeThrow } from "../base/errors.ts";
import { isRequired } from "../registry/describe.ts";
import { slipsIn } from "../registry/schema_slips.ts";
import { SobolSampler } from "../render/sampler.ts";
import { checkAccelerator } from "./accelerator.ts";
import { checkCamera } from "./camera.ts";
import { checkDenoiser } from "./denoiser.ts";
import type { Finding } from "./findings.ts";
import {
  buildTwice,
  type Fixture,
  type Parameters,
  renderFixture,
  type Setting,
  standInsFor,
} from "./fixture.ts";
import type { Heartbeat } from "./heartbeat.ts";
import { InstrumentedPlugin } from "./instrument.ts";
import { checkIntegrator } from "./integrator.ts";
import { checkLight, checkLightPosition } from "./light.ts";
import { checkMedium } from "./medium.ts";
import { checkReader } from "./reader.ts";
import { checkMaterial } from "./scattering.ts";
import { checkShape } from "./shape.ts";
import { type Speed, speedOf } from "./speed.ts";
import { STAND_IN } from "./stand_ins.ts";
import { checkTexture } from "./texture.ts";
import { checkWriter } from "./writer.ts";

/** The result for one set of parameters. */
export interface Trial {
  readonly parameters: Parameters;
  readonly findings: readonly Finding[];
  readonly speed?: Speed;
}

export interface SuiteOptions extends Setting {
  /** The sets of parameters to try, in place of the plugins' defaults and examples. */
  readonly parameters: readonly Parameters[];
  /** Given by a caller that watches for hangs. Only then is a plugin that conforms timed. */
  readonly heartbeat?: Heartbeat;
}

const RULES = {
  examples: "A plugin that has required parameters gives working values for them in `examples`.",
  schema: "Every parameter has a description, for `plugin show` and for editors.",
  works: "With these parameters the plugin loads and works without throwing. What `load` and " +
    "`share` return is plain data, since other threads get a copy.",
  sampler:
    "A method calls `sampler.next()` before it reads `u`, `v` or `choice`. Until then they " +
    "are the numbers that someone else has used.",
  finite: "No sample of a picture is NaN or infinite.",
  repeats: "Every thread renders the same picture, whatever it has rendered before. Random " +
    "numbers come from the sampler alone, and what `load` and `share` return is plain data, " +
    "with no class or function.",
};

interface Randomness {
  readonly sampler: Sampler;
  readonly random: () => number;
}

type Check<Product> = (
  fixture: Fixture<Product>,
  randomness: Randomness,
) => Finding[] | Promise<Finding[]>;

function checkLightAndParts(fixture: Fixture<Light>, randomness: Randomness): Finding[] {
  const { product, product: { object, parts = [] }, scene } = fixture;
  const { sampler, random } = randomness;
  return [
    ...checkLight(product, scene.bounds, sampler),
    ...object ? checkShape(object.shape, sampler, random) : [],
    ...object?.material ? checkMaterial(object.material, sampler) : [],
    ...parts.flatMap((product) => checkLightAndParts({ ...fixture, product }, randomness)),
  ];
}

const CHECKS: { readonly [K in Kind]: Check<Kinds[K]["product"]> } = {
  shape: ({ product }, { sampler, random }) => checkShape(product, sampler, random),
  material: ({ product }, { sampler }) => checkMaterial(product, sampler),
  texture: ({ product }, { random }) => checkTexture(product, random),
  medium: ({ product }, { sampler, random }) => checkMedium(product, sampler, random),
  async light(fixture, randomness): Promise<Finding[]> {
    const findings = checkLightAndParts(fixture, randomness);
    if (findings.length > 0) return findings;
    // A fixed distance that passes for "far away" in a small scene does not in a large one.
    const { product, scene } = await fixture.rebuild({
      objects: [{ type: STAND_IN, radius: 1e4 }],
    });
    return checkLightPosition(product, scene.bounds, randomness.sampler);
  },
  accelerator: ({ product }, { random }) => checkAccelerator(product, random),
  camera: (fixture, { sampler, random }) => checkCamera(fixture, sampler, random),
  integrator: (fixture, { sampler }) => checkIntegrator(fixture, sampler),
  denoiser: ({ product }, { random }) => checkDenoiser(product, random),
  reader: ({ product, sampleFile }, { random }) => checkReader(product, sampleFile, random),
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

function checkPictures(fresh: Fixture, used: Fixture): Finding[] {
  const [first, ...later] = [fresh, used, fresh].map(renderFixture);
  if (first.invalid > 0) {
    return [{ rule: RULES.finite, example: `In a small picture, ${first.invalid} samples were` }];
  }
  for (const { pixels } of later) {
    const at = first.pixels.findIndex((value, index) => value !== pixels[index]);
    const example = `One value of a picture was ${first.pixels[at]}, and then ${pixels[at]}`;
    if (at >= 0) return [{ rule: RULES.repeats, example }];
  }
  return [];
}

function findingFor(error: unknown): Finding {
  const { cause, hint } = error instanceof InputError
    ? { cause: error.message, hint: error.details.hint }
    : describeThrow(error);
  return { rule: RULES.works, example: hint ? `${cause}\n${hint}` : cause };
}

function missingFrom({ parameters }: Plugin, given: Parameters): string[] {
  return Object.keys(parameters).filter((key) => isRequired(parameters[key]) && !(key in given));
}

function checkSchemas({ parameters }: Plugin): Finding[] {
  return Object.entries(parameters).flatMap(([key, type]) =>
    slipsIn(type).map(({ cause, hint }) => ({
      rule: RULES.schema,
      example: `"${key}" ${cause}. ${hint}`,
    }))
  );
}

function askFor(missing: readonly string[]): Finding {
  const values = missing.map((key) => `${key}: …`).join(", ");
  const example =
    `It cannot be tried without ${missing.map((key) => `"${key}"`).join(" and ")}.\n` +
    `Add to the plugin: examples: [{ ${values} }]`;
  return { rule: RULES.examples, example };
}

/** The tests of one module's plugins. Each conforms if none of its trials has a finding. */
export class Suite {
  readonly #plugins: readonly Plugin[];
  readonly #options: SuiteOptions;

  constructor(plugins: readonly Plugin[], options: SuiteOptions) {
    this.#plugins = plugins;
    this.#options = { ...options, others: [...plugins, ...options.others ?? []] };
  }

  /**
   * What to try a plugin with: those of the caller's sets that are meant for it, or else its
   * defaults, unless it turns them down, and then its examples.
   */
  async parameterSets(index: number): Promise<readonly Parameters[]> {
    const plugin = this.#plugins[index], { examples = [] } = plugin;
    const given = this.#options.parameters.filter((set) => {
      const fits = ({ kind, parameters }: Plugin): boolean =>
        Object.keys(set).every((key) => key in parameters || (kind === "reader" && key === "file"));
      return fits(plugin) || !this.#plugins.some(fits);
    });
    if (given.length > 0) return given;
    if (examples.length === 0) return [{}];
    const watched = new InstrumentedPlugin(plugin, this.#options.heartbeat).plugin;
    const hasDefaults = !examples.some((example) => Object.keys(example).length === 0) &&
      missingFrom(plugin, {}).length === 0 &&
      await buildTwice(watched, {}, this.#options).then(() => true, () => false);
    return hasDefaults ? [{}, ...examples] : examples;
  }

  async trial(index: number, parameters: Parameters): Promise<Trial> {
    const plugin = this.#plugins[index];
    const all = { ...standInsFor(plugin), ...parameters }, missing = missingFrom(plugin, all);
    if (missing.length > 0) return { parameters, findings: [askFor(missing)] };
    try {
      const { findings, speed } = await this.#run(plugin, all);
      return { parameters, findings: [...checkSchemas(plugin), ...findings], speed };
    } catch (error) {
      return { parameters, findings: [findingFor(error)] };
    }
  }

  async #run(plugin: Plugin, parameters: Parameters): Promise<Omit<Trial, "parameters">> {
    const { kind } = plugin, { heartbeat } = this.#options, randomness = newRandomness();
    const instrumented = new InstrumentedPlugin(plugin, heartbeat);
    const [first, second] = await buildTwice(instrumented.plugin, parameters, this.#options);
    const findings = await (CHECKS[kind] as Check<unknown>)(second, randomness);
    if (findings.length === 0) findings.push(...checkPictures(first, second));
    // Stale numbers break the statistical rules too, which would only hide the cause.
    const example = instrumented.staleRead;
    if (example) return { findings: [{ rule: RULES.sampler, example }] };
    if (findings.length > 0 || !heartbeat) return { findings };
    const product = instrumented.original(second.product), { sampler, random } = randomness;
    const speed = heartbeat.during("a timed call", () => speedOf(kind, product, sampler, random));
    return { findings, speed };
  }
}
