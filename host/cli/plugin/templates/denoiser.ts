// A denoiser: a small cross-bilateral filter. Change it into yours, and check it with
//   raydock plugin test my-plugin.ts
import { definePlugin, type Denoiser, type NoisyPicture, schema } from "raydock/core";

/** The squared difference between two pixels of a channel that has three numbers for each. */
function difference(plane: Float32Array, a: number, b: number): number {
  let sum = 0;
  for (let i = 0; i < 3; i++) sum += (plane[3 * a + i] - plane[3 * b + i]) ** 2;
  return sum;
}

/** Averages a pixel with those neighbours that show a surface of the same colour and direction. */
function filter(
  picture: NoisyPicture,
  x: number,
  y: number,
  radius: number,
  out: Float32Array,
): void {
  const { width, height, pixels, channels: { albedo, normal } } = picture, own = y * width + x;
  let total = 0;
  out.fill(0, 4 * own, 4 * own + 4);
  for (let row = Math.max(y - radius, 0); row <= Math.min(y + radius, height - 1); row++) {
    for (
      let column = Math.max(x - radius, 0);
      column <= Math.min(x + radius, width - 1);
      column++
    ) {
      const other = row * width + column;
      const weight = Math.exp(
        -50 * (difference(albedo, own, other) + difference(normal, own, other)),
      );
      for (let i = 0; i < 4; i++) out[4 * own + i] += weight * pixels[4 * other + i];
      total += weight;
    }
  }
  for (let i = 0; i < 4; i++) out[4 * own + i] /= total;
}

function bilateral(radius: number): Denoiser {
  return {
    // Threads do bands at once. Read any row of the picture, but write only your own, alpha too.
    denoise(picture, top, bottom, out): void {
      for (let y = top; y < bottom; y++) {
        for (let x = 0; x < picture.width; x++) filter(picture, x, y, radius, out);
      }
    },
  };
}

export default definePlugin({
  api: 1,
  kind: "denoiser",
  name: "my-plugin",
  description: "Blurs a picture, but not across the edges in its albedo and normals.",
  parameters: { radius: schema.optional(schema.integer(1, 16), "How many pixels it reaches.", 2) },
  create: (params) => bilateral(params.radius),
});
