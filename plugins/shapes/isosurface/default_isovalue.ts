/** The isovalue for a volume whose manifest gives none. */
import type { Samples, VolumeAsset } from "../../../core/mod.ts";
import { otsuLevel } from "./otsu.ts";

/** Air is −1000 Hounsfield units, so nothing that a CT measures lies below this. */
const BELOW_AIR = -1100;

/** About this many rows are read to tell labels from measurements. */
const ROWS = 2048;

/** With no more values than this, steps of 1 between neighbours do not suggest a smooth field. */
const FEW_LABELS = 16;

/** The least sample above `floor`, or Infinity. */
function nextAbove(samples: Samples, floor: number): number {
  let next = Infinity;
  for (let at = 0; at < samples.length; at++) {
    if (samples[at] > floor && samples[at] < next) next = samples[at];
  }
  return next;
}

/** Whether a value fills the corners of the first, middle and last slice, but not their sides. */
function fillsCorners({ samples, size: [nx, ny, nz] }: VolumeAsset, value: number): boolean {
  return [0, nz >> 1, nz - 1].every((k) => {
    const isAt = ([x, y]: number[]): boolean =>
      samples[Math.round(x * (nx - 1)) + nx * (Math.round(y * (ny - 1)) + ny * k)] === value;
    return [[0, 0], [0, 1], [1, 0], [1, 1]].every(isAt) &&
      ![[0.03, 0.5], [0.97, 0.5], [0.5, 0.03], [0.5, 0.97]].some(isAt);
  });
}

/**
 * Whether the samples are labels: whole numbers, most of which come in runs. A smooth field that
 * was rounded has runs too, but many values, and steps of 1 between them.
 */
function holdsLabels({ samples, size: [nx, ny, nz] }: VolumeAsset): boolean {
  /** For each value, the samples that are in a run less those that are alone. */
  const surplus = new Map<number, number>();
  let steps = 0, jumps = 0;
  for (let row = 0; row < ny * nz; row += Math.floor(ny * nz / ROWS) | 1) {
    for (let start = row * nx, end = start + nx, at = start; start < end; start = at) {
      const value = samples[start];
      if (!Number.isInteger(value)) return false;
      while (at < end && samples[at] === value) at++;
      surplus.set(value, (surplus.get(value) ?? 0) + (at - start > 1 ? at - start : -1));
      if (at < end) steps++, jumps += +(Math.abs(samples[at] - value) > 1);
    }
  }
  const inRuns = [...surplus.values()].filter((count) => count > 0).length;
  return inRuns >= 0.75 * surplus.size && (surplus.size <= FEW_LABELS || jumps > steps / 2);
}

/**
 * A stored value that parts the subject from the background, and how it was found. `least` and
 * `most` are the extreme samples, and differ.
 */
export function defaultLevel(
  volume: VolumeAsset,
  least: number,
  most: number,
): { level: number; padding?: number; labels: boolean } {
  const { samples, slope, intercept } = volume;
  let next = nextAbove(samples, least), padding: number | undefined;
  // A CT pads its round field of view with one value, far below those that it measures.
  const standsApart = next < most && next - least > (most - next) / 16;
  if (standsApart && (slope * least + intercept < BELOW_AIR || fillsCorners(volume, least))) {
    [padding, least, next] = [least, next, nextAbove(samples, next)];
  }
  const labels = next < most && holdsLabels(volume);
  return { level: labels ? (least + next) / 2 : otsuLevel(samples, least, most), padding, labels };
}
