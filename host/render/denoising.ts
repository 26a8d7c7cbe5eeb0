/** Shares a denoiser's work among threads. */
import type { Denoiser, NoisyPicture, Picture } from "../../core/mod.ts";
import { shared } from "../../core/shared.ts";
import type { Film } from "./film.ts";

const DEFAULT_ROWS = 64;

/** One picture to denoise. Its arrays are in shared memory. */
export interface DenoiseJob {
  readonly picture: NoisyPicture;
  readonly out: Float32Array;
  /** Holds the number of the next band that no thread has taken. */
  readonly nextBand: Int32Array;
}

/** One thread's part: it takes bands until none is left, and resolves to the rows that it did. */
export async function denoiseBands(denoiser: Denoiser, job: DenoiseJob): Promise<number> {
  const { picture, out, nextBand } = job, { height } = picture;
  const rows = Math.min(denoiser.rows ?? DEFAULT_ROWS, height);
  if (!(Number.isInteger(rows) && rows > 0)) {
    throw new Error(`its "rows" must be a whole number above 0, or Infinity`);
  }
  let done = 0;
  for (let top; (top = rows * Atomics.add(nextBand, 0, 1)) < height;) {
    const bottom = Math.min(top + rows, height);
    await denoiser.denoise(picture, top, bottom, out);
    done += bottom - top;
  }
  return done;
}

/** A clean copy of a guided film's picture. Each worker helps from when it is ready. */
export function denoise(
  film: Film,
  workers: readonly Promise<{ denoise(job: DenoiseJob): Promise<number> }>[],
): Promise<Picture> {
  const { promise, resolve, reject } = Promise.withResolvers<Picture>();
  const picture = { ...film.picture, channels: film.planes } as NoisyPicture;
  const out = shared(Float32Array, picture.pixels.length), nextBand = shared(Int32Array, 1);
  let left = picture.height;
  for (const ready of workers) {
    ready.then((worker) => left > 0 ? worker.denoise({ picture, out, nextBand }) : 0).then(
      (rows) => {
        if ((left -= rows) === 0) resolve({ ...film.picture, pixels: out });
      },
      reject,
    );
  }
  return promise;
}
