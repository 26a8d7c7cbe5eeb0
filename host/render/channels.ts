/** How the planes beside the colour are laid out. */
import type { Channel, Channels } from "../../core/mod.ts";

/** The numbers that a pixel has in each channel. Planes are always stored in this order. */
export const CHANNEL_SIZES: Readonly<Record<Channel, number>> = {
  albedo: 3,
  normal: 3,
  depth: 1,
  variance: 3,
};

export const ALL_CHANNELS = Object.keys(CHANNEL_SIZES) as readonly Channel[];

/** The numbers that a pixel has in all: RGBA, and these channels. */
export function floatsAPixel(channels: readonly Channel[] = []): number {
  return channels.reduce((sum, name) => sum + CHANNEL_SIZES[name], 4);
}

/** Views of the planes that follow the RGBA of so many pixels in one array. */
export function planesIn(
  floats: Float32Array,
  pixels: number,
  names: readonly Channel[] = [],
): Channels {
  let at = 4 * pixels;
  return Object.fromEntries(
    names.map((name) => [name, floats.subarray(at, at += CHANNEL_SIZES[name] * pixels)]),
  );
}
