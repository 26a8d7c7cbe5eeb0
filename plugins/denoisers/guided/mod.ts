import { definePlugin, type Denoiser, type NoisyPicture, schema } from "../../../core/mod.ts";
import { demodulate, LEAST_ALBEDO, REACH } from "./estimate.ts";
import { Guides } from "./guides.ts";
import { type Level, nlMeans, reachOf } from "./nl_means.ts";

/** The strides share no factor, which would leave a grid in the picture. */
const LEVELS: readonly Level[] = [
  { radius: 3, stride: 1, tolerance: 1.1, clean: 0.005, leeway: 0 },
  { radius: 2, stride: 3, tolerance: 1, clean: 0.0005, leeway: 0.2 },
  { radius: 2, stride: 7, tolerance: 0.7, clean: 0.0005, leeway: 0.2 },
];

/** High enough for the rows that two bands both read to be a small part. */
const ROWS = 128;

function crop(picture: NoisyPicture, top: number, bottom: number): NoisyPicture {
  const rows = (plane: Float32Array): Float32Array =>
    plane.subarray(plane.length / picture.height * top, plane.length / picture.height * bottom);
  const { albedo, normal, depth, variance } = picture.channels;
  return {
    ...picture,
    height: bottom - top,
    pixels: rows(picture.pixels),
    channels: {
      albedo: rows(albedo),
      normal: rows(normal),
      depth: rows(depth),
      variance: rows(variance),
    },
  };
}

function denoise(
  picture: NoisyPicture,
  top: number,
  bottom: number,
  out: Float32Array,
  levels: readonly Level[],
): void {
  const { width, height, pixels, channels: { albedo } } = picture;
  let margin = levels.reduce((sum, level) => sum + reachOf(level), REACH);
  const rows = (): [
    number,
    number,
  ] => [Math.max(0, top - margin), Math.min(height, bottom + margin)];
  const hasVariance = picture.channels.variance.some((value) => value > 0);
  let estimate = demodulate(crop(picture, ...rows()), hasVariance);

  for (const level of levels) {
    const [first] = rows(), guides = new Guides(crop(picture, ...rows()));
    const { mean, variance, sparsity } = nlMeans(estimate, guides, level);
    // Rows near the cut lacked neighbours, and are dropped.
    margin -= reachOf(level);
    const [start, end] = rows().map((row) => width * (row - first));
    estimate = {
      ...estimate,
      mean: mean.subarray(3 * start, 3 * end),
      variance: variance.subarray(3 * start, 3 * end),
      sparsity: sparsity.subarray(start, end),
    };
  }

  const { mean } = estimate, skipped = 3 * width * rows()[0];
  for (let p = width * top; p < width * bottom; p++) {
    for (let c = 0, i = 3 * p; c < 3; c++, i++) {
      out[4 * p + c] = mean[i - skipped] * (albedo[i] + LEAST_ALBEDO);
    }
    out[4 * p + 3] = pixels[4 * p + 3];
  }
}

export default definePlugin({
  api: 1,
  kind: "denoiser",
  name: "guided",
  description: "Non-local means at three scales, led by albedo, normals, depth and variance. It " +
    "keeps edges, textures and what mirrors show, and does less as a picture converges.",
  parameters: {
    strength: schema.optional(
      schema.between(0.1, 10),
      "Higher is smoother; lower keeps more detail, and more noise.",
      1,
    ),
    scales: schema.optional(
      schema.integer(1, LEVELS.length),
      "Fewer are quicker, and leave more blotches where noise is heavy.",
      LEVELS.length,
    ),
  },
  examples: [{}, { strength: 2, scales: 2 }],
  create({ strength, scales }): Denoiser {
    const levels = LEVELS.slice(0, scales).map((level) => ({
      ...level,
      tolerance: level.tolerance * strength,
      clean: level.clean / strength ** 2,
    }));
    return {
      rows: ROWS,
      denoise: (picture, top, bottom, out) => denoise(picture, top, bottom, out, levels),
    };
  },
});
