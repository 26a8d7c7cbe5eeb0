import { Buffer } from "node:buffer";
import { type Job, WaitingError, Worker } from "npm:bullmq@6.7.12";
import { InputError } from "../../core/error.ts";
import { unlessAborted } from "../base/waiting.ts";
import type { FetchChunk } from "./mirror.ts";
import { BATCH, checked, type JobError, type JobResult, Keys, QUEUE } from "./protocol.ts";
import type { Redis } from "./redis.ts";
import type { CachedScene, WorkerSettings } from "./cached_scene.ts";

/**
 * BullMQ gives the jobs of a dead worker to another within a lock and two checks. Locks are renewed
 * by the main thread, which renders nothing, so they can be short however long a tile takes.
 */
const STALLS = { lockDuration: 8000, stalledInterval: 2000, maxStalledCount: 5 };

/** Gives the scene for a bundle's text, and builds it if there is none. */
export type SceneFor = (bundle: string, fetch: FetchChunk) => CachedScene;

/** A worker's part in one render: it takes jobs from that render's queue until `end`. */
export class JobConsumer {
  /** The text of the render's bundle, from its first job on. */
  bundle: string | undefined;
  readonly #redis: Redis;
  readonly #keys: Keys;
  readonly #sceneFor: SceneFor;
  readonly #note: WorkerSettings["note"];
  readonly #worker: Worker;
  readonly #ending = new AbortController();

  constructor(redis: Redis, render: string, sceneFor: SceneFor, { threads, note }: WorkerSettings) {
    this.#redis = redis;
    this.#keys = new Keys(render);
    this.#sceneFor = sceneFor;
    this.#note = note;
    this.#worker = new Worker(QUEUE, (job, token) => this.#process(job, token), {
      connection: redis,
      prefix: this.#keys.prefix,
      concurrency: threads + 1, // The threads go on with one job while another is handed in.
      ...STALLS,
    });
    // These are a lost connection, which is reported once, or the keys of a render that has gone.
    this.#worker.on("error", () => {});
  }

  /** Stops taking jobs, and hands back those that are under way. */
  end(): Promise<void> {
    const closed = this.#worker.close();
    this.#ending.abort();
    return closed;
  }

  async #process(job: Job, token: string | undefined): Promise<JobResult> {
    const result = await unlessAborted(this.#render(job), this.#ending.signal);
    if (result) return result;
    await job.moveToWait(token).catch(() => {}); // It is gone if its render is.
    throw new WaitingError();
  }

  async #render({ id, data }: Job): Promise<JobResult | undefined> {
    const redis = this.#redis, keys = this.#keys, { signal } = this.#ending;
    let scene: CachedScene | undefined;
    try {
      this.bundle ??= await redis.get(keys.bundle) ?? undefined;
      if (signal.aborted) return;
      if (!this.bundle) throw new InputError("Redis has lost the scene");
      scene = this.#sceneFor(this.bundle, (...chunk) => redis.getBuffer(keys.chunk(...chunk)));
      const results = await scene.render(checked(BATCH, data, "job"), signal);
      if (signal.aborted) return;
      const pixels = Buffer.concat(results.map(({ pixels }) => new Uint8Array(pixels.buffer)));
      await redis.set(keys.pixels(id!), pixels);
      return results.map(({ rays, invalid }) => ({ rays, invalid }));
    } catch (error) {
      if (!signal.aborted) throw this.#report(error, scene);
    }
  }

  /** An error that carries the fault to the render, with the paths that the user knows. */
  #report(error: unknown, scene: CachedScene | undefined): Error {
    const { message } = error as Error, details = error instanceof InputError ? error.details : {};
    const fault: JobError = {
      worker: `${Deno.hostname()} (process ${Deno.pid})`,
      message,
      details,
    };
    this.#note(`A job failed: ${new InputError(message, details)}`);
    const text = JSON.stringify(fault);
    return new Error(scene ? text.replaceAll(scene.mirror, "") : text);
  }
}
