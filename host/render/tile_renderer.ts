import { type Camera, Color, type Integrator, Ray, RayKind } from "../../core/mod.ts";
import type { ImageSettings } from "../manifest/description.ts";
import type { BuiltScene } from "../scene/build.ts";
import type { SceneWorld } from "../scene/world.ts";
import { SobolSampler } from "./sampler.ts";
import type { Task, TaskResult } from "./tile_grid.ts";

/** The Gaussian filter's standard deviation, in pixels. It is cut off at three of them. */
const SIGMA = 0.5;
const LARGEST_FLOAT32 = 3.4e38;

const MOST_WARM_UP_SAMPLES = 512, PIXELS_A_WARM_UP_SAMPLE = 1024;
/** Steps that spread points evenly: the powers -1 and -2 of the plastic number. */
const ACROSS = 0.7548776662466927, DOWN = 0.5698402909980532;

/** Turns a uniform number into an offset that is distributed as a tent two pixels wide. */
function tent(u: number): number {
  return u < 0.5 ? Math.sqrt(2 * u) - 1 : 1 - Math.sqrt(2 - 2 * u);
}

/** Takes the samples of pixels, on one thread. */
export class TileRenderer {
  readonly #image: ImageSettings;
  readonly #camera: Camera;
  readonly #integrator: Integrator;
  readonly #world: SceneWorld;
  readonly #sampler: SobolSampler;
  /** A sample's share of a pixel's width. Textures that blurred over a pixel would blur twice. */
  readonly #footprintScale: number = 1;
  /** Half a pixel, on a film that runs from -1 to 1. */
  readonly #halfWidth: number = 1;
  readonly #halfHeight: number = 1;
  readonly #ray = new Ray();
  readonly #point = { x: 0.5, y: 0.5 };
  readonly #color = new Color();
  readonly #sum = new Color();
  #pass = "";
  #warm = false;
  #hits = 0;
  #invalid = 0;

  constructor({ description, camera, world, integrator }: BuiltScene, override?: Integrator) {
    this.#image = description.image;
    this.#camera = camera;
    this.#integrator = override ?? integrator;
    this.#world = world;
    this.#sampler = new SobolSampler(description.image.seed);
    this.#footprintScale = Math.max(1 / 8, description.image.samples ** -0.5);
    this.#halfWidth = 1 / description.image.width;
    this.#halfHeight = 1 / description.image.height;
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
  warmUp({ first, count }: Task): void {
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
  render(task: Omit<Task, "tile" | "pass">, buffer?: Float32Array): TaskResult {
    if (!task.abandoned?.[0]) this.beginPass(task.first, task.count, task.step);
    this.#world.restart();
    this.#hits = this.#invalid = 0;
    const length = 4 * task.width * task.height;
    const pixels = buffer?.subarray(0, length) ?? new Float32Array(length);
    for (let row = 0; row < task.height && !task.abandoned?.[0]; row++) {
      this.#renderRow(task, row, pixels);
    }

    const [eye, reflect, refract, shadow, diffuse] = this.#world.rays;
    const rays = { eye, eyeHits: this.#hits, reflect, refract, shadow, diffuse };
    return { pixels, rays, invalid: this.#invalid };
  }

  #renderRow(task: Omit<Task, "tile" | "pass">, row: number, out: Float32Array): void {
    const { left, top, width, first, count, step = 1 } = task, sum = this.#sum;
    const y = (top + row) * step + (step >> 1), share = 1 / count;
    for (let column = 0, at = 4 * row * width; column < width; column++, at += 4) {
      let covered = 0;
      sum.fill(0);
      for (let index = first; index < first + count; index++) {
        if (this.#sample((left + column) * step + (step >> 1), y, index)) covered++;
      }
      sum.scale(share);
      out[at] = sum.r, out[at + 1] = sum.g, out[at + 2] = sum.b, out[at + 3] = covered * share;
    }
  }

  /** Adds one sample to the sum, and returns whether it is opaque. */
  #sample(x: number, y: number, index: number): boolean {
    const ray = this.#ray, color = this.#color;
    const { width, height, samples } = this.#image;
    this.#sampler.start(y * width + x, index);
    this.#point.x = (2 * x + 1 - width) * this.#halfWidth;
    this.#point.y = (height - 2 * y - 1) * this.#halfHeight;
    if (samples > 1) this.#jitter();
    ray.kind = RayKind.eye, ray.depth = 1;
    ray.tMin = ray.width = ray.spread = 0, ray.tMax = Infinity;
    this.#camera.generate(this.#point, this.#sampler, ray);
    ray.width *= this.#footprintScale, ray.spread *= this.#footprintScale;
    if (this.#integrator.radiance(ray, this.#sampler, color)) this.#hits++;
    else if (this.#image.transparent) return false;

    const size = Math.abs(color.r) + Math.abs(color.g) + Math.abs(color.b);
    if (size < LARGEST_FLOAT32) this.#sum.add(color);
    else this.#invalid++;
    return true;
  }

  /** Moves the film point off the pixel's centre, by an offset drawn from the filter. */
  #jitter(): void {
    this.#sampler.next();
    const { u, v } = this.#sampler, { filter } = this.#image;
    let dx = u - 0.5, dy = v - 0.5;
    if (filter === "tent") dx = tent(u), dy = tent(v);
    else if (filter === "gaussian") {
      const radius = SIGMA * Math.sqrt(-2 * Math.log(1 - u * (1 - Math.exp(-4.5))));
      dx = radius * Math.cos(2 * Math.PI * v), dy = radius * Math.sin(2 * Math.PI * v);
    }
    this.#point.x += 2 * dx * this.#halfWidth;
    this.#point.y -= 2 * dy * this.#halfHeight;
  }
}
