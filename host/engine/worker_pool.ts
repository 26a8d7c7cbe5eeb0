import type { Choice, FramePlace, Picture } from "../../core/mod.ts";
import { GarbagePolicy } from "../base/garbage.ts";
import { delay } from "../base/waiting.ts";
import type { FileDigests } from "../files/disk.ts";
import type { Description } from "../manifest/description.ts";
import type { SceneRequest } from "../manifest/request.ts";
import type * as Denoising from "../render/denoising.ts";
import type { Film } from "../render/film.ts";
import type { TileExecutor } from "../render/render_tiles.ts";
import type { Confinement } from "../threads/confinement.ts";
import type { Remote } from "../threads/thread.ts";
import { ThreadGroup } from "../threads/thread_group.ts";
import { Encoding } from "./encoding.ts";
import type OutputService from "./output_service.ts";
import type { DenoiserPlugin, WriterPlugin } from "./output_service.ts";
import { type PoolWorker, startWorker, takePrestarted } from "./pool_worker.ts";
import { checkBytes, checkFiles, checkNotes, checkResult, checkSummary } from "./replies.ts";
import type SceneService from "./scene_service.ts";
import type { Summary } from "./summary.ts";

/** With more than one task in hand, a worker does not wait for the main thread between tasks. */
const TASKS_IN_FLIGHT = 3;

/** A picture of so few samples is often done before a second worker could warm up. */
const FEW_SAMPLES = 2 ** 15, HEAD_START_MS = 100;

/** Workers that hold one scene. The first starts at once, so that it is ready when the scene is. */
export class WorkerPool {
  readonly #size: number;
  readonly #group: ThreadGroup;
  readonly #writers = new Map<string, Promise<WriterPlugin>>();
  readonly #garbage = new GarbagePolicy();
  #denoiser: Promise<DenoiserPlugin> | undefined;
  #workers: PoolWorker[];
  /** Each worker, from when it has the scene. */
  #ready: Promise<PoolWorker>[] = [];

  constructor(size: number, confinement: Confinement) {
    const prestarted = takePrestarted(confinement);
    this.#size = size;
    this.#group = prestarted?.group ?? new ThreadGroup(confinement);
    this.#workers = [prestarted?.worker ?? startWorker(this.#group)];
  }

  /** The worker that loads the scene. What it answers is not checked. */
  get primary(): Remote<SceneService> {
    return this.#workers[0].scene;
  }

