import { Buffer } from "node:buffer";
import { type Job, WaitingError, Worker } from "npm:bullmq@6.7.12";
import { InputError } from "../../core/error.ts";
import { unlessAborted } from "../base/waiting.ts";
import type { FetchPiece } from "./mirror.ts";
import { BATCH, checked, type Fault, Keys, QUEUE, type Receipt } from "./protocol.ts";
import type { Redis } from "./redis.ts";
import type { Site, WorkerSettings } from "./site.ts";

/**
 * BullMQ gives the jobs of a dead worker to another within a lock and two checks. Locks are renewed
 * by the main thread, which renders nothing, so they can be short however long a tile takes.
 */
const STALLS = { lockDuration: 8000, stalledInterval: 2000, maxStalledCount: 5 };

/** Gives the site for an order's text, and builds it if there is none. */
export type SiteFor = (order: string, fetch: FetchPiece) => Site;

/** A worker's part in one render: it takes jobs from that render's queue until `end`. */
export class Shift {
  /** The text of the render's order, from its first job on. */
  order: string | undefined;
  readonly #redis: Redis;
  readonly #keys: Keys;
  readonly #siteFor: SiteFor;
  readonly #note: WorkerSettings["note"];
  readonly #worker: Worker;
  readonly #ending = new AbortController();

  constructor(redis: Redis, render: string, siteFor: SiteFor, { threads, note }: WorkerSettings) {
    this.#redis = redis;
    this.#keys = new Keys(render);
    this.#siteFor = siteFor;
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

  async #process(job: Job, token: string | undefined): Promise<Receipt> {
    const receipt = await unlessAborted(this.#render(job), this.#ending.signal);
    if (receipt) return receipt;
    await job.moveToWait(token).catch(() => {}); // It is gone if its render is.
    throw new WaitingError();
  }

  async #render({ id, data }: Job): Promise<Receipt | undefined> {
    const redis = this.#redis, keys = this.#keys, { signal } = this.#ending;
    let site: Site | undefined;
    try {
      this.order ??= await redis.get(keys.order) ?? undefined;
      if (signal.aborted) return;
      if (!this.order) throw new InputError("Redis has lost the scene");
      site = this.#siteFor(this.order, (...piece) => redis.getBuffer(keys.piece(...piece)));
      const results = await site.render(checked(BATCH, data, "job"), signal);
      if (signal.aborted) return;
      const pixels = Buffer.concat(results.map(({ pixels }) => new Uint8Array(pixels.buffer)));
      await redis.set(keys.pixels(id!), pixels);
      return results.map(({ rays, invalid }) => ({ rays, invalid }));
    } catch (error) {
      if (!signal.aborted) throw this.#report(error, site);
    }
  }

  /** An error that carries the fault to the render, with the paths that the user knows. */
  #report(error: unknown, site: Site | undefined): Error {
    const { message } = error as Error, details = error instanceof InputError ? error.details : {};
    const fault: Fault = { worker: `${Deno.hostname()} (process ${Deno.pid})`, message, details };
    this.#note(`A job failed: ${new InputError(message, details)}`);
    const text = JSON.stringify(fault);
    return new Error(site ? text.replaceAll(site.mirror, "") : text);
  }
}
