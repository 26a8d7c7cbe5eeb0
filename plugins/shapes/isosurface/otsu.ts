import type { Samples } from "../../../core/mod.ts";

const BINS = 256;

/**
 * The level that best parts the samples into two classes: the one with the greatest variance
 * between them (Otsu, 1979). `most` is the greatest sample, and those below `least` are left out.
 */
export function otsuLevel(samples: Samples, least: number, most: number): number {
  // Whole numbers get bins of whole width, so that the level falls between two of them.
  const whole = !(samples instanceof Float32Array || samples instanceof Float64Array);
  const width = whole ? Math.ceil((most - least + 1) / BINS) : (most - least) / BINS;
  const counts = new Float64Array(BINS);
  for (let at = 0; at < samples.length; at++) {
    if (samples[at] >= least) counts[Math.min((samples[at] - least) / width | 0, BINS - 1)]++;
  }
  return least + bestSplit(counts) * width - (whole ? 0.5 : 0);
}

/** The number of bins in the lower class. Across a gap in the histogram, it takes the middle. */
function bestSplit(counts: Float64Array): number {
  const total = counts.reduce((sum, count) => sum + count);
  const mean = counts.reduce((sum, count, bin) => sum + count * bin, 0) / total;
  let below = 0, excess = 0, best = 0, first = 1, last = 1;
  for (let split = 1; split < BINS; split++) {
    below += counts[split - 1];
    excess += counts[split - 1] * (split - 1 - mean);
    if (below === total) break;
    const variance = excess * excess / (below * (total - below));
    if (variance > best) best = variance, first = split;
    if (variance === best) last = split;
  }
  return (first + last) >> 1;
}
