import { PixelBlock } from "./pixel_block.ts";
import type { Integrator } from "../../core/mod.ts";
import type { ImageSettings } from "../manifest/description.ts";
import type { BuiltScene } from "../scene/build.ts";
import type { SceneWorld } from "../scene/world.ts";
import { floatsAPixel, planesIn } from "./channels.ts";
import { EyeRays } from "./eye_rays.ts";
import { FeatureRenderer } from "./features.ts";
import { SobolSampler } from "./sampler.ts";
import { BLOCK, isSkipped, type Region, type TaskResult } from "./tile_grid.ts";

const MOST_WARM_UP_PATCHES = 256, PIXELS_A_WARM_UP_PATCH = 4096;
/** Steps that spread points evenly: the powers -1 and -2 of the plastic number. */
const ACROSS = 0.7548776662466927, DOWN = 0.5698402909980532;

/** Takes the samples of pixels, block by block, on one thread. */
export class TileRenderer {
  readonly #image: ImageSettings;
  readonly #integrator: Integrator;
  readonly #world: SceneWorld;
  readonly #sampler: SobolSampler;
  readonly #eyeRays: EyeRays;
  readonly #block: PixelBlock;
  #features: FeatureRenderer | undefined;
  #pass = "";
  #warm = false;

  constructor({ description, camera, world, integrator }: BuiltScene, override?: Integrator) {
    this.#image = description.image;
    this.#integrator = override ?? integrator;
    this.#world = world;
    this.#sampler = new SobolSampler(description.image.seed);
    this.#block = new PixelBlock(description.image.seed, description.image.transparent);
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
   * Once, samples a few small patches from all over the picture, and drops them. V8 then knows
   * the scene's kinds of shape before it optimises, and does not start again as tiles bring them.
   */
  warmUp({ first, count }: Region): void {
    if (this.#warm) return;
    const { width, height } = this.#image;
    const points = Math.min(width * height / PIXELS_A_WARM_UP_PATCH, MOST_WARM_UP_PATCHES);
    this.beginPass(first, count);
    for (let i = 1; i < points; i++) {
      const x = i * ACROSS % 1 * width | 0, y = i * DOWN % 1 * height | 0;
      this.#block.cover(x, y, Math.min(x + 4, width), Math.min(y + 2, height));
      this.#sample(0, 0, 1, first);
    }
    this.#warm = true;
  }

  /** The result's pixels are the start of `buffer`, if that is given. */
  render(region: Region, buffer?: Float32Array): TaskResult {
    const { width, height, channels, abandoned } = region;
    if (!abandoned?.[0]) this.beginPass(region.first, region.count, region.step);
    this.#world.restart();
    this.#block.hitCount = this.#block.invalid = 0;
    const length = floatsAPixel(channels) * width * height;
    const pixels = buffer?.subarray(0, length) ?? new Float32Array(length);
    const planes = planesIn(pixels, width * height, channels);
    for (let row = 0; row < height; row += BLOCK) {
      for (let column = 0; column < width && !abandoned?.[0]; column += BLOCK) {
        if (!isSkipped(region, column, row)) {
          this.#renderBlock(region, column, row, pixels, planes.variance);
        }
      }
    }

    // The features' rays are not counted.
    const [eye, reflect, refract, shadow, diffuse] = this.#world.rays;
    const rays = { eye, eyeHits: this.#block.hitCount, reflect, refract, shadow, diffuse };
    if (planes.albedo ?? planes.normal ?? planes.depth) {
      this.#features ??= new FeatureRenderer(
        this.#world,
        this.#eyeRays,
        this.#sampler,
        this.#image.transparent,
      );
      for (let row = 0; row < height && !abandoned?.[0]; row++) {
        this.#features.renderRow(region, row, planes);
      }
    }
    return { pixels, rays, invalid: this.#block.invalid };
  }

  #renderBlock(
    region: Region,
    column: number,
    row: number,
    out: Float32Array,
    variance?: Float32Array,
  ): void {
    const { left, top, width, height, first, count, step = 1 } = region, block = this.#block;
    block.cover(column, row, Math.min(column + BLOCK, width), Math.min(row + BLOCK, height));
    for (let index = first; index < first + count; index++) this.#sample(left, top, step, index);
    block.writeMeans(count, width, out);
    if (variance) block.writeVariances(count, width, variance);
  }

  /** Takes one sample of each pixel of the block, whose region has its corner at `left` and `top`. */
  #sample(left: number, top: number, step: number, index: number): void {
    const block = this.#block, { count, columns, rows, samplers, rays } = block, middle = step >> 1;
    for (let i = 0; i < count; i++) {
      const x = (left + columns[i]) * step + middle, y = (top + rows[i]) * step + middle;
      this.#eyeRays.generate(x, y, index, samplers[i], rays[i]);
    }
    if (this.#integrator.radianceBlock !== undefined) this.#integrator.radianceBlock(block);
    else this.#traceEach(block);
    block.accumulate();
  }

  #traceEach({ count, rays, samplers, colors, hits }: PixelBlock): void {
    for (let i = 0; i < count; i++) {
      hits[i] = this.#integrator.radiance(rays[i], samplers[i], colors[i]) ? 1 : 0;
    }
  }
}
