import { Color, Ray, RayBatch, type SampleBlock } from "../../core/mod.ts";
import { SobolSampler } from "./sampler.ts";

const LARGEST_FLOAT32 = 3.4e38;

/** A pixel's totals: red, green and blue, the opaque samples, and the squares of the three. */
const COVERED = 3, SQUARES = 4, TOTALS = 7;

function each<T>(make: () => T): T[] {
  return Array.from({ length: RayBatch.CAPACITY }, make);
}

/** Some neighbouring pixels: the sample of each that is in hand, and the totals of those before. */
export class PixelBlock implements SampleBlock {
  count = 0;
  readonly rays: readonly Ray[] = each(() => new Ray());
  readonly samplers: readonly SobolSampler[];
  readonly colors: readonly Color[] = each(() => new Color());
  readonly hits = new Uint8Array(RayBatch.CAPACITY);
  /** Where each pixel lies in its region. */
  readonly columns = new Int32Array(RayBatch.CAPACITY);
  readonly rows = new Int32Array(RayBatch.CAPACITY);
  /** Running counts of the samples that hit something, and of those that were NaN or infinite. */
  hitCount = 0;
  invalid = 0;
  readonly #totals = new Float64Array(TOTALS * RayBatch.CAPACITY);
  readonly #transparent: boolean;

  constructor(seed: number, transparent: boolean) {
    this.samplers = each(() => new SobolSampler(seed));
    this.#transparent = transparent;
  }

  /** Becomes the pixels of a rectangle, with no samples. They go in 2 × 2 squares where they can. */
  cover(left: number, top: number, right: number, bottom: number): void {
    let count = 0;
    for (let index = 0; index < RayBatch.CAPACITY; index++) {
      // The Morton order makes any four rays in a row close, which is what SIMD tests them by.
      const column = left + (index & 1 | index >> 1 & 2 | index >> 2 & 4);
      const row = top + (index >> 1 & 1 | index >> 2 & 2 | index >> 3 & 4);
      if (column < right && row < bottom) this.columns[count] = column, this.rows[count++] = row;
    }
    this.count = count;
    this.#totals.fill(0, 0, TOTALS * count);
  }

  /** Adds the samples in hand to the totals. */
  accumulate(): void {
    const totals = this.#totals, { count, colors, hits } = this;
    for (let i = 0, at = 0; i < count; i++, at += TOTALS) {
      if (hits[i] !== 0) this.hitCount++;
      else if (this.#transparent) continue;
      const { r, g, b } = colors[i];
      totals[at + COVERED]++;
      if (Math.abs(r) + Math.abs(g) + Math.abs(b) < LARGEST_FLOAT32) {
        totals[at] += r, totals[at + 1] += g, totals[at + 2] += b;
        totals[at + SQUARES] += r * r, totals[at + SQUARES + 1] += g * g;
        totals[at + SQUARES + 2] += b * b;
      } else this.invalid++;
    }
  }

  /** Writes the means of so many samples into the RGBA of a region that is `width` wide. */
  writeMeans(samples: number, width: number, out: Float32Array): void {
    const totals = this.#totals, share = 1 / samples;
    for (let i = 0, from = 0; i < this.count; i++, from += TOTALS) {
      const at = 4 * (this.rows[i] * width + this.columns[i]);
      out[at] = totals[from] * share, out[at + 1] = totals[from + 1] * share;
      out[at + 2] = totals[from + 2] * share, out[at + 3] = totals[from + COVERED] * share;
    }
  }

  /** Likewise writes the variances of those means. */
  writeVariances(samples: number, width: number, out: Float32Array): void {
    const totals = this.#totals, share = 1 / samples;
    for (let i = 0; i < this.count; i++) {
      for (let channel = 0, from = TOTALS * i; channel < 3; channel++, from++) {
        const mean = totals[from] * share,
          spread = Math.max(totals[from + SQUARES] / samples - mean * mean, 0);
        out[3 * (this.rows[i] * width + this.columns[i]) + channel] = samples === 1
          ? 0
          : Math.min(spread / (samples - 1), LARGEST_FLOAT32);
      }
    }
  }
}
