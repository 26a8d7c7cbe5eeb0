import type { Picture } from "./writer.ts";

/** Takes the Monte Carlo noise out of a picture. */
export interface Denoiser {
  /** Writes rows `top` to `bottom - 1` of the clean picture to the same rows of `out`, as RGBA. */
  denoise(picture: Picture, top: number, bottom: number, out: Float32Array): void | Promise<void>;
}
