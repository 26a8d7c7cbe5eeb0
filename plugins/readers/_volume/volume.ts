import { InputError, type InputFile, type Triple, type VolumeAsset } from "../../../core/mod.ts";
import { formatCount } from "../../../kit/parsing.ts";

/** Where a grid stands. */
export type Placement = Pick<VolumeAsset, "origin" | "axes" | "pose">;

/** One value for each axis. */
export function triple<T>(make: (axis: number) => T): [T, T, T] {
  return [make(0), make(1), make(2)];
}

/** A grid along the coordinate axes. */
export function upright([x, y, z]: readonly number[], origin: Triple = [0, 0, 0]): Placement {
  return { origin, axes: [[x, 0, 0], [0, y, 0], [0, 0, z]] };
}

/** Throws unless the placement is finite and spans space. `source` names the header's field. */
export function checkPlacement(placement: Placement, source: string, line?: number): Placement {
  const { origin, axes } = placement, [a, b, c] = axes;
  const volume = a[0] * (b[1] * c[2] - b[2] * c[1]) + a[1] * (b[2] * c[0] - b[0] * c[2]) +
    a[2] * (b[0] * c[1] - b[1] * c[0]);
  if (volume !== 0 && [volume, ...origin].every(Number.isFinite)) return placement;
  const grid = `axes (${axes.join(") (")}) and origin (${origin})`;
  throw new InputError(`the grid from ${source} is flat or not finite: ${grid}`, { line });
}

/**
 * The asset, with every sample finite. Scans mark what lies outside a mask with NaN, so that becomes
 * the lowest value, with a warning; an infinity becomes the nearest finite value.
 */
export function finishVolume(file: InputFile, volume: Omit<VolumeAsset, "kind">): VolumeAsset {
  const { samples, size: [nx, ny], slope } = volume;
  const floats = samples instanceof Float32Array || samples instanceof Float64Array;
  let low = Infinity, high = -Infinity, first = -1, count = 0;
  for (let i = 0; floats && i < samples.length; i++) {
    const value = samples[i];
    if (Number.isFinite(value)) low = Math.min(low, value), high = Math.max(high, value);
    else if (count++ === 0) first = i;
  }
  if (count === samples.length) throw new InputError("every sample is NaN or infinite");
  if (count > 0) {
    const place = [first % nx, Math.floor(first / nx) % ny, Math.floor(first / nx / ny)];
    file.warn(
      `sample (${place.join(", ")}) is ${samples[first]}; ` +
        `the lowest or highest value stands in for all such samples (${formatCount(count)})`,
    );
    const outside = slope > 0 ? low : high;
    for (let i = first; i < samples.length; i++) {
      samples[i] = Number.isNaN(samples[i]) ? outside : Math.min(Math.max(samples[i], low), high);
    }
  }
  return { kind: "volume", ...volume };
}
