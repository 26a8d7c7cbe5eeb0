import { InputError } from "../../core/error.ts";
import type { Options } from "../engine/scene_service.ts";
import type { Summary } from "../engine/summary.ts";
import { WorkerPool } from "../engine/worker_pool.ts";
import { absolute } from "../files/paths.ts";
import { openSource, type Source } from "../load/source.ts";
import type { Overrides } from "../manifest/request.ts";
import type { Confinement } from "../threads/confinement.ts";
import { mayRead } from "../threads/safe_folder.ts";
import { Watcher } from "./watcher.ts";

/** What the command line settles. */
export interface Setup {
  readonly file: string;
  readonly overrides: Overrides;
  readonly threads: number;
  /** Asked at each load, as the folder that `--safe` allows may have changed. It can throw. */
  confinement(): Confinement;
}

/**
 * One load of a scene, in workers of its own, with a watch on its files. A worker keeps the modules
 * that it has imported, so only a new one sees an edited plugin. Nor does that wait for an old one
 * that hangs.
 */
export class LiveScene {
  #pool: WorkerPool | undefined;
  readonly #setup: Setup;
  readonly #closing = new AbortController();
  readonly #watcher: Watcher;
  readonly #reads = new MessageChannel();
  #source: Source | undefined;

  constructor(setup: Setup, onChange: () => void) {
    this.#setup = setup;
    this.#watcher = new Watcher(this.closed, onChange);
    this.#watcher.add(absolute(setup.file));
  }

  /** The workers, from when `load` is called. */
  get pool(): WorkerPool {
    return this.#pool!;
  }

  get closed(): AbortSignal {
    return this.#closing.signal;
  }

  async load(): Promise<Summary & { readonly options: Options }> {
    const { file, overrides, threads } = this.#setup, confinement = this.#setup.confinement();
    this.#pool = new WorkerPool(threads, confinement);
    this.#reads.port1.onmessage = ({ data: path }) => {
      if (typeof path === "string" && mayRead(confinement, path)) this.#watcher.add(path);
    };
    const { manifest } = this.#source = await openSource(file);
    this.closed.throwIfAborted();
    const request = { file, manifest, overrides, format: "png" };
    const summary = await this.pool.load(request, this.#reads.port2);
    summary.modules.forEach((module) => this.#watcher.addModule(module));
    return { ...summary, options: await this.pool.primary.options() };
  }

  /** An error in the words of the command line. */
  async explain(error: unknown): Promise<string> {
    if (error instanceof InputError) return String(await this.#source?.locate(error) ?? error);
    return `internal error, please report it: ${(error as Error).stack ?? error}`;
  }

  close(): void {
    this.#closing.abort();
    this.#reads.port1.close();
    this.#pool?.close();
  }
}
