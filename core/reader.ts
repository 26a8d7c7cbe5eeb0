import type { Asset, SceneAsset } from "./assets.ts";

/** Reads one file format. The plugin's name is the file extension, in lower case. */
export interface Reader {
  /** Parses a file, or throws an `InputError`. The result keeps no view of `file.bytes`. */
  read(file: InputFile): Asset | Promise<Asset>;

  /**
   * For a format that holds more than `read` returns, such as cameras, lights or motion. It is
   * called in place of `read` for a file that is rendered by itself, and may keep `file.bytes`.
   */
  scene?(file: InputFile): ModelScene | Promise<ModelScene>;
}

/** One picture of an animation. A still picture is frame 0. */
export interface Moment {
  /** Its number, from 0. */
  readonly frame: number;
  /** Seconds from the start. */
  readonly time: number;
}

/** What to show of a model. Each index is into a list of `ModelScene`, and is valid. */
export interface Shot {
  /** Seconds into the animation. Undefined for the pose in which the model is stored. */
  readonly time?: number;
  /** The camera. Undefined for a view that frames the whole model. */
  readonly camera?: number;
  /** The animation. Undefined leaves the choice to the reader. */
  readonly animation?: number;
  /** The variant. Undefined for the model's default materials. */
  readonly variant?: number;
}

/** A model file, parsed once, from which any number of pictures can be made. */
export interface ModelScene {
  /** The names of its cameras. The first is the default. */
  readonly cameras?: readonly string[];
  /** The names of its animations. */
  readonly animations?: readonly string[];
  /** The names of its sets of materials. */
  readonly variants?: readonly string[];

  /**
   * The scene of one shot. What its manifest leaves out is as for a bare mesh. It stands in the
   * studio, which is dimmed if it has `lights`. Parts that have not changed should be the same
   * objects in each call.
   */
  shoot(shot: Shot): SceneAsset | Promise<SceneAsset>;
}

/** The content of a file that another file holds or names, such as a model's texture. */
export interface EmbeddedFile {
  /** A name for messages. Its extension picks the reader. */
  readonly name: string;
  /** The content. */
  readonly bytes: Uint8Array;
}

/** What a reader has already made of a part of its file, such as one mesh of a scene. */
export interface EmbeddedAsset {
  /** A name for messages. */
  readonly name: string;
  /** The content. */
  readonly asset: Asset;
}

/** A file as a reader gets it: in memory, and unpacked if its name ended in `.gz`. */
export interface InputFile extends EmbeddedFile {
  /** The content of a text file as bytes: with no byte-order mark, and UTF-16 turned into UTF-8. */
  text(): Uint8Array;
  /** Opens a file that this one names, relative to it. Undefined if there is none. */
  open(path: string): Promise<InputFile | undefined>;
  /** Unpacks a gzip stream within the file, up to the limit on unpacked size. */
  gunzip(bytes: Uint8Array): Promise<Uint8Array>;
  /** Tells the user of something in the file that will not be drawn. */
  warn(message: string, line?: number): void;
}
