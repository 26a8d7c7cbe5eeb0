import { Bounds, type Samples, shared, type Triple, type VolumeAsset } from "../../../core/mod.ts";
import { type Level, LEVEL_SHIFT } from "./pyramid.ts";

/** A volume with its isovalue. A stored sample s is inside the solid if sign · (s − level) < 0. */
export interface Field {
  readonly volume: VolumeAsset;
  readonly pyramid: readonly Level[];
  readonly level: number;
  readonly sign: number;
  /**
   * The `Side` of each cell, then of each block, level by level. Rays fill them in as they come, so
   * most of the memory is never touched. Threads that race to a place write the same value.
   */
  readonly sides: readonly Uint8Array[];
}

/** Where a cell or a block lies. */
export const enum Side {
  unknown,
  outside,
  inside,
  both,
}

/** On which side of the isovalue the solid is. */
export type Inside = "above" | "below";

/** The share of the samples' range by which a level steps off a value that they hold. */
const STEP_OFF = 2 ** -36;

/**
 * Where samples equal the level, the field may stay at it, as a mask does. Such a plateau belongs
 * to the solid, unless all the volume then would, so the level moves a hair to the outside.
 */
function offPlateau(samples: Samples, { min, max }: Level, level: number, sign: number): number {
  const held = samples instanceof Float64Array
    ? level
    : samples instanceof Float32Array
    ? Math.fround(level)
    : Math.round(level);
  if (Math.abs(held - level) > Math.abs(level) * 2 ** -22 || !samples.includes(held)) return level;
  if (held === (sign < 0 ? min : max)[0]) return held;
  // The range is capped, so that one huge fill value does not move the surface.
  const range = Math.min(max[0] - min[0], 2 ** 16 * (Math.abs(held) || 1));
  return held + sign * Math.max(range, Math.abs(held)) * STEP_OFF;
}

export function fieldOf(
  volume: VolumeAsset,
  pyramid: readonly Level[],
  isovalue: number,
  inside: Inside,
): Field {
  const { samples, slope, intercept } = volume;
  const sides = [samples, ...pyramid.map(({ min }) => min)].map(({ length }) =>
    shared(Uint8Array, length)
  );
  const sign = inside === "above" ? -Math.sign(slope) : Math.sign(slope);
  const level = offPlateau(samples, pyramid.at(-1)!, (isovalue - intercept) / slope, sign);
  return { volume, pyramid, level, sign, sides };
}

/** The side of a block in the pyramid. */
export function sideOf({ level, sign }: Field, { min, max }: Level, block: number): Side {
  const first = sign * (min[block] - level) < 0, second = sign * (max[block] - level) < 0;
  return first !== second ? Side.both : first ? Side.inside : Side.outside;
}

/** The lowest and highest index of the samples that are inside. An empty box if none is. */
export function insideRange(field: Field): readonly [Triple, Triple] {
  const blocks = field.pyramid[0], [nx, ny, nz] = blocks.size, range = new Bounds();
  for (let k = 0, block = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++, block++) {
        if (sideOf(field, blocks, block) === Side.outside) continue;
        includeBlock(field, i << LEVEL_SHIFT, j << LEVEL_SHIFT, k << LEVEL_SHIFT, range);
      }
    }
  }
  return [range.min.toArray(), range.max.toArray()];
}

function includeBlock(field: Field, x0: number, y0: number, z0: number, range: Bounds): void {
  const { volume: { size, samples }, level, sign } = field, { min, max } = range;
  const x1 = Math.min(x0 + (1 << LEVEL_SHIFT), size[0] - 1);
  const y1 = Math.min(y0 + (1 << LEVEL_SHIFT), size[1] - 1);
  const z1 = Math.min(z0 + (1 << LEVEL_SHIFT), size[2] - 1);
  if (x0 >= min.x && y0 >= min.y && z0 >= min.z && x1 <= max.x && y1 <= max.y && z1 <= max.z) {
    return;
  }
  for (let z = z0; z <= z1; z++) {
    for (let y = y0; y <= y1; y++) {
      for (let x = x0; x <= x1; x++) {
        if (sign * (samples[x + size[0] * (y + size[1] * z)] - level) < 0) range.include(x, y, z);
      }
    }
  }
}
