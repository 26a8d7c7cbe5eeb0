/** The denoiser `guided`: its error beside more samples, and its time beside Open Image Denoise. */
import { type Denoiser, InputError, type NoisyPicture, type Picture } from "../../core/mod.ts";
import { displayValue } from "../../kit/image.ts";
import { loadScene } from "../../mod.ts";
import guidedPlugin from "../../plugins/denoisers/guided/mod.ts";
import oidnPlugin from "../../plugins/denoisers/oidn.ts";
import { SCENES } from "../cycles/scenes.ts";
import { geometricMean, inTurn, Missing, type Row } from "../suite.ts";

const FEW = 16, MANY = 128;
const COMPARED = { width: 128, height: 96 };
const TIMED = { width: 400, height: 300, samples: 4 };
const channels = ["albedo", "normal", "depth", "variance"] as const;

const guided = guidedPlugin.create({ strength: 1, scales: 3 }, undefined, undefined);
const oidn = oidnPlugin.create({ quality: "high", threads: 1 }, undefined, undefined);

async function render(manifest: object, overrides: object): Promise<Picture> {
  const settings = { integrator: "path", image: { tone: "filmic" } };
  return await (await loadScene({ ...manifest, ...settings }, overrides)).render();
}

/** On this thread, in the denoiser's own bands. */
async function denoised(denoiser: Denoiser, picture: Picture): Promise<Picture> {
  const { height } = picture,
    rows = denoiser.rows!,
    pixels = new Float32Array(picture.pixels.length);
  for (let top = 0; top < height; top += rows) {
    await denoiser.denoise(picture as NoisyPicture, top, Math.min(top + rows, height), pixels);
  }
  return { ...picture, pixels };
}

function shown(picture: Picture): Float32Array {
  return picture.pixels.map((value) => displayValue(value, picture));
}

/**
 * The squared error of a picture, over that of plain ones. No converged picture is needed: for two
 * plain ones with independent noise, the mean of (x - a)(x - b) is x's squared error, and that of
 * (a - b)² is twice their own.
 */
function relativeError(x: Float32Array, a: Float32Array, b: Float32Array): number {
  let error = 0, plain = 0;
  for (let i = 0; i < x.length; i++) {
    error += (x[i] - a[i]) * (x[i] - b[i]), plain += (a[i] - b[i]) ** 2 / 2;
  }
  return error / plain;
}

async function quality(): Promise<Row[]> {
  const errors: [name: string, ours: number, peer: number][] = [];
  for (const [name, make] of Object.entries(SCENES)) {
    const scene = make(), noisy = await render(scene, { ...COMPARED, samples: FEW, channels });
    const plain = async (seed: number): Promise<Float32Array> =>
      shown(await render(scene, { ...COMPARED, samples: MANY, seed }));
    const a = await plain(1), b = await plain(2);
    const errorOf = async (denoiser: Denoiser): Promise<number> =>
      relativeError(shown(await denoised(denoiser, noisy)), a, b);
    errors.push([name, await errorOf(guided), await errorOf(oidn)]);
  }
  const means = [1, 2].map((side) => geometricMean(errors.map((row) => row[side] as number)));
  errors.push(["geometric mean", means[0], means[1]]);
  return errors.map(([name, ours, peer], index) => ({
    work: `squared error of ${FEW} denoised samples over ${MANY} plain ones: ${name}`,
    ours: ours.toFixed(2),
    peer: `Open Image Denoise ${peer.toFixed(2)}`,
    ...index === errors.length - 1 && { ratio: ours, target: { atMost: 1 } },
  }));
}

async function speed(): Promise<Row> {
  const noisy = await render(Object.values(SCENES)[0](), { ...TIMED, channels });
  const secondsAMegapixel = (denoiser: Denoiser) => async (): Promise<number> => {
    const start = performance.now();
    await denoised(denoiser, noisy);
    return 1000 * (performance.now() - start) / (TIMED.width * TIMED.height);
  };
  const [ours, peer] = await inTurn(3, [guided, oidn].map(secondsAMegapixel));
  return {
    work: `time to denoise ${TIMED.width} × ${TIMED.height}, one thread`,
    ours: `${ours.toFixed(1)} s a megapixel`,
    peer: `Open Image Denoise ${peer.toFixed(1)} s`,
    ratio: ours / peer,
    target: { atMost: 2 },
  };
}

export default async function (): Promise<Row[]> {
  await loadScene({ denoiser: "oidn", objects: [] }).catch((error) => {
    throw error instanceof InputError ? new Missing(String(error)) : error;
  });
  return [...await quality(), await speed()];
}
