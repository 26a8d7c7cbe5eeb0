/** What a picture can hold beside its colour: an arbitrary output variable (AOV). */
export type Channel = keyof Channels;

/** Planes of the picture's size, from the top left, with each pixel's numbers side by side. */
export interface Channels {
  /** The surface's own colour, as linear RGB from 0 to 1. Mirrors and glass give what they show. */
  readonly albedo?: Float32Array;
  /**
   * The mean shading normal of the same surfaces, as world x, y and z. It is shorter than 1 at an
   * edge, and zero where nothing is hit.
   */
  readonly normal?: Float32Array;
  /** One number: the distance from the camera to the nearest hit of any sample, or infinity. */
  readonly depth?: Float32Array;
  /**
   * The variance of the mean red, green and blue, as if the samples were independent. It is 0 for a
   * pixel with one sample.
   */
  readonly variance?: Float32Array;
}

/** A rendered picture. */
export interface Picture {
  /** Pixels across. */
  readonly width: number;
  /** Pixels down. */
  readonly height: number;
  /** Linear red, green and blue, already multiplied by alpha, then alpha; from the top left. */
  readonly pixels: Float32Array;
  /** Whether alpha is meant to be kept. If not, it is 1 everywhere. */
  readonly transparent: boolean;
  /** Stops of brightness to add, for display formats only. */
  readonly exposure: number;
  /** The curve to apply after exposure, for display formats only. */
  readonly tone: "none" | "filmic";
  /** The channels that were asked for. */
  readonly channels?: Channels;
}

/** Writes one file format. The plugin's name is the file extension, in lower case. */
export interface Writer<Band = unknown> {
  /**
   * Encodes rows `top` to `bottom - 1` as plain data. Bands are encoded on all threads at once, and
   * the rows below may not be rendered yet.
   */
  band?(picture: Picture, top: number, bottom: number): Band | Promise<Band>;
  /** The whole file. `bands` holds the results of `band` from the top, if there is that method. */
  encode(picture: Picture, bands: readonly Band[]): Uint8Array | Promise<Uint8Array>;
  /**
   * Makes the format an animated one: the bytes that one frame adds to the end of the file. The first
   * frame's include the header, and the last one's the trailer.
   */
  frame?(picture: Picture, place: FramePlace): Uint8Array | Promise<Uint8Array>;
}

/** A frame's place in an animation. */
export interface FramePlace {
  /** From 0. */
  readonly index: number;
  /** How many frames there are. */
  readonly count: number;
  /** Frames a second. */
  readonly rate: number;
}
