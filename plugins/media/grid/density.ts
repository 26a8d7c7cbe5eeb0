/** From the samples of a volume to density and colour, and bounds on that density. */
import { type Color, shared, type Triple, type Vec3, type VolumeAsset } from "../../../core/mod.ts";

/** One row of a transfer function. Between rows it is linear, and beyond the ends constant. */
export interface Stop {
  readonly value: number;
  readonly density: number;
  readonly color: Triple;
}

/** The side of a block of the majorant grid, in cells. */
export const BLOCK = 4;

/** How many blocks cover this many samples. */
export function blocksFor(samples: number): number {
  return Math.max(Math.ceil((samples - 1) / BLOCK), 1);
}

/** A volume's density, at points whose coordinates count samples. */
export class DensityField {
  /** The results of `evaluate`. They are fields because a returned double is boxed. */
  density = 0;
  #value = 0;
  /** The row at or below the value, and how far the value is toward the next. */
  #row = 0;
  #onward = 0;

  readonly #volume: VolumeAsset;
  /** For each row: its value, density, red, green and blue. The last is there twice. */
  readonly #table: Float64Array | undefined;

  constructor(volume: VolumeAsset, table: readonly Stop[] | undefined) {
    this.#volume = volume;
    this.#table = table && Float64Array.from(
      [...table, table[table.length - 1]].flatMap((row) => [row.value, row.density, ...row.color]),
    );
  }

  /** Interpolates trilinearly, and sets `density`. Beyond the outermost samples they hold. */
  evaluate(point: Vec3): void {
    const { size, samples: s, slope, intercept } = this.#volume, nx = size[0], ny = size[1];
    const x = Math.min(Math.max(point.x, 0), nx - 1), i = x | 0, u = x - i;
    const y = Math.min(Math.max(point.y, 0), ny - 1), j = y | 0, v = y - j;
    const z = Math.min(Math.max(point.z, 0), size[2] - 1), k = z | 0, w = z - k;
    const right = u > 0 ? 1 : 0, up = v > 0 ? nx : 0;
    const near = i + nx * (j + ny * k), far = w > 0 ? near + nx * ny : near;
    const a = s[near] + u * (s[near + right] - s[near]);
    const b = s[near + up] + u * (s[near + up + right] - s[near + up]);
    const c = s[far] + u * (s[far + right] - s[far]);
    const d = s[far + up] + u * (s[far + up + right] - s[far + up]);
    const low = a + v * (b - a), high = c + v * (d - c);
    this.#value = slope * (low + w * (high - low)) + intercept;
    this.#classify();
  }

  #classify(): void {
    const table = this.#table, value = this.#value;
    if (table === undefined) {
      this.density = Math.max(value, 0);
      return;
    }
    let row = 0;
    while (row < table.length - 10 && table[row + 5] <= value) row += 5;
    const span = table[row + 5] - table[row];
    this.#row = row;
    this.#onward = span > 0 ? Math.max(value - table[row], 0) / span : 0;
    this.density = table[row + 1] + this.#onward * (table[row + 6] - table[row + 1]);
  }

  /** Multiplies by the table's colour at the point last evaluated. */
  tint(color: Color): Color {
    const table = this.#table, at = this.#row + 2, onward = this.#onward;
    if (table === undefined) return color;
    return color.set(
      color.r * (table[at] + onward * (table[at + 5] - table[at])),
      color.g * (table[at + 1] + onward * (table[at + 6] - table[at + 1])),
      color.b * (table[at + 2] + onward * (table[at + 7] - table[at + 2])),
    );
  }

  /** For each block, the first axis fastest, a density that nothing in it exceeds. */
  majorants(): Float32Array {
    const [across, down, deep] = this.#volume.size.map(blocksFor);
    const majorants = shared(Float32Array, across * down * deep);
    for (let k = 0, block = 0; k < deep; k++) {
      for (let j = 0; j < down; j++) {
        // The factor outweighs the rounding to single precision.
        for (let i = 0; i < across; i++) majorants[block++] = this.#greatest(i, j, k) * 1.000001;
      }
    }
    return majorants;
  }

  /** Interpolation stays within the range of a block's samples, and the table peaks at a row. */
  #greatest(blockI: number, blockJ: number, blockK: number): number {
    const { size: [nx, ny, nz], samples, slope, intercept } = this.#volume, table = this.#table;
    let least = Infinity, most = -Infinity;
    for (let k = blockK * BLOCK; k <= (blockK + 1) * BLOCK && k < nz; k++) {
      for (let j = blockJ * BLOCK; j <= (blockJ + 1) * BLOCK && j < ny; j++) {
        for (let i = blockI * BLOCK; i <= (blockI + 1) * BLOCK && i < nx; i++) {
          const value = slope * samples[i + nx * (j + ny * k)] + intercept;
          if (value < least) least = value;
          if (value > most) most = value;
        }
      }
    }
    let greatest = Math.max(this.#densityOf(least), this.#densityOf(most));
    for (let row = 0; table && row < table.length; row += 5) {
      if (table[row] >= least && table[row] <= most) greatest = Math.max(greatest, table[row + 1]);
    }
    return greatest;
  }

  #densityOf(value: number): number {
    this.#value = value;
    this.#classify();
    return this.density;
  }
}
