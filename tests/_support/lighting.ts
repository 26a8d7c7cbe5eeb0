/** Scenes and measurements for the tests of materials, lights and integrators. */
import { assert, assertAlmostEquals } from "@std/assert";
import { renderPixels } from "./scene.ts";

export const matt = (color: unknown) => ({ type: "diffuse", color });
export const glowing = (emission: unknown) => ({ type: "diffuse", color: 0, emission });
export const floor = (material: unknown = matt(0.5)) => ({
  type: "plane",
  point: [0, 0, 0],
  normal: [0, 1, 0],
  material,
});

/** An even sky from an image, which next-event estimation samples as it does any panorama. */
export function sampledSky(intensity = 1) {
  const asset = { kind: "image", width: 2, height: 1, pixels: new Float32Array(6).fill(1) };
  return { type: "environment", intensity, file: { name: "white", asset } };
}

export const box = (min: number[], max: number[], material: unknown, more = {}) => ({
  type: "box",
  min,
  max,
  material,
  ...more,
});

/** A camera so narrow that every pixel sees the point `at`. */
export const peek = (from = [3, 1, 0], at = [0, 0, 0]) => ({
  type: "orthographic",
  from,
  at,
  height: 1e-6,
});

/** The mean of each channel over a picture, which must hold no NaN, infinity or negative value. */
export async function meanColor(scene: object, samples = 1, side = 1): Promise<number[]> {
  const image = { width: side, height: side, samples };
  const { pixels } = await renderPixels({ camera: peek(), lights: [], image, ...scene });
  assert(pixels.every((value) => value >= 0 && value < Infinity), "a pixel is not a radiance");
  return [0, 1, 2].map((channel) =>
    pixels.reduce((sum, value, i) => i % 4 === channel ? sum + value : sum, 0) / (pixels.length / 4)
  );
}

/** Compares a colour with another, or with a grey, to a relative tolerance. */
export function assertColor(actual: number[], expected: number | number[], tolerance = 1e-5): void {
  actual.forEach((value, channel) => {
    const wanted = typeof expected === "number" ? expected : expected[channel];
    assertAlmostEquals(value, wanted, tolerance * wanted, `in channel ${channel}`);
  });
}
