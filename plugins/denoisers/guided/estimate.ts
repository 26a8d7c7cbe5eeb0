/** What the filter works on: the lighting, and how uncertain it is. */
import type { NoisyPicture } from "../../../core/mod.ts";

/** Added to the albedo before the colour is divided by it, because black surfaces still shine. */
export const LEAST_ALBEDO = 0.025;
const SPARSITY_BLURS = 4;
/** The pixels around one that `demodulate` reads. */
export const REACH = SPARSITY_BLURS + 1;

export interface Estimate {
  readonly width: number;
  /** The value that a display shows as white. */
  readonly white: number;
  /** RGB. */
  readonly mean: Float32Array;
  /** That of each number in `mean`. */
  readonly variance: Float32Array;
  /**
   * For each pixel, from 0 to 1. It nears 1 where all pixels around have their light from a single
   * sample, so that variances cannot be trusted, and stays near 0 along a mere edge.
   */
  readonly sparsity: Float32Array;
}

/** The mean of each 3 × 3 square. The edges are repeated. */
export function boxBlur(
  values: Float32Array,
  width: number,
  out: Float32Array = new Float32Array(values.length),
): Float32Array {
  for (let row = 0; row < values.length; row += width) {
    const above = Math.max(row - width, 0), below = Math.min(row + width, values.length - width);
    let here = values[above] + values[row] + values[below], left = here;
    for (let x = 0; x < width; x++) {
      const next = Math.min(x + 1, width - 1);
      const right = values[above + next] + values[row + next] + values[below + next];
      out[row + x] = (left + here + right) * (1 / 9);
      left = here, here = right;
    }
  }
  return out;
}

/** Each pixel's variance over its squared mean, up to 1. */
export function relativeVariance(mean: Float32Array, variance: Float32Array): Float32Array {
  const out = new Float32Array(mean.length / 3);
  for (let p = 0, at = 0; p < out.length; p++, at += 3) {
    const square = mean[at] ** 2 + mean[at + 1] ** 2 + mean[at + 2] ** 2;
    out[p] = Math.min((variance[at] + variance[at + 1] + variance[at + 2]) / (square + 1e-60), 1);
  }
  return out;
}

/** One sample a pixel has no variance of its own, so that among its 3 × 3 neighbours stands in. */
function borrowVariance(mean: Float32Array, width: number, out: Float32Array): void {
  for (let c = 0; c < 3; c++) {
    const values = new Float32Array(mean.length / 3).map((_, p) =>
      Math.min(Math.abs(mean[3 * p + c]), 1e18)
    );
    const means = boxBlur(values, width), squares = boxBlur(values.map((x) => x * x), width);
    means.forEach((value, p) => out[3 * p + c] = Math.max(0, squares[p] - value * value));
  }
}

/** The colour over the albedo. That is mostly lighting, which can be smoothed while textures stay. */
export function demodulate(
  { width, pixels, exposure, channels }: NoisyPicture,
  hasVariance: boolean,
): Estimate {
  const mean = new Float32Array(channels.albedo.length), variance = new Float32Array(mean.length);
  for (let i = 0; i < mean.length; i++) {
    const factor = 1 / (channels.albedo[i] + LEAST_ALBEDO);
    mean[i] = Math.min(Math.max(pixels[i + (i / 3 | 0)] * factor, -1e38), 1e38);
    variance[i] = Math.min(channels.variance[i] * factor * factor, 1e38);
  }
  if (!hasVariance) borrowVariance(mean, width, variance);
  let errors: Float32Array = relativeVariance(mean, variance).map(Math.sqrt);
  for (let blurs = 0; blurs < SPARSITY_BLURS; blurs++) errors = boxBlur(errors, width);
  return {
    width,
    white: 2 ** -exposure,
    mean,
    variance,
    sparsity: errors.map((error) => (error * error) ** 2),
  };
}
