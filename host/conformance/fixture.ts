/** Puts a plugin in a small scene, by the same road as any manifest takes. */
import { definePlugin, type Kind, type Plugin } from "../../core/mod.ts";
import { Loader } from "../load/loader.ts";
import { DEFAULT_TYPES } from "../manifest/defaults.ts";
import type { Description } from "../manifest/description.ts";
import { mapOf, validate } from "../manifest/validate.ts";
import { referenceOf } from "../registry/describe.ts";
import { buildScene, type BuiltScene } from "../scene/build.ts";
import { SceneBuilder } from "../scene/scene_builder.ts";
import { spheres } from "./accelerator_shapes.ts";

export type Parameters = Record<string, unknown>;

/** A plugin's product, and the scene that it is part of. */
export interface Fixture<Product = unknown> {
  readonly product: Product;
  readonly scene: BuiltScene;
}

/** What a plugin's parameters may refer to. */
export interface Setting {
  /** The file that paths start from. By default, they start from the current folder. */
  readonly file?: string;
  /** Third-party plugins besides the one under test. */
  readonly others?: readonly Plugin[];
}

const NAME = "stand-in";
const BALL = { type: NAME };

/** What a plugin gets where it needs something else: a unit ball, and a picture of four pixels. */
const STAND_INS = [
  definePlugin({
    api: 1,
    kind: "shape",
    name: NAME,
    description: "A unit ball.",
    parameters: {},
    create: () => ({
      ...spheres([[0, 0, 0]], 1),
      surface: (_ray, _hit, out) => void out.normal.copy(out.point).normalize(),
    }),
  }),
  definePlugin({
    api: 1,
    kind: "reader",
    name: NAME,
    description: "A picture of four pixels.",
    parameters: {},
    create: () => ({
      read: ({ bytes }) => ({ kind: "image", width: 2, height: 2, pixels: bytes.slice() }),
    }),
  }),
] as Plugin[];

/** Values for the required parameters that an example cannot give, as they lie outside it. */
export function standInsFor({ kind, parameters }: Plugin): Parameters {
  const picture = {
    name: `picture.${NAME}`,
    bytes: Uint8Array.from({ length: 12 }, (_, i) => 20 * i),
  };
  const values: Parameters = { definition: NAME, file: kind === "texture" ? picture : undefined };
  return Object.fromEntries(
    Object.entries(parameters).map(([key, type]) => [key, values[referenceOf(type) ?? ""]])
      .filter(([, value]) => value),
  );
}

/** Where each kind goes in a manifest. */
function placeOf(kind: Kind, choice: Parameters): Parameters {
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

/**
 * Builds the scene as the first thread would, and again as any other would, from a copy of what the
 * first has loaded.
 */
export async function buildTwice(
  plugin: Plugin,
  parameters: Parameters,
  { file = "./parameters", others = [] }: Setting,
): Promise<[Fixture, Fixture]> {
  const { kind, name } = plugin;
  const named = Object.keys(parameters)
    .filter((key) => referenceOf(plugin.parameters[key]) === "definition");
  const manifest = {
    image: { width: 16, height: 16, samples: 1 },
    definitions: Object.fromEntries(named.map((key) => [parameters[key], BALL])),
    objects: [BALL],
    ...placeOf(kind, { ...parameters, type: name }),
  };
  const format = kind === "writer" ? name : undefined;
  const loader = new Loader({ file, manifest, overrides: {}, format });
  for (const known of [plugin, ...others, ...STAND_INS]) loader.registry.add(known);

  const build = async (description: Description): Promise<Fixture> => {
    let product: unknown;
    // Parts are made before the whole, so the last product is the outermost.
    const builder = new SceneBuilder(description, loader.registry, (made, node) => {
      if (node.kind === kind && node.type === name) product = made;
      return made;
    });
    const scene = await buildScene(description, builder, () => loader.defaultLights());
    if (description.writer) builder.create(description.writer, undefined);
    if (kind === "reader") {
      const params = validate(mapOf(plugin.parameters), parameters, { name, origin: [] });
      builder.create({ kind, type: name, params, origin: [] }, undefined);
    }
    return { product, scene };
  };
  const first = await build(await loader.load());
  return [first, await build(structuredClone(first.scene.description))];
}
