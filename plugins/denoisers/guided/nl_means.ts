/**
 * One pass of joint non-local means. Colours are compared in 3 × 3 patches, in units of their
 * variance and less what that alone explains (Rousselle, Knaus and Zwicker, 2012). The taps have
 * gaps, as in an à-trous wavelet, so that a few passes reach far.
 */
import { boxBlur, type Estimate, relativeVariance } from "./estimate.ts";
import type { Guides } from "./guides.ts";

export interface Level {
  /** In taps. */
  readonly radius: number;
  /** The pixels from one tap to the next. */
  readonly stride: number;
  /** How many standard deviations apart two colours may be, and still be mixed. */
  readonly tolerance: number;
  /** A pixel with this relative variance takes half as much from the others, and one with none nothing. */
  readonly clean: number;
  /** Times the sparsity, a further relative variance to allow. A patch that no light reached shows none. */
  readonly leeway: number;
}

/** A relative variance that all colours are allowed, for samples that chanced to agree. */
const SLACK = 0.0005;
/** The share of a pixel's own distance that counts if its patch's is less. It saves small highlights. */
const CENTRE = 0.3;
/** Features count for less where light is sparse, or a pixel with rare ones would keep its noise. */
const LOOSENING = 10;
/** A pixel with this share of a level's `clean` is left alone, which makes a plain backdrop cheap. */
const NEGLIGIBLE = 0.02;
/**
 * A firefly or a glint has so much variance that it matches any pixel, and would spread far. So a
 * pixel takes ever less from one whose error is over this many times its own value plus white.
 * Wider passes are stricter, because their gaps would show as a grid of dots.
 */
const OUTLIER = 1.2;
/** The Gaussian's exponent at the kernel's rim. */
const FALLOFF = 2;
/** Variance is carried on as if pixels were independent. After a pass they are not, so it is raised. */
const CORRELATION = 2;

/** The pixels around one that a pass reads. */
export function reachOf({ radius, stride }: Level): number {
  return radius * stride + 1;
}

class Pass {
  readonly #input: Estimate;
  readonly #guides: Guides;
  readonly #level: Level;
  /** The sums of weights, of weighted means, and of variances by squared weights. */
  readonly #weights: Float32Array;
  readonly #means: Float64Array;
  readonly #variances: Float64Array;
  /** From 0 to 1, how much each pixel takes from others; and the same, blurred over its patch. */
  readonly #need: Float32Array;
  readonly #patchNeed: Float32Array;
  /** Each pixel's mean variance, and the most that it accepts in full from another. */
  readonly #spread: Float32Array;
  readonly #accepted: Float32Array;
  /** Each pixel's distances from the tap in hand: by its colour, its patch and its features. */
  readonly #byColor: Float32Array;
  readonly #byPatch: Float32Array;
  readonly #byFeatures: Float32Array;

  constructor(input: Estimate, guides: Guides, level: Level) {
    const { width, mean, variance } = input, size = mean.length / 3;
    this.#input = input;
    this.#guides = guides;
    this.#level = level;
    this.#weights = new Float32Array(size).fill(1);
    this.#means = new Float64Array(mean);
    this.#variances = new Float64Array(variance);
    this.#byColor = new Float32Array(size);
    this.#byPatch = new Float32Array(size);
    this.#byFeatures = new Float32Array(size);
    this.#need = boxBlur(relativeVariance(mean, variance), width)
      .map((noise) => noise < NEGLIGIBLE * level.clean ? 0 : noise / (noise + level.clean));
    this.#spread = new Float32Array(size);
    this.#accepted = new Float32Array(size);
    for (let p = 0, at = 0; p < size; p++, at += 3) {
      const value = Math.abs(mean[at] + mean[at + 1] + mean[at + 2]) / 3;
      this.#spread[p] = variance[at] / 3 + variance[at + 1] / 3 + variance[at + 2] / 3;
      this.#accepted[p] = (OUTLIER / level.stride * (value + input.white)) ** 2;
    }
    this.#patchNeed = boxBlur(this.#need, width);
  }