  /** Resolves as soon as the first worker can render. The others join in when they can. */
  async load(request: SceneRequest, onRead?: MessagePort): Promise<Summary> {
    const loading = this.primary.load(request, onRead);
    this.#grow(this.#size);
    const summary = checkSummary(await loading, this.#group.confinement);
    const { width, height, samples } = summary.image;
    const isSmall = width * height * samples <= FEW_SAMPLES && this.#size > 1;
    return this.#broadcast(summary, isSmall ? delay(HEAD_START_MS) : Promise.resolve());
  }

  /** As `load`, for each frame of an animation in turn. No tile may be under way. */
  async loadFrame(request: SceneRequest): Promise<Summary> {
    const workers = await Promise.all(this.#ready);
    if (workers.length > 0) {
      await this.#garbage.collectIfDue(() =>
        Promise.all(workers.map(({ scene }) => scene.collectGarbage()))
      );
    }
    const loading = this.primary.loadFrame(request);
    this.#grow(this.#size);
    return this.#broadcast(checkSummary(await loading, this.#group.confinement), Promise.resolve());
  }

  /** Takes a scene that the calling thread has loaded. */
  join(description: Description): void {
    this.#grow(this.#size);
    this.#ready = this.#workers.map((worker) => once(worker.scene.join(description), worker));
  }

  /** Changes the camera. No object is made again, and no scene is copied. */
  async setCamera(camera: Choice): Promise<void> {
    const node = await this.primary.loadCamera(camera);
    this.#ready = this.#ready.map((ready, i) =>
      i === 0 ? ready : once(ready.then(({ scene }) => scene.setCamera(node)), this.#workers[i])
    );
  }

  /** The files that loading has asked for. */
  async files(): Promise<FileDigests> {
    return checkFiles(await this.primary.files(), this.#group.confinement);
  }

  executors(aThread: number = TASKS_IN_FLIGHT): Promise<TileExecutor>[] {
    return Array(aThread).fill(this.#ready).flat().map(async (ready: Promise<PoolWorker>) => {
      const { render } = (await ready).scene;
      return (...task: Parameters<TileExecutor>) => render(...task).then(checkResult);
    });
  }

  /** The writer for a file extension. It is asked for once, and outlives a `restart`. */
  writer(format: string): Promise<WriterPlugin> {
    if (!this.#writers.has(format)) this.#writers.set(format, this.primary.loadWriter(format));
    return this.#writers.get(format)!;
  }

  /** A clean copy of a guided film's picture. It works after a `restart` too. */
  async denoise(film: Film): Promise<Picture> {
    const { denoise }: typeof Denoising = await import(
      import.meta.resolve("../render/denoising.ts")
    );
    const denoiser = await (this.#denoiser ??= this.primary.denoiser());
    return await denoise(
      film,
      this.#outputs().map(async (ready) => {
        const output = await ready;
        return { denoise: (job: Denoising.DenoiseJob) => output.denoise(denoiser, job) };
      }),
    );
  }

  /** Warnings about a finished picture that is written in `formats`. */
  async review(picture: Picture, formats: readonly string[]): Promise<readonly string[]> {
    return checkNotes(await this.primary.review(picture, formats));
  }

  /** Gets ready to encode a picture. */
  encoding(picture: Picture, format: string): Encoding {
    return new Encoding(picture, this.writer(format), this.#outputs());
  }

  /** Whether a format can hold an animation. */
  async isAnimated(format: string): Promise<boolean> {
    return await this.#workers[0].output.isAnimated(await this.writer(format));
  }

  /** What one frame adds to an animated file. */
  async encodeFrame(picture: Picture, format: string, place: FramePlace): Promise<Uint8Array> {
    const writer = await this.writer(format);
    return checkBytes(await this.#workers[0].output.frame(writer, picture, place));
  }

  /**
   * Puts new workers in place of those that may be deep in a tile, or hang in a plugin. They have
   * no scene, and can only work on pictures.
   */
  restart(): void {
    this.close();
    this.#workers = [];
    this.#grow(this.#size);
    this.#ready = this.#workers.map((worker) => Promise.resolve(worker));
  }

  close(): void {
    this.#group.close();
  }

  #grow(size: number): void {
    while (this.#workers.length < size) this.#workers.push(startWorker(this.#group));
  }

  #outputs(): Promise<Remote<OutputService>>[] {
    return this.#ready.map(async (ready) => (await ready).output);
  }

  /** A tree broadcast: each worker that has the scene passes it on to two more. */
  #broadcast(summary: Summary, start: Promise<void>): Summary {
    this.#denoiser = summary.denoiser ? this.primary.denoiser() : undefined;
    this.#denoiser?.catch(() => {}); // `denoise` reports it.
    this.#ready = [Promise.resolve(this.#workers[0])];
    for (const worker of this.#workers.slice(1)) {
      const { port1, port2 } = new MessageChannel();
      const sender = this.#ready[(this.#ready.length - 1) >> 1];
      const sent = start.then(() => sender).then(({ scene }) => scene.sendTo(port1));
      this.#ready.push(once(Promise.all([sent, worker.scene.joinFrom(port2)]), worker));
    }
    return summary;
  }
}

function once(joined: Promise<unknown>, worker: PoolWorker): Promise<PoolWorker> {
  const ready = joined.then(() => worker);
  ready.catch(() => {}); // Whoever uses the worker hears of the failure.
  return ready;
}
