/** Puts a plugin in a small scene, by the same road as any manifest takes. */
import type { Kind, Plugin } from "../../core/mod.ts";
import { Loader } from "../load/loader.ts";
import { pathFrom } from "../manifest/checker.ts";
import { DEFAULT_TYPES } from "../manifest/defaults.ts";
import type { Description } from "../manifest/description.ts";
import { mapOf, validate } from "../manifest/validate.ts";
import { referenceOf } from "../registry/describe.ts";
import { type TaskResult, TileGrid } from "../render/tile_grid.ts";
import { TileRenderer } from "../render/tile_renderer.ts";
import { buildScene, type BuiltScene } from "../scene/build.ts";
import { SceneBuilder } from "../scene/scene_builder.ts";
import { STAND_IN, STAND_INS, standInFile } from "./stand_ins.ts";

export type Parameters = Record<string, unknown>;

/** A plugin's product, and the scene that it is part of. */
export interface Fixture<Product = unknown> {
  readonly product: Product;
  readonly scene: BuiltScene;
  readonly parameters: Parameters;
  /** For a reader, the path of a good file. */
  readonly sampleFile?: string;
  /** The plugin in another scene, which has these keys in its manifest. */
  rebuild(keys: Parameters): Promise<Fixture<Product>>;
}

/** What a plugin's parameters may refer to. */
export interface Setting {
  /** The file that paths start from. By default, they start from the current folder. */
  readonly file?: string;
  /** Third-party plugins besides the one under test. */
  readonly others?: readonly Plugin[];
}

const BALL = { type: STAND_IN };

/** Values for the required parameters that an example cannot give, as they lie outside it. */
export function standInsFor({ kind, parameters }: Plugin): Parameters {
  const files: Parameters = { texture: standInFile("image"), medium: standInFile("volume") };
  const values: Parameters = { definition: STAND_IN, file: files[kind] };
  return Object.fromEntries(
    Object.entries(parameters).map(([key, type]) => [key, values[referenceOf(type) ?? ""]])
      .filter(([, value]) => value),
  );
}

/** Where each kind goes in a manifest. */
function keysFor(kind: Kind, choice: Parameters): Parameters {
  const { type, ...parameters } = choice;
  const places: Partial<Record<Kind, Parameters>> = {
    shape: { objects: [choice] },
    material: { objects: [{ ...BALL, material: choice }] },
    texture: { objects: [{ ...BALL, material: { type: DEFAULT_TYPES.material, color: choice } }] },
    light: { lights: [choice] },
    writer: { writers: { [String(type)]: parameters } },
    reader: {},
  };
  return places[kind] ?? { [kind]: choice };
}

/** Makes the fixtures of one plugin with one set of parameters. */
class FixtureBuilder {
  readonly #plugin: Plugin;
  readonly #parameters: Parameters;
  readonly #setting: Required<Setting>;
  readonly #sampleFile: string | undefined;

  constructor(plugin: Plugin, parameters: Parameters, setting: Setting) {
    const { file = "./parameters", others = [] } = setting, { file: sample, ...rest } = parameters;
    const hasSample = plugin.kind === "reader" && typeof sample === "string" &&
      !("file" in plugin.parameters);
    this.#plugin = plugin;
    this.#parameters = hasSample ? rest : parameters;
    this.#setting = { file, others };
    this.#sampleFile = hasSample ? pathFrom(file, sample) : undefined;
  }

  loader(keys: Parameters): Loader {
    const plugin = this.#plugin, parameters = this.#parameters, { kind, name } = plugin;
    const { file, others } = this.#setting;
    const named = Object.keys(parameters)
      .filter((key) => referenceOf(plugin.parameters[key]) === "definition");
    const manifest = {
      image: { width: 16, height: 16, samples: 1 },
      definitions: Object.fromEntries(named.map((key) => [parameters[key], BALL])),
      objects: [BALL],
      ...keysFor(kind, { ...parameters, type: name }),
      ...keys,
    };
    const format = kind === "writer" ? name : undefined;
    const loader = new Loader({ file, manifest, overrides: {}, format });
    for (const known of [plugin, ...others, ...STAND_INS]) loader.registry.add(known);
    return loader;
  }

  async build(loader: Loader, description: Description): Promise<Fixture> {
    const { kind, name } = this.#plugin;
    let product: unknown;
    // Parts are made before the whole, so the last product is the outermost.
    const builder = new SceneBuilder(description, loader.registry, (made, node) => {
      if (node.kind === kind && node.type === name) product = made;
      return made;
    });
    const scene = await buildScene(description, builder, () => loader.defaultLights());
    if (kind === "writer" || kind === "denoiser") builder.create(description[kind]!, undefined);
    if (kind === "medium") {
      builder.create(description.medium!, builder.context(description.medium!));
    }
    if (kind === "reader") {
      const params = validate(mapOf(this.#plugin.parameters), this.#parameters, {
        name,
        origin: [],
      });
      builder.create({ kind, type: name, params, origin: [] }, undefined);
    }
    const rebuild = async (keys: Parameters): Promise<Fixture> => {
      const other = this.loader(keys);
      return await this.build(other, await other.load());
    };
    return { product, scene, parameters: this.#parameters, sampleFile: this.#sampleFile, rebuild };
  }
}

/**
 * Builds the scene as the first thread would, and again as any other would, from a copy of what the
 * first has loaded.
 */
export async function buildTwice(
  plugin: Plugin,
  parameters: Parameters,
  setting: Setting,
): Promise<[Fixture, Fixture]> {
  const builder = new FixtureBuilder(plugin, parameters, setting), loader = builder.loader({});
  const first = await builder.build(loader, await loader.load());
  return [first, await builder.build(loader, structuredClone(first.scene.description))];
}

/** The first pass of a fixture's picture, which is one tile. */
export function renderFixture({ scene }: Fixture): TaskResult {
  return new TileRenderer(scene).render(new TileGrid(scene.description.image).task(0, 0));
}