  /** Mixes each pixel with that at (dx, dy) from it. The two share a weight, so this serves both. */
  tap(dx: number, dy: number, falloff: number): void {
    const { width } = this.#input, offset = dy * width + dx;
    const left = Math.max(0, -dx),
      right = Math.min(width, width - dx),
      end = this.#weights.length - dy * width;
    this.#byColor.fill(0);
    for (let row = 0; row < end; row += width) this.#compare(row + left, row + right, offset);
    boxBlur(this.#byColor, width, this.#byPatch);
    for (let row = 0; row < end; row += width) {
      this.#guides.measure(row + left, row + right, offset, dx, dy, this.#need, this.#byFeatures);
      this.#mix(row + left, row + right, offset, falloff);
    }
  }

  result(): Estimate {
    const { length } = this.#means,
      mean = new Float32Array(length),
      variance = new Float32Array(length);
    for (let i = 0; i < length; i++) {
      const share = 1 / this.#weights[i / 3 | 0];
      mean[i] = this.#means[i] * share;
      variance[i] = Math.min(this.#variances[i] * share * share * CORRELATION, 1e38);
    }
    return { ...this.#input, mean, variance };
  }

  #compare(start: number, end: number, offset: number): void {
    const { mean, variance, sparsity } = this.#input, { leeway } = this.#level, out = this.#byColor;
    const need = this.#patchNeed, scale = 1 / (3 * this.#level.tolerance ** 2);
    for (let p = start; p < end; p++) {
      if (need[p] + need[p + offset] === 0) continue;
      const slack = SLACK + leeway * Math.min(sparsity[p], sparsity[p + offset]);
      let distance = 0;
      for (let a = 3 * p, b = a + 3 * offset; a < 3 * p + 3; a++, b++) {
        const gap = mean[a] - mean[b], sum = mean[a] + mean[b], noise = variance[a] + variance[b];
        distance += (gap * gap - noise) / (noise + slack * sum * sum + 1e-30);
      }
      out[p] = distance * scale;
    }
  }

  #mix(start: number, end: number, offset: number, falloff: number): void {
    const { mean, variance, sparsity } = this.#input, need = this.#need;
    const byColor = this.#byColor, byPatch = this.#byPatch, byFeatures = this.#byFeatures;
    const spread = this.#spread, accepted = this.#accepted;
    const weights = this.#weights, means = this.#means, variances = this.#variances;
    for (let p = start, q = start + offset; p < end; p++, q++) {
      if (need[p] + need[q] === 0) continue;
      const distance = falloff + Math.max(0, byPatch[p], CENTRE * byColor[p]) +
        byFeatures[p] / (1 + LOOSENING * (sparsity[p] + sparsity[q]));
      if (!(distance < 8)) continue;
      let weight = 1 - distance / 8; // Its eighth power is near enough to exp(-distance).
      weight *= weight, weight *= weight, weight *= weight;
      let toP = weight * need[p], toQ = weight * need[q];
      if (spread[q] > accepted[p]) toP *= accepted[p] / spread[q];
      if (spread[p] > accepted[q]) toQ *= accepted[q] / spread[p];
      weights[p] += toP, weights[q] += toQ;
      for (let a = 3 * p, b = 3 * q; a < 3 * p + 3; a++, b++) {
        means[a] += toP * mean[b], variances[a] += toP * toP * variance[b];
        means[b] += toQ * mean[a], variances[b] += toQ * toQ * variance[a];
      }
    }
  }
}

/** The filtered estimate, with the variance that is left in it. */
export function nlMeans(input: Estimate, guides: Guides, level: Level): Estimate {
  const pass = new Pass(input, guides, level), { radius, stride } = level;
  for (let y = 0; y <= radius; y++) {
    for (let x = y > 0 ? -radius : 1; x <= radius; x++) {
      const square = x * x + y * y;
      if (square <= radius * (radius + 1)) {
        pass.tap(x * stride, y * stride, FALLOFF * square / radius ** 2);
      }
    }
  }
  return pass.result();
}
