import type { Choice, FramePlace, Picture } from "../../core/mod.ts";
import { GarbagePolicy } from "../base/garbage.ts";
import type { FileDigests } from "../files/disk.ts";
import type { Description } from "../manifest/description.ts";
import type { Overrides, SceneRequest } from "../manifest/request.ts";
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
const FEW_SAMPLES = 2 ** 15, HEAD_START_MS = 200;

function isSmall({ width = Infinity, height = Infinity, samples = 1 }: Overrides): boolean {
  return width * height * samples <= FEW_SAMPLES;
}

/** Workers that hold one scene. The first starts at once, so that it is ready when the scene is. */
export class WorkerPool {
  readonly #size: number;
  readonly #group: ThreadGroup;
  readonly #writers = new Map<string, Promise<WriterPlugin>>();
  readonly #garbage = new GarbagePolicy();
  #headStart: ReturnType<typeof setTimeout> | undefined;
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

  get confinement(): Confinement {
    return this.#group.confinement;
  }

  /** The worker that loads the scene. What it answers is not checked. */
  get primary(): Remote<SceneService> {
    return this.#workers[0].scene;
  }

  /** Resolves as soon as the first worker can render. The others join in when they can. */
  async load(request: SceneRequest, onRead?: MessagePort): Promise<Summary> {
    const loading = this.primary.load(request, onRead);
    // Workers that start up compete with the first, and a small picture may never need them.
    if (!isSmall(request.overrides)) this.#grow();
    const summary = checkSummary(await loading, this.confinement);
    const start = isSmall(summary.image) && this.#size > 1
      ? new Promise<void>((resolve) => this.#headStart = setTimeout(resolve, HEAD_START_MS))
      : Promise.resolve();
    return this.#broadcast(summary, start);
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
    this.#grow();
    return this.#broadcast(checkSummary(await loading, this.confinement), Promise.resolve());
  }

  /** Takes a scene that the calling thread has loaded. */
  join(description: Description): void {
    this.#grow();
    this.#ready = this.#workers.map((worker) =>
      awaitedLater(worker.scene.join(description).then(() => worker))
    );
  }

  /** Changes the camera. No object is made again, and no scene is copied. */
  async setCamera(camera: Choice): Promise<void> {
    const node = await this.primary.loadCamera(camera);
    const update = (worker: PoolWorker): Promise<PoolWorker> =>
      worker.scene.setCamera(node).then(() => worker);
    this.#ready = this.#ready.map((ready, i) => i === 0 ? ready : awaitedLater(ready.then(update)));
  }

  /** The files that loading has asked for. */
  async files(): Promise<FileDigests> {
    return checkFiles(await this.primary.files(), this.confinement);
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
    this.#grow();
    this.#ready = this.#workers.map((worker) => Promise.resolve(worker));
  }

  close(): void {
    clearTimeout(this.#headStart);
    this.#group.close();
  }

  #grow(): void {
    while (this.#workers.length < this.#size) this.#workers.push(startWorker(this.#group));
  }

  #outputs(): Promise<Remote<OutputService>>[] {
    return this.#ready.map(async (ready) => (await ready).output);
  }

  /** A tree broadcast: each worker that has the scene passes it on to two more. */
  #broadcast(summary: Summary, start: Promise<void>): Summary {
    this.#denoiser = summary.denoiser ? awaitedLater(this.primary.denoiser()) : undefined;
    const join = async (index: number, sender: Promise<PoolWorker>): Promise<PoolWorker> => {
      await start;
      this.#grow();
      const worker = this.#workers[index], { port1, port2 } = new MessageChannel();
      await Promise.all([
        sender.then(({ scene }) => scene.sendTo(port1)),
        worker.scene.joinFrom(port2),
      ]);
      return worker;
    };
    this.#ready = [Promise.resolve(this.#workers[0])];
    for (let index = 1; index < this.#size; index++) {
      this.#ready.push(awaitedLater(join(index, this.#ready[(index - 1) >> 1])));
    }
    return summary;
  }
}

/** A failure is for whoever uses the promise to hear of. */
function awaitedLater<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}
