import { Color, type Integrator, Ray } from "../../core/mod.ts";
import type { ImageSettings } from "../manifest/description.ts";
import type { BuiltScene } from "../scene/build.ts";
import type { SceneWorld } from "../scene/world.ts";
import { floatsAPixel, planesIn } from "./channels.ts";
import { EyeRays } from "./eye_rays.ts";
import { FeatureRenderer } from "./features.ts";
import { SobolSampler } from "./sampler.ts";
import { isSkipped, type Region, type TaskResult } from "./tile_grid.ts";

const LARGEST_FLOAT32 = 3.4e38;

const MOST_WARM_UP_SAMPLES = 512, PIXELS_A_WARM_UP_SAMPLE = 1024;
/** Steps that spread points evenly: the powers -1 and -2 of the plastic number. */
const ACROSS = 0.7548776662466927, DOWN = 0.5698402909980532;

/** The variance of the mean of `count` samples, from their mean and the sum of their squares. */
function varianceOf(mean: number, squares: number, count: number): number {
  if (count === 1) return 0;
  return Math.min(Math.max(squares / count - mean * mean, 0) / (count - 1), LARGEST_FLOAT32);
}

/** Takes the samples of pixels, on one thread. */
export class TileRenderer {
  readonly #image: ImageSettings;
  readonly #integrator: Integrator;
  readonly #world: SceneWorld;
  readonly #sampler: SobolSampler;
  readonly #eyeRays: EyeRays;
  readonly #ray = new Ray();
  readonly #color = new Color();
  readonly #sum = new Color();
  readonly #squares = new Color();
  #features: FeatureRenderer | undefined;
  #pass = "";
  #warm = false;
  #hits = 0;
  #invalid = 0;

  constructor({ description, camera, world, integrator }: BuiltScene, override?: Integrator) {
    this.#image = description.image;
    this.#integrator = override ?? integrator;
    this.#world = world;
    this.#sampler = new SobolSampler(description.image.seed);
    this.#eyeRays = new EyeRays(description.image, camera);
  }

  /** Lets the integrator prepare for some samples, unless it just has. */
  beginPass(first: number, count: number, step = 1): void {
    if (this.#pass === `${first} ${count} ${step}`) return;
    this.#sampler.start(-1, first);
    this.#integrator.beginPass?.(first, count, this.#sampler, 1 / (step * step));
    this.#pass = `${first} ${count} ${step}`;
  }

  /**
   * Once, takes a few of a task's samples from all over the picture, and drops them. V8 then knows
   * the scene's kinds of shape before it optimises, and does not start again as tiles bring them.
   */
  warmUp({ first, count }: Region): void {
    if (this.#warm) return;
    const { width, height } = this.#image;
    const points = Math.min(width * height / PIXELS_A_WARM_UP_SAMPLE, MOST_WARM_UP_SAMPLES);
    this.beginPass(first, count);
    for (let i = 1; i < points; i++) {
      this.#sample(i * ACROSS % 1 * width | 0, i * DOWN % 1 * height | 0, first);
    }
    this.#warm = true;
  }

  /** The result's pixels are the start of `buffer`, if that is given. */
  render(region: Region, buffer?: Float32Array): TaskResult {
    const { width, height, channels, abandoned } = region;
    if (!abandoned?.[0]) this.beginPass(region.first, region.count, region.step);
    this.#world.restart();
    this.#hits = this.#invalid = 0;
    const length = floatsAPixel(channels) * width * height;
    const pixels = buffer?.subarray(0, length) ?? new Float32Array(length);
    const planes = planesIn(pixels, width * height, channels);
    for (let row = 0; row < height && !abandoned?.[0]; row++) {
      this.#renderRow(region, row, pixels, planes.variance);
    }

    // The features' rays are not counted.
    const [eye, reflect, refract, shadow, diffuse] = this.#world.rays;
    const rays = { eye, eyeHits: this.#hits, reflect, refract, shadow, diffuse };
    if (planes.albedo ?? planes.normal ?? planes.depth) {
      this.#features ??= new FeatureRenderer(this.#world, this.#eyeRays, this.#sampler);
      for (let row = 0; row < height && !abandoned?.[0]; row++) {
        this.#features.renderRow(region, row, planes);
      }
    }
    return { pixels, rays, invalid: this.#invalid };
  }

  #renderRow(region: Region, row: number, out: Float32Array, variance?: Float32Array): void {
    const { left, top, width, first, count, step = 1 } = region;
    const sum = this.#sum, squares = this.#squares;
    const y = (top + row) * step + (step >> 1), share = 1 / count;
    for (let column = 0, at = 4 * row * width; column < width; column++, at += 4) {
      if (isSkipped(region, column, row)) continue;
      let covered = 0;
      sum.fill(0), squares.fill(0);
      for (let index = first; index < first + count; index++) {
        if (this.#sample((left + column) * step + (step >> 1), y, index)) covered++;
      }
      sum.scale(share);
      out[at] = sum.r, out[at + 1] = sum.g, out[at + 2] = sum.b, out[at + 3] = covered * share;
      if (variance) this.#writeVariance(variance, 3 * (row * width + column), count);
    }
  }

  #writeVariance(out: Float32Array, at: number, count: number): void {
    const mean = this.#sum, squares = this.#squares;
    out[at] = varianceOf(mean.r, squares.r, count);
    out[at + 1] = varianceOf(mean.g, squares.g, count);
    out[at + 2] = varianceOf(mean.b, squares.b, count);
  }

  /** Adds one sample to the sums, and returns whether it is opaque. */
  #sample(x: number, y: number, index: number): boolean {
    const ray = this.#ray, color = this.#color;
    this.#eyeRays.generate(x, y, index, this.#sampler, ray);
    if (this.#integrator.radiance(ray, this.#sampler, color)) this.#hits++;
    else if (this.#image.transparent) return false;

    const { r, g, b } = color, squares = this.#squares;
    if (Math.abs(r) + Math.abs(g) + Math.abs(b) < LARGEST_FLOAT32) {
      this.#sum.add(color);
      squares.r += r * r, squares.g += g * g, squares.b += b * b;
    } else this.#invalid++;
    return true;
  }
}
