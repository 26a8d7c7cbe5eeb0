import gifenc from "npm:gifenc@1.0.3";
import {
  definePlugin,
  type FramePlace,
  type Picture,
  schema,
  type Writer,
} from "../../core/mod.ts";
import { displayPixels } from "../../kit/image.ts";

type Rgb = readonly number[];

const COLORS = 256;
const BAYER = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5];
/** Browsers take a delay under 2 hundredths of a second for 10. */
const LEAST_DELAY = 2, MOST_DELAY = 0xffff;

/**
 * The two entries between which a colour lies, and how many of 16 pixels should take the second:
 * one in each byte. A colour that the palette has stays flat.
 */
function mixFor(color: Rgb, palette: readonly Rgb[]): number {
  const near: number = gifenc.nearestColorIndex(palette, color), from = palette[near];
  const far: number = gifenc.nearestColorIndex(palette, color.map((c, i) => c + 3 * (c - from[i])));
  const along = (to: Rgb): number =>
    from.reduce((sum, c, i) => sum + (to[i] - c) * (palette[far][i] - c), 0);
  const share = far === near ? 0 : Math.max(along(color) / along(palette[far]), 0);
  return near | far << 8 | Math.round(16 * share) << 16;
}

/** Ordered dithering, which unlike error diffusion does not crawl from frame to frame. */
function indicesOf(rgba: Uint8Array, width: number, palette: Rgb[], dither: boolean): Uint8Array {
  const indices = new Uint8Array(rgba.length / 4), mixes = new Map<number, number>();
  for (let pixel = 0, at = 0; pixel < indices.length; pixel++, at += 4) {
    const key = rgba[at] | rgba[at + 1] << 8 | rgba[at + 2] << 16;
    let mix = mixes.get(key);
    if (mix === undefined) mixes.set(key, mix = mixFor([...rgba.subarray(at, at + 3)], palette));
    const threshold = dither ? BAYER[(pixel / width & 3) << 2 | pixel % width & 3] : 16;
    indices[pixel] = rgba[at + 3] < 128 ? palette.length : threshold < mix >> 16 ? mix >> 8 : mix;
  }
  return indices;
}

/** In hundredths of a second. Each frame's end is rounded, so that the whole keeps its length. */
function delayOf({ index, rate }: FramePlace): number {
  const delay = Math.round(100 * (index + 1) / rate) - Math.round(100 * index / rate);
  return Math.min(Math.max(delay, LEAST_DELAY), MOST_DELAY);
}

function encodeFrame(picture: Picture, place: FramePlace, dither: boolean): Uint8Array {
  const { width, height, transparent } = picture, { index, count } = place;
  const rgba = displayPixels(picture, 4);
  const palette: Rgb[] = gifenc.quantize(rgba, transparent ? COLORS - 1 : COLORS);
  const encoder = gifenc.GIFEncoder({ auto: false });
  if (index === 0) encoder.writeHeader();
  encoder.writeFrame(indicesOf(rgba, width, palette, dither), width, height, {
    first: index === 0,
    palette: transparent ? [...palette, [0, 0, 0]] : palette,
    transparent,
    transparentIndex: transparent ? palette.length : 0,
    delay: count > 1 ? 10 * delayOf(place) : 0,
    repeat: count > 1 ? 0 : -1,
  });
  if (index === count - 1) encoder.finish();
  return encoder.bytes();
}

export default definePlugin({
  api: 1,
  kind: "writer",
  name: "gif",
  description: "GIF: a still or a looping animation, with 256 sRGB colours of its own in each " +
    "frame. A pixel is either opaque or clear, and at most 50 frames play in a second.",
  parameters: {
    dither: schema.optional(schema.boolean, "Mixes neighbouring colours, against banding.", true),
  },
  create: ({ dither }): Writer => ({
    encode: (picture) => encodeFrame(picture, { index: 0, count: 1, rate: 1 }, dither),
    frame: (picture, place) => encodeFrame(picture, place, dither),
  }),
});
