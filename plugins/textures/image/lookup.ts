import { type Color, Vec3 } from "../../../core/mod.ts";
import type { Footprint } from "../_footprint.ts";
import type { Level } from "./mipmap.ts";

/** What lies beyond an image's edge. */
export type Wrap = "repeat" | "clamp" | "mirror" | "black";

/** The most probes along a stretched footprint. A longer one takes a coarser level instead. */
const MOST_PROBES = 8;

/** A footprint that spans this share of the image both ways is a blur already, and gets two. */
const BLURRED = 1 / 16;

/** The index that stands for one beyond the edge, or -1 for none. */
function wrapped(index: number, size: number, wrap: Wrap): number {
  if (index >= 0 && index < size) return index;
  if (wrap === "black") return -1;
  if (wrap === "clamp") return index < 0 ? 0 : size - 1;
  const period = wrap === "repeat" ? size : 2 * size;
  const within = (index % period + period) % period;
  return within < size ? within : period - 1 - within;
}

/** Reads filtered colours from a mipmap. Doubles pass between its methods in fields, unboxed. */
export class Lookup {
  /** Where to read, as (u, v, 0). Reading moves it. */
  readonly position: Vec3 = new Vec3();
  readonly #levels: readonly Level[];
  readonly #wrapU: Wrap;
  readonly #wrapV: Wrap;
  #weight = 0;

  constructor(levels: readonly Level[], wrapU: Wrap, wrapV: Wrap) {
    this.#levels = levels;
    this.#wrapU = wrapU;
    this.#wrapV = wrapV;
  }

  /** Writes the one texel at `position`. */
  nearest(out: Color): void {
    const { width, height, channels, pixels, decoded } = this.#levels[0],
      { x: u, y: v } = this.position;
    const column = wrapped(Math.floor(u * width) | 0, width, this.#wrapU);
    const row = wrapped(Math.floor((1 - v) * height) | 0, height, this.#wrapV);
    const at = channels * (row * width + column), step = channels >> 1;
    if ((row | column) < 0) return void out.fill(0);
    const r = pixels[at], g = pixels[at + step], b = pixels[at + 2 * step];
    if (decoded) out.set(decoded[r], decoded[g], decoded[b]);
    else out.set(r, g, b);
  }

  /**
   * Writes the mean over a footprint about `position`, from a line of trilinear probes along its
   * longer diameter. McCormack et al., "Feline", 1999.
   */
  filtered({ across, along }: Footprint, out: Color): void {
    const levels = this.#levels, { width, height } = levels[0];
    const a = Math.sqrt((across.x * width) ** 2 + (across.y * height) ** 2);
    const b = Math.sqrt((along.x * width) ** 2 + (along.y * height) ** 2);
    const major = Math.max(a, b), least = Math.min(a, b);
    const most = least > BLURRED * Math.max(width, height) ? 2 : MOST_PROBES;
    const minor = Math.max(least, major / most);
    const probes = major > 1 ? Math.round(major / Math.max(minor, 1)) | 0 || 1 : 1;
    const detail = minor > 1 ? Math.min(Math.log2(minor), levels.length - 1) : 0;
    const level = detail | 0, coarser = detail - level;

    const axis = a > b ? across : along;
    out.fill(0);
    if (probes > 1) this.position.addScaled(axis, 0.5 / probes - 0.5);
    for (let probe = 0; probe < probes; probe++) {
      this.#weight = (1 - coarser) / probes;
      this.#addBilinear(levels[level], out);
      this.#weight = coarser / probes;
      if (coarser > 0) this.#addBilinear(levels[level + 1], out);
      this.position.addScaled(axis, 1 / probes);
    }
  }

  #addBilinear(level: Level, out: Color): void {
    const { width, height } = level, weight = this.#weight;
    const x = this.position.x * width - 0.5, y = (1 - this.position.y) * height - 0.5;
    const left = Math.floor(x), top = Math.floor(y);
    // A coordinate that is not finite reads a corner texel.
    const right = x - left || 0, down = y - top || 0;
    const upper = wrapped(top | 0, height, this.#wrapV),
      lower = wrapped(top + 1 | 0, height, this.#wrapV);
    const first = wrapped(left | 0, width, this.#wrapU),
      second = wrapped(left + 1 | 0, width, this.#wrapU);
    const { channels, pixels, decoded } = level, step = channels >> 1;
    let r = 0, g = 0, b = 0;
    for (let corner = 0; corner < 4; corner++) {
      const row = corner & 2 ? lower : upper, column = corner & 1 ? second : first;
      if ((row | column) < 0) continue;
      const share = weight * (corner & 1 ? right : 1 - right) * (corner & 2 ? down : 1 - down);
      // A lone channel is read three times, as a grey.
      const at = channels * (row * width + column);
      const red = pixels[at], green = pixels[at + step], blue = pixels[at + 2 * step];
      if (decoded === undefined) r += share * red, g += share * green, b += share * blue;
      else r += share * decoded[red], g += share * decoded[green], b += share * decoded[blue];
    }
    out.set(out.r + r, out.g + g, out.b + b);
  }
}
