/**
 * A checked scene, as plain data. The first thread fills in what it loads and builds, and then the
 * other threads get a copy, in which the large arrays are shared.
 */
import type { EmbeddedAsset, EmbeddedFile, Kind, Picture, Triple } from "../../core/mod.ts";
import type { Path } from "../base/key_path.ts";

/** One use of a plugin. The `input` of each reference in `params` is what it leads to. */
export interface Node<K extends Kind = Kind> {
  readonly kind: K;
  readonly type: string;
  readonly params: Record<string, unknown>;
  readonly origin: Path;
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
export interface ImageSettings extends Omit<Picture, "pixels"> {
  readonly samples: number;
  readonly seed: number;
  readonly filter: "box" | "tent" | "gaussian";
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
  readonly writer?: Node<"writer">;
  /** As in a node, for the scene as a whole. */
  shared?: unknown[];
  built?: unknown[];
}
