import {
  type Color,
  type Light,
  type LightSample,
  type Sampler,
  type Surface,
  Vec3,
} from "../../../core/mod.ts";
import { findInterval } from "../../../kit/sampling.ts";
import { type Panorama, rowEdge, texelSolidAngle } from "./panorama.ts";

/** A panorama around the scene. It picks a row, a texel in it, then a point uniformly in that. */
export class ImageSky implements Light {
  readonly power: number = 0;
  readonly #panorama: Panorama;
  readonly #tint: Color;
  readonly #up: Vec3;
  readonly #ahead: Vec3;
  readonly #right: Vec3;

  /** `ahead` is where the middle of the image lies. `area` is the scene's cross-section. */
  constructor(panorama: Panorama, tint: Color, up: Vec3, ahead: Vec3, area: number) {
    this.#panorama = panorama;
    this.#tint = tint;
    this.#up = up;
    this.#ahead = ahead;
    this.#right = new Vec3().cross(ahead, up);
    this.power = area * panorama.total * tint.luminance();
  }

  sample(_surface: Surface, sampler: Sampler, out: LightSample): boolean {
    const { width, height, rows, columns } = this.#panorama;
    sampler.next();
    const row = findInterval(rows, 0, height, sampler.v), first = row * (width + 1);
    const cell = findInterval(columns, first, first + width, sampler.u);
    const down = (sampler.v - rows[row]) / (rows[row + 1] - rows[row]);
    const x = cell - first + (sampler.u - columns[cell]) / (columns[cell + 1] - columns[cell]);

    const rise = rowEdge(row, height) * (1 - down) + rowEdge(row + 1, height) * down;
    const radius = Math.sqrt(Math.max(0, 1 - rise * rise)), angle = Math.PI * (2 * x / width - 1);
    out.direction.copy(this.#up).scale(rise)
      .addScaled(this.#ahead, radius * Math.cos(angle))
      .addScaled(this.#right, radius * Math.sin(angle));
    out.distance = Infinity;
    this.escape(out.direction, out);
    out.weight.scale(1 / out.pdf);
    return out.pdf > 0;
  }

  escape(direction: Vec3, out: LightSample): void {
    const { width, height, rows, columns } = this.#panorama;
    const angle = Math.atan2(direction.dot(this.#right), direction.dot(this.#ahead));
    const x = width * (angle / Math.PI + 1) / 2;
    const y = height * Math.acos(Math.min(Math.max(direction.dot(this.#up), -1), 1)) / Math.PI;

    const row = Math.min(Math.floor(y), height - 1);
    const cell = row * (width + 1) + Math.min(Math.floor(x), width - 1);
    const chance = (rows[row + 1] - rows[row]) * (columns[cell + 1] - columns[cell]);
    out.pdf = chance / texelSolidAngle(row, width, height);
    this.#interpolate(x - 0.5, y - 0.5, out.weight).multiply(this.#tint);
  }

  /** Blends the four texels around a place, given in texels from the middle of the first. */
  #interpolate(x: number, y: number, out: Color): Color {
    const { width, height, texels } = this.#panorama;
    const left = Math.floor(x), top = Math.floor(y);
    out.fill(0);
    for (let row = top; row <= top + 1; row++) {
      for (let column = left; column <= left + 1; column++) {
        const at = 3 * (Math.min(Math.max(row, 0), height - 1) * width + (column + width) % width);
        const share = (1 - Math.abs(x - column)) * (1 - Math.abs(y - row));
        out.r += share * texels[at];
        out.g += share * texels[at + 1];
        out.b += share * texels[at + 2];
      }
    }
    return out;
  }
}
