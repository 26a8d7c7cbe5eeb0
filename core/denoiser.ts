import type { Channels, Picture } from "./writer.ts";

/** A picture with every channel, to guide a denoiser. */
export interface NoisyPicture extends Picture {
  /** The feature buffers and the variance. */
  readonly channels: Required<Channels>;
}

/** Takes the Monte Carlo noise out of a picture. It works in bands, on all threads at once. */
export interface Denoiser {
  /** The height of a band; 64 by default. With `Infinity`, one thread gets the whole picture. */
  readonly rows?: number;
  /**
   * Writes rows `top` to `bottom - 1` of the clean picture to the same rows of `out`, which is laid
   * out as `picture.pixels` is, alpha included. It may read any row of the picture, and change none.
   */
  denoise(
    picture: NoisyPicture,
    top: number,
    bottom: number,
    out: Float32Array,
  ): void | Promise<void>;
}
