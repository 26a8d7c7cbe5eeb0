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
}
