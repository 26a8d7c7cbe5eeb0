import { definePlugin, type NoisyPicture, schema } from "../../../core/mod.ts";
import { Guides } from "./guides.ts";
import { boxBlur, type Estimate, type Level, nlMeans, reachOf } from "./nl_means.ts";

/** The strides share no factor, which would leave a grid in the picture. */
const LEVELS: readonly Level[] = [
  { radius: 3, stride: 1, tolerance: 1.2, clean: 0.005 },
  { radius: 2, stride: 3, tolerance: 1, clean: 0.001 },
  { radius: 2, stride: 7, tolerance: 0.7, clean: 0.001 },
];

/** Added to the albedo before the colour is divided by it, because black surfaces still shine. */
const LEAST_ALBEDO = 0.025;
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

/** The colour over the albedo. That is mostly lighting, which can be smoothed while textures stay. */
function demodulate({ width, pixels, channels }: NoisyPicture): Estimate {
  const mean = new Float32Array(channels.albedo.length), variance = new Float32Array(mean.length);
  for (let i = 0; i < mean.length; i++) {
    const factor = 1 / (channels.albedo[i] + LEAST_ALBEDO);
    mean[i] = Math.min(Math.max(pixels[i + (i / 3 | 0)] * factor, -1e38), 1e38);
    variance[i] = Math.min(channels.variance[i] * factor * factor, 1e38);
  }
  return { width, mean, variance };
}

/** One sample a pixel has no variance of its own, so that among its 3 × 3 neighbours stands in. */
function borrowVariance({ width, mean, variance }: Estimate): void {
  const blurred = (values: Float32Array): Float32Array =>
    boxBlur(values, width, new Float32Array(values.length));
  for (let c = 0; c < 3; c++) {
    const values = mean.filter((_, i) => i % 3 === c).map((value) =>
      Math.min(Math.abs(value), 1e18)
    );
    const means = blurred(values), squares = blurred(values.map((value) => value * value));
    means.forEach((value, p) => variance[3 * p + c] = Math.max(0, squares[p] - value * value));
  }
}

function denoise(
  picture: NoisyPicture,
  top: number,
  bottom: number,
  out: Float32Array,
  strength: number,
): void {
  const { width, height, pixels, channels: { albedo } } = picture;
  let margin = LEVELS.reduce((sum, level) => sum + reachOf(level), 1);
  const rows = (): [
    number,
    number,
  ] => [Math.max(0, top - margin), Math.min(height, bottom + margin)];
  let estimate = demodulate(crop(picture, ...rows()));
  if (!picture.channels.variance.some((value) => value > 0)) borrowVariance(estimate);

  for (const level of LEVELS) {
    const tuned = {
      ...level,
      tolerance: level.tolerance * strength,
      clean: level.clean / strength ** 2,
    };
    const [first] = rows(), guides = new Guides(crop(picture, ...rows()));
    const { mean, variance } = nlMeans(estimate, guides, tuned);
    // Rows near the cut lacked neighbours, and are dropped.
    margin -= reachOf(level);
    const [start, end] = rows().map((row) => 3 * width * (row - first));
    estimate = { width, mean: mean.subarray(start, end), variance: variance.subarray(start, end) };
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
  },
  examples: [{}, { strength: 2 }],
  create: ({ strength }) => ({
    rows: ROWS,
    denoise: (picture, top, bottom, out) => denoise(picture, top, bottom, out, strength),
  }),
});
