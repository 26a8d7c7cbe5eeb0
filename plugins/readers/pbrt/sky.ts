/** Resamples pbrt's environment maps as the `environment` light takes them. */
import { type ImageAsset, shared, Vec3 } from "../../../core/mod.ts";
import { invert, mapVector, type Matrix } from "../../../kit/transform.ts";
import { linearImage } from "../_image/textures.ts";
import { luminance } from "./spectra.ts";

const LEAST_HEIGHT = 64, MOST_HEIGHT = 2048;

/** Replaces a unit direction with its x and y in an image, from the top left and from 0 to 1. */
type Projection = (direction: Vec3) => Vec3;

/** Clarberg's equal-area octahedral map (2008), with +z in the middle and -z in the corners. */
function equalArea(direction: Vec3): Vec3 {
  const { x, y, z } = direction, radius = Math.sqrt(Math.max(1 - Math.abs(z), 0));
  const along = radius * Math.atan2(Math.abs(y), Math.abs(x)) * 2 / Math.PI,
    across = radius - along;
  const u = z < 0 ? 1 - along : across, v = z < 0 ? 1 - across : along;
  return direction.set((1 + (x < 0 ? -u : u)) / 2, (1 + (y < 0 ? -v : v)) / 2, 0);
}

/** pbrt-v3's latitude and longitude, with +z at the top and +x at the sides. */
function equirectangular(direction: Vec3): Vec3 {
  const { x, y, z } = direction;
  return direction.set(
    (Math.atan2(y, x) / (2 * Math.PI) + 1) % 1,
    Math.atan2(Math.hypot(x, y), z) / Math.PI,
    0,
  );
}

export interface Sky {
  /** Equirectangular, with +y at the top and -z in the middle. */
  readonly image: ImageAsset;
  /** What it gives to a surface that faces the light's own +z. */
  readonly illuminance: number;
}

/** `toWorld` may turn or mirror the sky. Each pixel is a mean of samples, so a small sun keeps its power. */
export function resampleSky(source: ImageAsset, toWorld: Matrix): Sky {
  const project: Projection = source.width === source.height ? equalArea : equirectangular;
  const texels = source.pixels instanceof Float32Array ? source.pixels : linearImage(source).pixels;
  const height = Math.min(Math.max(source.height, LEAST_HEIGHT), MOST_HEIGHT), width = 2 * height;
  const split = height <= 512 ? 3 : 2, step = Math.PI / (height * split), toLight = invert(toWorld);
  const longitudes = Float64Array.from(
    { length: width * split },
    (_, i) => (i + 0.5) * step - Math.PI,
  );
  const sines = longitudes.map(Math.sin), cosines = longitudes.map(Math.cos);
  const pixels = shared(Float32Array, 3 * width * height),
    direction = new Vec3(),
    lit = new Float64Array(3);
  for (let row = 0; row < height * split; row++) {
    const ring = Math.sin((row + 0.5) * step), rise = Math.cos((row + 0.5) * step);
    for (let column = 0; column < width * split; column++) {
      mapVector(
        toLight,
        direction.set(ring * sines[column], rise, -ring * cosines[column]),
        direction,
      ).normalize();
      const weight = Math.max(direction.z, 0) * ring * step * step, { x, y } = project(direction);
      const from = 3 *
        (Math.min(y * source.height | 0, source.height - 1) * source.width +
          Math.min(x * source.width | 0, source.width - 1));
      const to = 3 * ((row / split | 0) * width + (column / split | 0));
      for (let c = 0; c < 3; c++) {
        pixels[to + c] += texels[from + c] / (split * split);
        lit[c] += texels[from + c] * weight;
      }
    }
  }
  return {
    image: { kind: "image", width, height, pixels },
    illuminance: luminance([lit[0], lit[1], lit[2]]),
  };
}
