import { Buffer } from "node:buffer";
import { DelayedError, type Job, WaitingError, Worker } from "npm:bullmq@6.7.12";
import { InputError } from "../../core/error.ts";
import { VERSION } from "../base/version.ts";
import { unlessAborted } from "../base/waiting.ts";
import { type CachedScene, MachineFault, type WorkerSettings } from "./cached_scene.ts";
import { peers } from "./presence.ts";
import {
  BATCH,
  type Batch,
  checked,
  type JobError,
  type JobResult,
  Keys,
  QUEUE,
} from "./protocol.ts";
import type { Redis } from "./redis.ts";
import type { SceneCache } from "./scene_cache.ts";

/** A job that kills so many workers is given up. */
const MOST_STALLS = 5;
/** A job that is left to other workers is out of the queue for this long. */
const DEFER_MS = 250;

/** A worker's part in one render: it takes jobs from that render's queue until `end`. */
export class JobConsumer {
  readonly #redis: Redis;
  readonly #render: string;
  readonly #keys: Keys;
  readonly #scenes: SceneCache;
  readonly #settings: WorkerSettings;
  readonly #worker: Worker;
  readonly #ending = new AbortController();
  /** When each job that is under way was taken. */
  readonly #held = new Map<Job, number>();
  /** Jobs that another worker had better do, and since when. */
  readonly #unwanted = new Map<string, number>();
  #bundle: { readonly picture: number; readonly text: string } | undefined;
  /** Whether the render has been told that this machine cannot help. */
  #hasFault = false;
  #retry: ReturnType<typeof setTimeout> | undefined;

  constructor(redis: Redis, render: string, scenes: SceneCache, settings: WorkerSettings) {
    const { threads, periods: { lockDuration, stalledInterval } } = settings;
    this.#redis = redis;
    this.#render = render;
    this.#keys = new Keys(render);
    this.#scenes = scenes;
    this.#settings = settings;
    this.#worker = new Worker(QUEUE, (job, token) => this.#process(job, token), {
      connection: redis,
      prefix: this.#keys.prefix,
      concurrency: threads + 1, // The threads go on with one job while another is handed in.
      lockDuration,
      stalledInterval,
      maxStalledCount: MOST_STALLS,
    });
    // These are a lost connection, which is reported once, or the keys of a render that has gone.
    this.#worker.on("error", () => {});
  }

  /** Stops taking jobs, and hands back those that are under way. */
  end(): Promise<void> {
    const closed = this.#worker.close();
    clearTimeout(this.#retry);
    this.#ending.abort();
    this.#scenes.release(this.#render);
    return closed;
  }

  /** Moving a job back to the queue uses none of its attempts, and throwing any other error uses one. */
  async #process(job: Job, token: string | undefined): Promise<JobResult> {
    const { signal } = this.#ending;
    if (await unlessAborted(this.#isForOthers(job), signal)) {
      await job.moveToDelayed(Date.now() + DEFER_MS, token);
      throw new DelayedError();
    }
    this.#held.set(job, performance.now());
    const result = await unlessAborted(this.#attempt(job), signal).finally(() =>
      this.#held.delete(job)
    );
    if (result) return result;
    await job.moveToWait(token).catch(() => {}); // It is gone if its render is.
    throw new WaitingError();
  }

  /**
   * A worker leaves a job that it has failed to those who have not, and a backup to those who hold no
   * overdue job. It does so only for a while, because the others may be frozen.
   */
  async #isForOthers({ id, data, attemptsMade }: Job): Promise<boolean> {
    const now = performance.now(), long = this.#settings.periods.overdue / 2;
    const isStuck = this.#held.values().some((since) => now - since > long);
    if (data?.isBackup && isStuck && !this.#unwanted.has(id!)) this.#unwanted.set(id!, now);
    if (!(now - this.#unwanted.get(id!)! < long)) return false;
    const [present, faulty] = await Promise.all([
      peers(this.#redis, "worker"),
      this.#redis.hkeys(this.#keys.faults),
    ]);
    const able = present.filter((peer) => peer.version === VERSION && !faulty.includes(peer.id));
    return able.length > Math.max(1, attemptsMade);
  }

  /** Undefined if the job is to be handed back. */
  async #attempt({ id, data }: Job): Promise<JobResult | undefined> {
    const redis = this.#redis, keys = this.#keys, { signal } = this.#ending;
    let scene: CachedScene | undefined;
    try {
      // If Redis has lost the job's data or its picture is over, the render sees to what is missing.
      if (data?.tasks === undefined) return [];
      const batch = checked(BATCH, data, "job"), bundle = await this.#bundleOf(batch);
      if (signal.aborted) return;
      if (bundle === null) return [];
      scene = this.#scenes.acquire(
        this.#render,
        bundle,
        (...chunk) => redis.getBuffer(keys.chunk(...chunk)),
      );
      const results = await scene.render(batch, signal);
      if (signal.aborted) return;
      const pixels = Buffer.concat(results.map(({ pixels }) => new Uint8Array(pixels.buffer)));
      await redis.set(keys.pixels(id!), pixels);
      if (this.#hasFault && !this.#retry) {
        this.#hasFault = false, await redis.hdel(keys.faults, this.#settings.id);
      }
      return results.map(({ rays, invalid }) => ({ rays, invalid }));
    } catch (error) {
      if (signal.aborted) return;
      const { message } = error as Error,
        details = error instanceof InputError ? error.details : {};
      const worker = `${Deno.hostname()} (process ${Deno.pid})`,
        said = new InputError(message, details);
      // The user knows the files by their own paths.
      const json = JSON.stringify({ worker, message, details } satisfies JobError);
      const reason = scene ? json.replaceAll(scene.mirror, "") : json;
      if (error instanceof MachineFault) return void await this.#withdraw(reason, said);
      this.#settings.note(`A job failed: ${said}`);
      this.#unwanted.set(id!, performance.now());
      throw new Error(reason);
    }
  }

  async #bundleOf({ picture }: Batch): Promise<string | null> {
    if (this.#bundle?.picture === picture) return this.#bundle.text;
    const text = await this.#redis.get(this.#keys.bundle(picture));
    if (text !== null) this.#bundle = { picture, text };
    return text;
  }

  /** Tells the render why, and takes none of its jobs for a while. */
  async #withdraw(reason: string, error: InputError): Promise<void> {
    if (this.#retry) return;
    const { id, note, periods: { retry } } = this.#settings;
    note(`Handing the work back, to try again in ${retry / 1000} s: ${error}`);
    this.#hasFault = true;
    this.#retry = setTimeout(() => (this.#retry = undefined, this.#worker.resume()), retry);
    await Promise.allSettled([
      this.#worker.pause(true),
      this.#redis.hset(this.#keys.faults, id, reason),
    ]);
  }
}
