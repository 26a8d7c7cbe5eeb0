import { Queue, QueueEvents } from "npm:bullmq@6.7.12";
import type { Periods } from "./periods.ts";
import { ATTEMPTS, type Batch, type Keys, QUEUE } from "./protocol.ts";
import type { Redis } from "./redis.ts";

const JOB_OPTIONS = {
  attempts: ATTEMPTS,
  backoff: { type: "fixed", delay: 250 },
  removeOnComplete: true,
  removeOnFail: true,
};

/** Hears how jobs end. */
export interface JobListener {
  completed(id: string, returned: unknown): void;
  /** BullMQ has given the job up. */
  failed(id: string, reason: string): void;
  /** Redis has refused a command. */
  error(error: Error): void;
}

/** A render's side of its BullMQ queue. */
export class JobQueue {
  listener: JobListener | undefined;
  readonly #redis: Redis;
  readonly #keys: Keys;
  readonly #queue: Queue<Batch>;
  readonly #events: QueueEvents;
  #ids = 0;

  constructor(redis: Redis, keys: Keys, { blockingRead }: Periods) {
    this.#redis = redis;
    this.#keys = keys;
    // A connection that closes is no fault: BullMQ's own watchdog resets one after a pause, and Redis
    // drops one that is idle. It comes back, and the render's subscription tells if Redis has gone.
    const onError = (error: Error): void => {
      if (error.name === "ReplyError") this.listener?.error(error);
    };
    const options = { connection: redis, prefix: keys.prefix };
    this.#queue = new Queue<Batch>(QUEUE, { ...options, defaultJobOptions: JOB_OPTIONS })
      .on("error", onError);
    // Reading from the start, no event is missed while this connects.
    this.#events = new QueueEvents(QUEUE, {
      ...options,
      lastEventId: "0",
      blockingTimeout: blockingRead,
    })
      .on("completed", ({ jobId, returnvalue }) => this.listener?.completed(jobId, returnvalue))
      .on("failed", ({ jobId, failedReason }) => this.listener?.failed(jobId, failedReason))
      .on("error", onError);
  }

  newId(): string {
    return `job-${this.#ids++}`; // BullMQ keeps plain numbers for its own ids.
  }

  async add(jobs: readonly (readonly [id: string, data: Batch])[]): Promise<void> {
    await this.#queue.addBulk(
      jobs.map(([jobId, data]) => ({ name: "render", data, opts: { jobId } })),
    );
  }

  /** A job is "gone" when it has ended, and also when Redis has lost it or the list that it was in. */
  async stateOf(id: string): Promise<"waiting" | "active" | "gone"> {
    const state = await (await this.#queue.getJob(id))?.getState() ?? "unknown";
    // A job whose data was lost has lost its `removeOnComplete` too, and stays on as completed.
    if (state === "unknown" || state === "completed" || state === "failed") return "gone";
    return state === "active" ? state : "waiting";
  }

  /** Takes a job back, unless a worker holds it. */
  async cancel(id: string): Promise<void> {
    await this.#queue.remove(id);
  }

  /** Not by GETDEL, which would find nothing if it were sent again after a lost connection. */
  async takePixels(id: string): Promise<Uint8Array | null> {
    const key = this.#keys.pixels(id);
    const [pixels] = await Promise.all([this.#redis.getBuffer(key), this.#redis.unlink(key)]);
    return pixels;
  }

  /** How many workers are still reading the queue. */
  consumerCount(): Promise<number> {
    return this.#queue.getWorkersCount();
  }

  close(): Promise<void> {
    return this.#events.close();
  }
}
