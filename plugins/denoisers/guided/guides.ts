import type { NoisyPicture } from "../../../core/mod.ts";

/** The factors on squared differences: of normals, of albedos, and of depths as a share of their sum. */
const NORMAL = 8, ALBEDO = 10, DEPTH = 100;
/** Depth alone never parts two pixels, because it is that of the nearest sample and not the mean. */
const MOST_BY_DEPTH = 2;

/** The smaller of two slopes, or none if they disagree, so that a step in depth is no slope. */
function minmod(a: number, b: number): number {
  return a * b > 0 ? Math.abs(a) < Math.abs(b) ? a : b : 0;
}

/** The edge-stopping function: how far apart the features of two pixels are. */
export class Guides {
  readonly #pixels: Float32Array;
  readonly #albedo: Float32Array;
  readonly #normal: Float32Array;
  /** Half the variance of each pixel's normals. It is forgiven, so an edge is near both its sides. */
  readonly #spread: Float32Array;
  /** For each pixel: 1 / depth, which is nearly linear across a plane, and its slopes in x and y. */
  readonly #disparity: Float32Array;

  constructor({ width, height, pixels, channels: { albedo, normal, depth } }: NoisyPicture) {
    this.#pixels = pixels;
    this.#albedo = albedo;
    this.#normal = normal;
    const spread = this.#spread = new Float32Array(width * height);
    const disparity = this.#disparity = new Float32Array(3 * width * height);
    const inverse = depth.map((z) => z > 1e-30 ? 1 / z : 0);
    for (let p = 0, at = 0; p < spread.length; p++, at += 3) {
      const square = normal[at] ** 2 + normal[at + 1] ** 2 + normal[at + 2] ** 2;
      if (square > 0) spread[p] = Math.max(0, 1 - square) / 2;
      const x = p % width, here = disparity[at] = inverse[p];
      if (x > 0 && x < width - 1) {
        disparity[at + 1] = minmod(here - inverse[p - 1], inverse[p + 1] - here);
      }
      if (p >= width && p < spread.length - width) {
        disparity[at + 2] = minmod(here - inverse[p - width], inverse[p + width] - here);
      }
    }
  }

  /**
   * Writes the distances of pixels `start` to `end - 1` from those `offset` on, or (dx, dy) away.
   * It passes over a pair in which neither has a `need`.
   */
  measure(
    start: number,
    end: number,
    offset: number,
    dx: number,
    dy: number,
    need: Float32Array,
    out: Float32Array,
  ): void {
    const pixels = this.#pixels, albedo = this.#albedo, normal = this.#normal;
    const spread = this.#spread, disparity = this.#disparity;
    for (let p = start, q = start + offset; p < end; p++, q++) {
      if (need[p] + need[q] === 0) continue;
      const a = 3 * p, b = 3 * q;
      const x = normal[a] - normal[b],
        y = normal[a + 1] - normal[b + 1],
        z = normal[a + 2] - normal[b + 2];
      const red = albedo[a] - albedo[b],
        green = albedo[a + 1] - albedo[b + 1],
        blue = albedo[a + 2] - albedo[b + 2];
      const step = disparity[b] - disparity[a], sum = disparity[a] + disparity[b] + 1e-38;
      const offPlane = Math.min(
        Math.abs(step - dx * disparity[a + 1] - dy * disparity[a + 2]),
        Math.abs(step - dx * disparity[b + 1] - dy * disparity[b + 2]),
      ) / sum;
      // A clear pixel has no colour to give.
      out[p] = pixels[4 * p + 3] === 0 || pixels[4 * q + 3] === 0
        ? Infinity
        : NORMAL * Math.max(0, x * x + y * y + z * z - spread[p] - spread[q]) +
          ALBEDO * (red * red + green * green + blue * blue) +
          Math.min(DEPTH * offPlane * offPlane, MOST_BY_DEPTH);
    }
  }
}
