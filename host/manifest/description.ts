/**
 * A checked scene, as plain data. The first thread fills in what it loads and builds, and then the
 * other threads get a copy, in which the large arrays are shared.
 */
import type {
  Channel,
  EmbeddedAsset,
  EmbeddedFile,
  Kind,
  Picture,
  Triple,
} from "../../core/mod.ts";
import type { Path } from "../base/key_path.ts";

/** Where a value is written. */
export interface Place {
  readonly file: string;
  /** The keys that lead to it within that file. */
  readonly path: Path;
  /** Its line, if a reader knows that. */
  readonly line?: number;
}

/** Finds where the value at a path of the scene's data is written. */
export type Provenance = (path: Path) => Place;

/** One use of a plugin. The `input` of each reference in `params` is what it leads to. */
export interface Node<K extends Kind = Kind> {
  readonly kind: K;
  readonly type: string;
  readonly params: Record<string, unknown>;
  /** The keys that lead to it in the scene's data, with all that is included merged in. */
  readonly origin: Path;
  /** Where it is written, in a scene that is made of several files. */
  readonly place?: Place;
  /** What the manifest calls it, if it is an object. */
  name?: string;
  /** What the plugin's `load` returned. */
  data?: unknown;
  /** The results of its calls to `share`, in order. */
  shared?: unknown[];
  /** The structures built for its calls to `accelerate`, in order. */
  built?: unknown[];
}

/** A shape with its place and material. */
export interface ObjectNode extends Node<"shape"> {
  material?: Node<"material">;
  medium?: Node<"medium">;
  /** The top three rows of its matrix. */
  transform?: readonly number[];
}

/** What a file parameter leads to. */
export interface FileTarget {
  readonly source: string | EmbeddedFile | EmbeddedAsset;
  readonly origin: Path;
}

/** The manifest's `image`. */
export interface ImageSettings extends Omit<Picture, "pixels" | "channels"> {
  readonly samples: number;
  readonly seed: number;
  readonly filter: "box" | "tent" | "gaussian";
  /** The level at which adaptive sampling stops. `samples` is then the most that a pixel takes. */
  readonly noise?: number;
  readonly channels?: readonly Channel[];
}

export interface Description {
  /** The scene's file, for messages. */
  readonly file: string;
  /** The modules of the third-party plugins. */
  readonly modules: readonly string[];
  /** Every node, each after those that it refers to. */
  readonly nodes: Node[];
  readonly objects: readonly ObjectNode[];
  readonly background: Triple;
  /** What fills the space between objects. */
  readonly medium?: Node<"medium">;
  image: ImageSettings;
  /** Undefined until it is known whether the scene needs the default lights. */
  lights?: readonly Node<"light">[];
  /** Undefined if every object has a material. */
  readonly defaultMaterial?: Node<"material">;
  accelerator: Node<"accelerator">;
  camera: Node<"camera">;
  integrator: Node<"integrator">;
  denoiser?: Node<"denoiser">;
  readonly writer?: Node<"writer">;
  /** As in a node, for the scene as a whole. */
  shared?: unknown[];
  built?: unknown[];
}
