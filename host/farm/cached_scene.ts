import { InputError } from "../../core/error.ts";
import { outOfMemory } from "../base/errors.ts";
import { WorkerPool } from "../engine/worker_pool.ts";
import { reasonOf } from "../files/paths.ts";
import { openSource } from "../load/source.ts";
import type { TileExecutor } from "../render/render_tiles.ts";
import { type Task, type TaskResult, TileGrid } from "../render/tile_grid.ts";
import { folderAndOwnCode } from "../threads/safe_folder.ts";
import { ExecutorPool } from "./executor_pool.ts";
import { type FetchChunk, fillMirror, placeIn } from "./mirror.ts";
import type { Periods } from "./periods.ts";
import type { Batch, SceneBundle } from "./protocol.ts";

/** How a worker was started. */
export interface WorkerSettings {
  /** That of its presence on the farm. */
  readonly id: string;
  readonly threads: number;
  readonly trusted: boolean;
  readonly safe: boolean;
  readonly periods: Periods;
  readonly note: (text: string) => void;
}

/**
 * A failure that another worker may well not have. The render has loaded the very same scene, so any
 * failure to load it here is one: of the disk, the memory, the network, or what plugins may do.
 */
export class MachineFault extends InputError {}

function asMachineFault(error: unknown): MachineFault {
  return new MachineFault(
    (error as Error).message,
    error instanceof InputError ? error.details : {},
  );
}

function diskFault(error: unknown): InputError {
  if (error instanceof InputError) return error; // The bundle is at fault.
  return new MachineFault(`a worker cannot use its temporary folder: ${reasonOf(error)}`, {
    hint: "It copies the scene's files there. TMPDIR names the folder.",
  });
}

/** On this thread, or on another, which has put it into words. */
function isOutOfMemory(error: unknown): boolean {
  return outOfMemory(error) !== undefined || /not enough memory/.test((error as Error).message);
}

function isFrame({ overrides: { frame, turn } }: SceneBundle): boolean {
  return (frame ?? turn) !== undefined;
}

/** One scene on a worker: a copy of its files, and the threads that hold it. */
export class CachedScene {
  /** The only folder that its plugins may read, beside Raydock's own code. */
  readonly mirror: string;
  /** When a render last needed it. */
  lastNeeded: number = performance.now();
  readonly #pool: WorkerPool;
  readonly #note: WorkerSettings["note"];
  #bundle: SceneBundle | undefined;
  #loaded!: Promise<{ grid: TileGrid; executors: ExecutorPool }>;
  #calls = 0;
  #failure: unknown;

  /** Call `load` next. */
  constructor({ threads, trusted, safe, note }: WorkerSettings) {
    try {
      this.mirror = Deno.makeTempDirSync({ prefix: "raydock-worker-" });
    } catch (error) {
      throw diskFault(error);
    }
    this.#pool = new WorkerPool(threads, {
      trusted,
      safe,
      readable: folderAndOwnCode(this.mirror),
    });
    this.#note = note;
  }

  /** Whether it is loading or rendering. */
  get isBusy(): boolean {
    return this.#calls > 0;
  }

  /** After a failure its threads may be dead, so the next attempt needs a new scene. */
  get hasFailed(): boolean {
    return this.#failure !== undefined;
  }

  /** Whether `load` may be called again with this, another frame, and keep what has not changed. */
  canAdvanceTo(next: SceneBundle): boolean {
    const last = this.#bundle!,
      digests = new Map(last.files.map(({ path, digest }) => [path, digest]));
    return !this.isBusy && !this.hasFailed && isFrame(last) && isFrame(next) &&
      last.file === next.file &&
      next.files.every(({ path, digest }) => (digests.get(path) ?? digest) === digest);
  }

  /** Starts to load. `render` waits for that, and reports its failure. */
  load(bundle: SceneBundle, fetch: FetchChunk): void {
    const earlier = this.#bundle;
    this.#bundle = bundle;
    this.#loaded = this.#load(bundle, fetch, earlier);
    this.#loaded.then(() => earlier || this.#note(`Built ${bundle.file}`), () => {});
  }

  /** Renders a job's tasks on all threads. Once the signal comes, it starts no more of them. */
  async render({ tasks, channels }: Batch, signal: AbortSignal): Promise<TaskResult[]> {
    this.#calls++;
    try {
      const { grid, executors } = await this.#loaded;
      if (tasks.some(({ tile, pass }) => tile >= grid.tiles || pass >= grid.passes)) {
        throw new InputError("a job names a tile that the picture does not have");
      }
      const render = (task: Task): Promise<TaskResult | undefined> =>
        executors.borrow((executor) => {
          if (this.hasFailed) throw this.#failure;
          return signal.aborted ? undefined : executor(task);
        });
      const results = await Promise.all(
        tasks.map(({ tile, pass, skip }) => render({ ...grid.task(tile, pass), channels, skip })),
      );
      return results.filter((result) => result !== undefined);
    } catch (error) {
      // The first failure is the cause. Later ones come from closing the scene.
      throw this.#failure ??= isOutOfMemory(error) ? asMachineFault(error) : error;
    } finally {
      this.#calls--;
    }
  }

  async close(): Promise<void> {
    this.#failure ??= new Error("the worker has put the scene away");
    this.#pool.close();
    await this.#loaded.catch(() => {}); // A download that is under way would make the folder again.
    await Deno.remove(this.mirror, { recursive: true }).catch(() => {});
  }

  async #load(
    bundle: SceneBundle,
    fetch: FetchChunk,
    earlier?: SceneBundle,
  ): Promise<{ grid: TileGrid; executors: ExecutorPool }> {
    const { file } = bundle, { mirror } = this, pool = this.#pool;
    const fetchWhileOpen: FetchChunk = (...chunk) =>
      this.hasFailed ? Promise.reject(this.#failure) : fetch(...chunk);
    await fillMirror(mirror, bundle, fetchWhileOpen, earlier).catch((error) =>
      Promise.reject(diskFault(error))
    );
    const { manifest } = await openSource(placeIn(mirror, file));
    if (this.hasFailed) throw this.#failure;
    // The render denoises, so a worker needs no denoiser, nor any library that one calls.
    const request = { file, manifest, overrides: { ...bundle.overrides, denoiser: false }, mirror };
    const { image } = await (isFrame(bundle) ? pool.loadFrame(request) : pool.load(request))
      .catch((error) => Promise.reject(asMachineFault(error)));
    const executors = new ExecutorPool();
    for (const ready of pool.executors(1)) {
      // A thread that could not take the scene fails the first task that it is given.
      ready.catch((error): TileExecutor => () => Promise.reject(asMachineFault(error)))
        .then((executor) => executors.add(executor));
    }
    return { grid: new TileGrid(image), executors };
  }
}
