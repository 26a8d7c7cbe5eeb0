/** Checks of a denoiser, on pictures whose truth is known. */
import { type Denoiser, type NoisyPicture, shared } from "../../core/mod.ts";
import { collectAsync, type Finding, type Report } from "./findings.ts";
import { show } from "./format.ts";
import { Mean } from "./measures.ts";

const RULES = {
  runs: "`denoise` does not throw, whatever the picture's size.",
  rows: "`rows` is a whole number above 0, or `Infinity`. `denoise` writes a finite number to " +
    "every place in its rows, and nothing to any other row.",
  input: "`denoise` changes nothing in the picture: other threads are reading it.",
  repeats: "A band is the same whichever bands were done before it.",
  alpha: "An opaque picture stays opaque.",
  mean: "An even colour stays what it is, within 3%, with noise or without.",
  noise: "A noisy picture of an even colour comes out closer to that colour.",
};

type Fail = Report<typeof RULES>;

const TRUTH = [0.6, 0.4, 0.2];

/** A flat wall of one colour. Each channel of a pixel is off by up to `noise` times itself. */
function wall(width: number, height: number, noise: number, random: () => number): NoisyPicture {
  const plane = (size: number, value: (channel: number) => number): Float32Array =>
    shared(Float32Array, size * width * height).map((_, i) => value(i % size));
  const pixels = plane(4, (i) => i === 3 ? 1 : TRUTH[i] * (1 + noise * (2 * random() - 1)));
  const channels = {
    albedo: plane(3, (i) => TRUTH[i]),
    normal: plane(3, (i) => i === 2 ? 1 : 0),
    depth: plane(1, () => 5),
    variance: plane(3, (i) => (TRUTH[i] * noise) ** 2 / 3),
  };
  return { width, height, pixels, channels, transparent: false, exposure: 0, tone: "none" };
}

/** Makes the top half of a picture the background, where rays hit nothing. */
function withSky(picture: NoisyPicture): NoisyPicture {
  const { albedo, normal, depth } = picture.channels;
  for (const plane of [albedo, normal]) plane.fill(0, 0, plane.length / 2);
  depth.fill(Infinity, 0, depth.length / 2);
  return picture;
}

function planesOf({ pixels, channels }: NoisyPicture): Float32Array[] {
  return [pixels, ...Object.values(channels)];
}

/** Denoises a picture band by band, each into an array of its own. */
async function run(denoiser: Denoiser, picture: NoisyPicture, fail: Fail): Promise<Float32Array> {
  const { width, height, pixels } = picture, { rows = 64 } = denoiser, stride = 4 * width;
  const before = planesOf(picture).map((plane) => plane.slice()), whole = pixels.slice();
  const band = async (top: number): Promise<Float32Array> => {
    const out = new Float32Array(pixels.length).fill(NaN), bottom = Math.min(top + rows, height);
    await denoiser.denoise(picture, top, bottom, out);
    const isOwn = (at: number): boolean => at >= top * stride && at < bottom * stride;
    const at = out.findIndex((value, at) =>
      isOwn(at) ? !Number.isFinite(value) : !Number.isNaN(value)
    );
    const which = `rows ${top} to ${bottom - 1} of ${width} × ${height} pixels`;
    if (at >= 0) fail("rows", `For ${which}, row ${Math.floor(at / stride)} held ${out[at]}`);
    return out.subarray(top * stride, bottom * stride);
  };
  for (let top = 0; top < height; top += rows) whole.set(await band(top), top * stride);
  const size = `${width} × ${height} pixels`;
  if (planesOf(picture).some((plane, i) => plane.some((value, at) => value !== before[i][at]))) {
    fail("input", `It changed a picture of ${size}`);
  } else if ((await band(0)).some((value, at) => !Object.is(value, whole[at]))) {
    fail("repeats", `The first band of ${size} differed the second time`);
  }
  const alpha = whole.find((value, at) => at % 4 === 3 && Math.abs(value - 1) > 1e-4);
  if (alpha !== undefined) fail("alpha", `In ${size}, an alpha became ${show(alpha)}`);
  return whole;
}

/** The mean of a channel, and its root mean square error. */
function measure(pixels: Float32Array, channel: number): { mean: number; error: number } {
  const mean = new Mean(), squares = new Mean();
  for (let at = channel; at < pixels.length; at += 4) {
    mean.add(pixels[at]);
    squares.add((pixels[at] - TRUTH[channel]) ** 2);
  }
  return { mean: mean.value, error: Math.sqrt(squares.value) };
}

export function checkDenoiser(denoiser: Denoiser, random: () => number): Promise<Finding[]> {
  return collectAsync(RULES, async (fail) => {
    const { rows = 64 } = denoiser;
    if (!(rows > 0 && rows === Math.floor(rows))) return fail("rows", `It is ${rows}`);
    await run(denoiser, wall(1, 1, 0, random), fail);
    await run(denoiser, withSky(wall(6, 10, 0.5, random)), fail);
    for (const noise of [0, 0.5]) {
      const picture = wall(24, 70, noise, random), clean = await run(denoiser, picture, fail);
      TRUTH.forEach((truth, channel) => {
        const before = measure(picture.pixels, channel), { mean, error } = measure(clean, channel);
        if (Math.abs(mean - before.mean) > 0.03 * truth || (noise === 0 && error > 0.03 * truth)) {
          fail("mean", `${truth} became ${show(mean)} on average, with an error of ${show(error)}`);
        } else if (noise > 0 && error > 0.9 * before.error) {
          fail("noise", `An error of ${show(before.error)} became ${show(error)}`);
        }
      });
    }
  });
}
