/** Raydock from a program. Plugins run with that program's permissions. */
import type { Picture, Triple } from "../core/mod.ts";
import { outOfMemory } from "./base/errors.ts";
import { delay, unlessAborted } from "./base/waiting.ts";
import OutputService from "./engine/output_service.ts";
import SceneService from "./engine/scene_service.ts";
import type { Summary } from "./engine/summary.ts";
import { WorkerPool } from "./engine/worker_pool.ts";
import { fromFileUrl } from "./files/paths.ts";
import { openSource, type Source } from "./load/source.ts";
import { sending } from "./manifest/blame.ts";
import type { Overrides } from "./manifest/request.ts";
import { denoise } from "./render/denoising.ts";
import { Film } from "./render/film.ts";
import { cast, type Intersection } from "./render/probe.ts";
import { renderTiles, type TileExecutor } from "./render/render_tiles.ts";
import type { RayCounts } from "./render/tile_grid.ts";

/** How to render. */
export interface RenderOptions {
  /** By default, one for each core. With 1, the calling thread does the work. */
  readonly threads?: number;
  /** Called now and then with the share of the work that is done, from 0 to 1. */
  readonly onProgress?: (done: number) => void;
  /** Stops the render, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** A finished picture. */
export interface Rendering extends Picture {
  /** The rays that it took. */
  readonly rays: Readonly<RayCounts>;
  /** Warnings about the picture, such as that it is black. */
  readonly notes: readonly string[];
  /** The content of a file with that extension, such as `"png"` or `"exr"`. */
  encode(format: string): Promise<Uint8Array>;
}

/** A scene that is loaded and built. It holds no thread or file open. */
export interface Scene {
  /** The primitives that are drawn. */
  readonly primitives: number;
  /** Warnings, and choices that were made for the user. */
  readonly notes: readonly string[];
  /** The nearest hit with t > 0, or null. */
  cast(origin: Triple, direction: Triple): Intersection | null;
  /** Renders the picture. */
  render(options?: RenderOptions): Promise<Rendering>;
}

/** The calling thread stops work this often, so that its timers and events, such as an abort, run. */
const TURN_MS = 50;

function ownExecutor(service: SceneService): TileExecutor {
  let turnStart = performance.now();
  return async (task, buffer) => {
    if (performance.now() - turnStart > TURN_MS) {
      await delay(0);
      turnStart = performance.now();
    }
    return await service.render(task, buffer);
  };
}

async function render(
  service: SceneService,
  { image, denoiser }: Summary,
  options: RenderOptions,
): Promise<Rendering> {
  const { threads = navigator.hardwareConcurrency, onProgress, signal } = options;
  if (!(Number.isInteger(threads) && threads > 0)) {
    throw new RangeError(`threads must be a whole number above 0, not ${threads}`);
  }
  signal?.throwIfAborted();
  const film = new Film(image, denoiser !== undefined);
  const pool = threads > 1 ? new WorkerPool(threads, { trusted: true }) : undefined;
  let done = 0;
  // A result that comes before its turn adds nothing yet.
  const onResult = onProgress && ((): void => {
    const { progress } = film;
    if (progress > done) onProgress(done = progress);
  });
  let picture: Picture | undefined = film.picture;
  try {
    sending(service.description(), () => pool?.join(service.description()));
    await renderTiles(film, pool?.executors() ?? [ownExecutor(service)], { signal, onResult });
    signal?.throwIfAborted();
    if (film.guided) {
      const denoising = pool?.denoise(film) ?? denoiseHere(film, service);
      picture = await (signal ? unlessAborted(denoising, signal) : denoising);
    }
  } finally {
    pool?.close();
  }
  signal?.throwIfAborted();
  return await rendering(picture!, film.rays, service);
}

function denoiseHere(film: Film, service: SceneService): Promise<Picture> {
  const output = new OutputService(), denoiser = service.denoiser();
  return denoise(film, [Promise.resolve({ denoise: (job) => output.denoise(denoiser, job) })]);
}

async function rendering(
  picture: Picture,
  rays: RayCounts,
  service: SceneService,
): Promise<Rendering> {
  const encode = async (format: string): Promise<Uint8Array> =>
    await new OutputService().encode(await service.loadWriter(format.toLowerCase()), picture);
  return { ...picture, rays, notes: await service.review(picture, []), encode };
}

export async function loadScene(
  scene: string | URL | Record<string, unknown>,
  overrides: Overrides,
): Promise<Scene> {
  if (scene instanceof URL) scene = fromFileUrl(scene);
  const source: Partial<Omit<Source, "manifest">> & { manifest?: unknown } =
    typeof scene === "string" ? await openSource(scene) : { manifest: scene };
  const { file = "manifest", manifest, locate } = source, service = new SceneService();
  const located = async (error: unknown): Promise<never> => {
    throw outOfMemory(error, file) ?? await locate?.(error) ?? error;
  };
  const summary = await service.load({ file, manifest, overrides }).catch(located);
  return {
    primitives: summary.primitives,
    notes: summary.notes,
    cast: (origin, direction) => cast(service.scene, origin, direction),
    render: (options = {}) => render(service, summary, options).catch(located),
  };
}
