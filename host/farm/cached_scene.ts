import { InputError } from "../../core/error.ts";
import { WorkerPool } from "../engine/worker_pool.ts";
import { openSource } from "../load/source.ts";
import type { TileExecutor } from "../render/render_tiles.ts";
import { type Task, type TaskResult, TileGrid } from "../render/tile_grid.ts";
import { folderAndOwnCode } from "../threads/safe_folder.ts";
import { ExecutorPool } from "./executor_pool.ts";
import { type FetchChunk, fillMirror, placeIn } from "./mirror.ts";
import type { Batch, SceneBundle } from "./protocol.ts";

/** How a worker was started. */
export interface WorkerSettings {
  readonly threads: number;
  readonly trusted: boolean;
  readonly safe: boolean;
  readonly note: (text: string) => void;
}

/** One scene on a worker: a copy of its files, and the threads that hold it. */
export class CachedScene {
  /** The only folder that its plugins may read, beside Raydock's own code. */
  readonly mirror: string = Deno.makeTempDirSync({ prefix: "raydock-worker-" });
  /** When a render last needed it. */
  lastNeeded: number = performance.now();
  readonly #pool: WorkerPool;
  readonly #grid: Promise<TileGrid>;
  readonly #executors = new ExecutorPool();
  #calls = 0;
  #failure: unknown;

  constructor(
    bundle: SceneBundle,
    fetch: FetchChunk,
    { threads, trusted, safe, note }: WorkerSettings,
  ) {
    this.#pool = new WorkerPool(threads, {
      trusted,
      safe,
      readable: folderAndOwnCode(this.mirror),
    });
    this.#grid = this.#load(bundle, fetch);
    this.#grid.then(() => note(`Built ${bundle.file}`), () => {});
  }

  /** Whether it is loading or rendering. */
  get isBusy(): boolean {
    return this.#calls > 0;
  }

  /** After a failure its threads may be dead, so the next attempt needs a new scene. */
  get hasFailed(): boolean {
    return this.#failure !== undefined;
  }

  /** Renders a job's tasks on all threads. Once the signal comes, it starts no more of them. */
  async render({ tasks, channels }: Batch, signal: AbortSignal): Promise<TaskResult[]> {
    this.#calls++;
    try {
      const grid = await this.#grid;
      if (tasks.some(({ tile, pass }) => tile >= grid.tiles || pass >= grid.passes)) {
        throw new InputError("a job names a tile that the picture does not have");
      }
      const results = await Promise.all(
        tasks.map(({ tile, pass, skip }) =>
          this.#render({ ...grid.task(tile, pass), channels, skip }, signal)
        ),
      );
      return results.filter((result) => result !== undefined);
    } catch (error) {
      // The first failure is the cause. Later ones come from closing the scene.
      throw this.#failure ??= error;
    } finally {
      this.#calls--;
    }
  }

  async close(): Promise<void> {
    this.#failure ??= new Error("the worker has put the scene away");
    this.#pool.close();
    await this.#grid.catch(() => {}); // A download that is under way would make the folder again.
    await Deno.remove(this.mirror, { recursive: true }).catch(() => {});
  }

  async #load(bundle: SceneBundle, fetch: FetchChunk): Promise<TileGrid> {
    // The render denoises, so a worker needs no denoiser, nor any library that one calls.
    const { file } = bundle,
      overrides = { ...bundle.overrides, denoiser: false },
      { mirror } = this;
    const fetchWhileOpen: FetchChunk = (...chunk) =>
      this.hasFailed ? Promise.reject(this.#failure) : fetch(...chunk);
    await fillMirror(mirror, bundle, fetchWhileOpen);
    const { manifest } = await openSource(placeIn(mirror, file));
    if (this.hasFailed) throw this.#failure;
    const { image } = await this.#pool.load({ file, manifest, overrides, mirror });
    for (const ready of this.#pool.executors(1)) {
      // A thread that could not take the scene fails the first task that it is given.
      ready.catch((error): TileExecutor => () => Promise.reject(error)).then((executor) =>
        this.#executors.add(executor)
      );
    }
    return new TileGrid(image);
  }

  #render(task: Task, signal: AbortSignal): Promise<TaskResult | undefined> {
    return this.#executors.borrow((executor) => {
      if (this.hasFailed) throw this.#failure;
      return signal.aborted ? undefined : executor(task);
    });
  }
}
