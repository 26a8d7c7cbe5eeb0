import type { Channel, Choice } from "../../core/mod.ts";

/** Settings that win over the scene's own. */
export interface Overrides {
  /** A name, or a name with parameters. If the scene names the same one, its parameters stay. */
  readonly accelerator?: string | Choice;
  /** As `accelerator`. */
  readonly integrator?: string | Choice;
  /** As `accelerator`. */
  readonly camera?: string | Choice;
  /** As `accelerator`. True takes the scene's denoiser or the default one, and false takes none. */
  readonly denoiser?: string | Choice | boolean;
  /** What to render beside the colour. */
  readonly channels?: readonly Channel[];
  /** Samples adaptively, until the noise is this share of white. Only `samples` here then caps it. */
  readonly noise?: number;
  /** The name or number of one of a model file's cameras, or `"auto"` to frame the whole model. */
  readonly view?: string;
  /** The name or number of one of a model file's animations. */
  readonly animation?: string;
  /** The name or number of one of a model file's sets of materials. */
  readonly variant?: string;
  /** False shows a bare model or scan as a manifest that lists only that file would, with no studio. */
  readonly studio?: boolean;
  /** The number of the frame, for a scene that moves. By default 0. */
  readonly frame?: number;
  /** Seconds from the start, for a scene that moves. By default 0, or a model's stored pose. */
  readonly time?: number;
  /** Degrees by which the scene turns before the camera, as on a turntable. */
  readonly turn?: number;
  /** Pixels across. */
  readonly width?: number;
  /** Pixels down. */
  readonly height?: number;
  /** Samples a pixel. */
  readonly samples?: number;
  /** Picks the random numbers. */
  readonly seed?: number;
  /** More plugins to load, as a manifest lists them. Paths start from the current folder. */
  readonly plugins?: readonly string[];
}

/** All that a thread needs in order to load a scene. It is plain data. */
export interface SceneRequest {
  /** The scene's file. Other paths are relative to it. */
  readonly file: string;
  /** A manifest's bytes or its data. Without it, the file is for a reader plugin. */
  readonly manifest?: unknown;
  readonly overrides: Overrides;
  /** The extension of the picture to be written, if any. */
  readonly format?: string;
  /** A folder that holds copies of the scene's files, under their absolute paths. */
  readonly mirror?: string;
}
