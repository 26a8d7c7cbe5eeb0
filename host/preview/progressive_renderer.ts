import type { Picture } from "../../core/mod.ts";
import { delay, unlessAborted } from "../base/waiting.ts";
import type { Summary } from "../engine/summary.ts";
import type { WorkerPool } from "../engine/worker_pool.ts";
import type { ImageSettings } from "../manifest/description.ts";
import { Film } from "../render/film.ts";
import { renderTiles, type TileExecutor } from "../render/render_tiles.ts";
import type { LiveScene } from "./live_scene.ts";
import type { Frame } from "./protocol.ts";

/** The time that a view's first picture should take, so that dragging is fluent. */
const COARSE_MS = 25;
const FEWEST_PIXELS = 2500;
/** A new worker is several times slower, until its code has been compiled. */
const FIRST_PIXELS = 600;
/** Each coarse picture is this many times finer than the last. */
const REFINEMENT = 3;
/** The pause between pictures grows from the first of these to the second, as they differ less. */
const PAUSE_MS = [100, 1000];
/** Denoising holds up the workers, so the pause after it is this many times as long as it took. */
const DENOISING_PAUSE = 4;

/** Takes a PNG file and its figures. */
export type Show = (picture: Uint8Array, frame: Frame) => void;

/** Fills `fine` with the pixels of `coarse`, each as a square of side `step`. */
function enlarge(coarse: Picture, step: number, fine: Picture): void {
  const stride = 4 * fine.width;
  for (let y = 0; y < fine.height; y++) {
    const start = y * stride, source = 4 * coarse.width * Math.floor(y / step);
    if (y % step > 0) fine.pixels.copyWithin(start, start - stride, start);
    else {
      for (let i = 0; i < stride; i++) {
        fine.pixels[start + i] = coarse.pixels[source + 4 * Math.floor((i >> 2) / step) + (i & 3)];
      }
    }
  }
}

/** Renders the scene that a pool holds, from coarse to finished, and shows it along the way. */
export class ProgressiveRenderer {
  readonly #pool: WorkerPool;
  readonly #image: ImageSettings;
  readonly #denoises: boolean;
  readonly #show: Show;
  readonly #closed: AbortSignal;
  /** About as many pixels as the pool renders in `COARSE_MS`. */
  #affordable = FIRST_PIXELS;

  constructor({ pool, closed }: LiveScene, { image, denoiser }: Summary, show: Show) {
    this.#pool = pool;
    this.#closed = closed;
    this.#image = image;
    this.#denoises = denoiser !== undefined;
    this.#show = show;
  }

  /** The signal spares the first picture, or a camera that keeps moving would never get one. */
  async render(signal: AbortSignal): Promise<void> {
    const { width, height } = this.#image, start = performance.now();
    let step = Math.max(2, Math.round(Math.sqrt(width * height / this.#affordable)));
    let coarse = await this.#renderCoarse(step, this.#closed);
    const affordable = coarse.width * coarse.height * COARSE_MS / (performance.now() - start);
    this.#affordable = Math.max(FEWEST_PIXELS, Math.sqrt(this.#affordable * affordable));

    while (step > REFINEMENT && !signal.aborted) {
      coarse = await this.#renderCoarse(step = Math.ceil(step / REFINEMENT), signal);
    }
    if (signal.aborted) return;
    const film = new Film(this.#image, this.#denoises);
    enlarge(coarse, step, film.picture); // Each tile's first pass replaces it.
    await this.#finish(film, signal);
  }

  async #renderCoarse(step: number, signal: AbortSignal): Promise<Picture> {
    const [width, height] = [this.#image.width, this.#image.height].map((n) => Math.ceil(n / step));
    const film = new Film({ ...this.#image, width, height, samples: 1 });
    await this.#renderTiles(film, step, signal);
    if (!signal.aborted) await this.#send(film.picture, { step, samples: 0, progress: 0 });
    return film.picture;
  }

  async #finish(film: Film, signal: AbortSignal): Promise<void> {
    const start = performance.now(), over = new AbortController();
    let end: number | undefined;
    const tiles = this.#renderTiles(film, 1, signal).finally(() => {
      end = performance.now();
      over.abort();
    });
    tiles.catch(() => {}); // It is heard below.

    for (let isLast = false, denoisingMs = 0; !isLast;) {
      const pause = Math.min(PAUSE_MS[0] + (performance.now() - start) / 5, PAUSE_MS[1]);
      await unlessAborted(delay(Math.max(pause, DENOISING_PAUSE * denoisingMs)), over.signal);
      isLast = over.signal.aborted;
      if (isLast) await tiles;
      if (signal.aborted) return;
      const { samples, progress, rays: { eye, reflect, refract, shadow, diffuse } } = film;
      const seconds = ((end ?? performance.now()) - start) / 1000;
      const raysPerSecond = (eye + reflect + refract + shadow + diffuse) / seconds;
      const before = performance.now(), denoises = film.guided && (samples >= 2 || isLast);
      const picture = denoises ? await this.#pool.denoise(film) : film.picture;
      denoisingMs = performance.now() - before;
      if (!signal.aborted) await this.#send(picture, { step: 1, samples, progress, raysPerSecond });
    }
  }

  /** When it ends early, the workers drop the tasks that they have in hand. */
  async #renderTiles(film: Film, step: number, signal: AbortSignal): Promise<void> {
    const abandoned = new Uint8Array(new SharedArrayBuffer(1));
    const executors = this.#pool.executors().map(async (ready): Promise<TileExecutor> => {
      const executor = await ready;
      return (task, room) => executor({ ...task, step, abandoned }, room);
    });
    await renderTiles(film, executors, { signal }).finally(() => abandoned[0] = 1);
  }

  async #send(picture: Picture, figures: Omit<Frame, "width" | "height" | "goal">): Promise<void> {
    const { width, height, samples: goal } = this.#image;
    const png = await this.#pool.encoding(picture, "png").finish();
    this.#show(png, { width, height, goal, ...figures });
  }
}
