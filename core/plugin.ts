import type { Accelerator } from "./accelerator.ts";
import type { Camera } from "./camera.ts";
import type {
  CameraContext,
  Context,
  IntegratorContext,
  LightContext,
  LoadContext,
} from "./context.ts";
import type { Denoiser } from "./denoiser.ts";
import type { Integrator } from "./integrator.ts";
import type { Light } from "./light.ts";
import type { Material, Texture } from "./material.ts";
import type { Medium } from "./medium.ts";
import type { Reader } from "./reader.ts";
import type { Schema } from "./schema.ts";
import type { Shape } from "./shape.ts";
import type { Writer } from "./writer.ts";

/** The version of the contracts in this module. A plugin states the one that it was written for. */
export const API_VERSION = 1;

/** For each kind of plugin, what its `create` makes and what it is given. */
export interface Kinds {
  /** Geometry. */
  shape: { product: Shape; context: Context };
  /** Scattering and emission. */
  material: { product: Material; context: Context };
  /** Colour over a surface. */
  texture: { product: Texture; context: Context };
  /** What absorbs and scatters light between surfaces. */
  medium: { product: Medium; context: Context };
  /** A source of light. */
  light: { product: Light; context: LightContext };
  /** A search structure. */
  accelerator: { product: Accelerator; context: undefined };
  /** Eye rays. */
  camera: { product: Camera; context: CameraContext };
  /** Light transport. */
  integrator: { product: Integrator; context: IntegratorContext };
  /** A filter that takes the noise out of a picture. */
  denoiser: { product: Denoiser; context: undefined };
  /** An input format. */
  reader: { product: Reader; context: undefined };
  /** An output format. */
  writer: { product: Writer; context: undefined };
}

/** The kinds of plugin. */
export type Kind = keyof Kinds;

/** What a module exports by default: one of these, a list, or a function that makes either. */
export interface Plugin<K extends Kind = Kind, Params = Record<string, unknown>, Data = unknown> {
  /** The API version that the plugin was written for. */
  readonly api: 1;
  /** What it makes. */
  readonly kind: K;
  /** What a manifest writes as `type`. */
  readonly name: string;
  /** What it is, for its reference page. The first sentence is its summary. */
  readonly description: string;
  /** A schema for each parameter: the one source of types, checks, defaults and reference page. */
  readonly parameters: { readonly [Key in keyof Params]: Schema<Params[Key]> };
  /** Sets of parameters that work, for the reference page and for `plugin test`. */
  readonly examples?: readonly Record<string, unknown>[];

  /** Slow work such as reading files. It runs once, and every thread gets the plain data it returns. */
  load?(params: Params, context: LoadContext): Data | Promise<Data>;

  /** Makes the product. It runs on every thread, so a product may keep scratch objects of its own. */
  create(params: Params, context: Kinds[K]["context"], data: Data): Kinds[K]["product"];
}

/** Returns its argument, so that the types of `params` and `data` are inferred. */
export function definePlugin<K extends Kind, Params, Data = undefined>(
  plugin: Plugin<K, Params, Data>,
): Plugin<K, Params, Data> {
  return plugin;
}
