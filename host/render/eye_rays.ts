import { type Camera, type Ray, RayKind } from "../../core/mod.ts";
import type { ImageSettings } from "../manifest/description.ts";
import type { SobolSampler } from "./sampler.ts";

/** The Gaussian filter's standard deviation, in pixels. It is cut off at three of them. */
const SIGMA = 0.5;

/** Turns a uniform number into an offset that is distributed as a tent two pixels wide. */
function tent(u: number): number {
  return u < 0.5 ? Math.sqrt(2 * u) - 1 : 1 - Math.sqrt(2 - 2 * u);
}

/** Makes each sample's camera ray, by filter importance sampling: all samples weigh the same. */
export class EyeRays {
  readonly #image: ImageSettings;
  readonly #camera: Camera;
  /** A sample's share of a pixel's width. Textures that blurred over a pixel would blur twice. */
  readonly #footprintScale: number = 1;
  /** Half a pixel, on a film that runs from -1 to 1. */
  readonly #halfWidth: number = 1;
  readonly #halfHeight: number = 1;
  readonly #point = { x: 0.5, y: 0.5 };

  constructor(image: ImageSettings, camera: Camera) {
    this.#image = image;
    this.#camera = camera;
    this.#footprintScale = Math.max(1 / 8, image.samples ** -0.5);
    this.#halfWidth = 1 / image.width;
    this.#halfHeight = 1 / image.height;
  }

  /** Starts the sampler on a pixel's sample, and writes its ray. */
  generate(x: number, y: number, index: number, sampler: SobolSampler, ray: Ray): void {
    const { width, height, samples } = this.#image;
    sampler.start(y * width + x, index);
    this.#point.x = (2 * x + 1 - width) * this.#halfWidth;
    this.#point.y = (height - 2 * y - 1) * this.#halfHeight;
    if (samples > 1) this.#jitter(sampler);
    ray.kind = RayKind.eye, ray.depth = 1;
    ray.tMin = ray.width = ray.spread = 0, ray.tMax = Infinity;
    this.#camera.generate(this.#point, sampler, ray);
    ray.width *= this.#footprintScale, ray.spread *= this.#footprintScale;
  }

  /** Moves the film point off the pixel's centre, by an offset drawn from the filter. */
  #jitter(sampler: SobolSampler): void {
    sampler.next();
    const { u, v } = sampler, { filter } = this.#image;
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
