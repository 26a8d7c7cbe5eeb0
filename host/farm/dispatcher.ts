import { Queue, QueueEvents } from "npm:bullmq@6.7.12";
import { InputError } from "../../core/error.ts";
import type { Film } from "../render/film.ts";
import type { Task } from "../render/tile_grid.ts";
import { JobBatcher } from "./job_batcher.ts";
import type { Peer } from "./presence.ts";
import {
  type Batch,
  bytesOf,
  checked,
  JOB_ERROR,
  JOB_RESULT,
  type Keys,
  QUEUE,
} from "./protocol.ts";
import type { Redis } from "./redis.ts";

const JOB_OPTIONS = {
  attempts: 3,
  backoff: { type: "fixed", delay: 250 },
  removeOnComplete: true,
  removeOnFail: true,
};

/** What came back through Redis, and what it cost. */
export interface Traffic {
  readonly jobs: number;
  /** Of pixels. */
  readonly bytes: number;
  /** The processor time of this process. When it nears the render's time, more workers cannot help. */
  readonly cpuSeconds: number;
}

/** The error for a job that BullMQ has given up. A worker's own `reason` is a `JobError`. */
function failureOf({ left, top }: Task, reason: string): InputError {
  const what = `The job that starts at pixel ${left},${top}`;
  if (!reason.startsWith("{")) {
    return new InputError(`workers keep dying in the same job (${reason})`, {
      hint: `${what} may need more memory than they have.`,
    });
  }
  const { worker, message, details } = checked(JOB_ERROR, JSON.parse(reason), "error");
  const where = `${what} failed ${JOB_OPTIONS.attempts} times, last on ${worker}.`;
  const hint = details.hint ? `${details.hint}\n  ${where}` : where;
  return new InputError(message, { ...details, hint });
}

/** Keeps a render's queue just full enough for its workers, and puts what they send on the film. */
export class Dispatcher {
  readonly #redis: Redis;
  readonly #keys: Keys;
  readonly #film: Film;
  readonly #batcher: JobBatcher;
  readonly #queue: Queue<Batch>;
  readonly #events: QueueEvents;
  /** The tasks of each job that is out. */
  readonly #out = new Map<string, Task[]>();
  readonly #end = Promise.withResolvers<void>();
  readonly #received = { jobs: 0, bytes: 0 };
  readonly #cpuBefore = process.cpuUsage();
  #workers: readonly Peer[] = [];
  #sent = 0;
  #isClosed = false;

  constructor(redis: Redis, keys: Keys, film: Film) {
    this.#redis = redis;
    this.#keys = keys;
    this.#film = film;
    this.#batcher = new JobBatcher(film);
    const options = { connection: redis, prefix: keys.prefix }, fail = this.#end.reject;
    this.#queue = new Queue<Batch>(QUEUE, { ...options, defaultJobOptions: JOB_OPTIONS })
      .on("error", fail);
    // Reading from the start, no event is missed while this connects. What a listener throws
    // comes back as an "error".
    this.#events = new QueueEvents(QUEUE, { ...options, lastEventId: "0" })
      .on("completed", ({ jobId, returnvalue }) => this.#collect(jobId, returnvalue).catch(fail))
      .on(
        "failed",
        ({ jobId, failedReason }) => fail(failureOf(this.#out.get(jobId)![0], failedReason)),
      )
      .on("ioredis:close", () => fail(new Error("Connection is closed")))
      .on("error", fail);
  }

  get traffic(): Traffic {
    const { user, system } = process.cpuUsage(this.#cpuBefore);
    return { ...this.#received, cpuSeconds: (user + system) / 1e6 };
  }

  /** Resolves when the film is complete, and rejects at the first failure. */
  get finished(): Promise<void> {
    return this.#end.promise;
  }

  /** Call it a few times a second with the workers that are there. */
  async serve(workers: readonly Peer[]): Promise<void> {
    this.#workers = workers;
    this.#batcher.measure();
    await this.#fill();
  }

  /** How many workers are still reading the queue. */
  consumerCount(): Promise<number> {
    return this.#queue.getWorkersCount();
  }

  /** From now on the film stays as it is. */
  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#events.close();
  }

  async #fill(): Promise<void> {
    // A worker takes one job more than it has threads, and one more waits for it.
    const threads = this.#workers.reduce((sum, worker) => sum + worker.threads, 0);
    const jobs = [];
    while (!this.#isClosed && this.#out.size < threads + 2 * this.#workers.length) {
      const tasks = this.#batcher.next(threads);
      if (tasks.length === 0) break;
      const jobId = `job-${this.#sent++}`; // BullMQ keeps plain numbers for its own ids.
      const data: Batch = {
        tasks: tasks.map(({ tile, pass, skip }) => ({ tile, pass, skip })),
        channels: this.#film.channels,
      };
      this.#out.set(jobId, tasks);
      jobs.push({ name: "render", data, opts: { jobId } });
    }
    if (jobs.length > 0) await this.#queue.addBulk(jobs);
    else if (this.#out.size === 0 && this.#film.progress === 1) this.#end.resolve();
  }

  async #collect(job: string, returned: unknown): Promise<void> {
    const tasks = this.#out.get(job);
    if (!tasks) return;
    const result = checked(JOB_RESULT, returned, "result");
    const bytes = await this.#redis.getdelBuffer(this.#keys.pixels(job));
    if (this.#isClosed) return;
    const size = tasks.reduce((sum, task) => sum + bytesOf(task), 0);
    if (bytes?.length !== size || result.length !== tasks.length) {
      throw new InputError("a worker's result is missing from Redis, or has the wrong size");
    }
    const { buffer } = new Uint8Array(bytes); // A copy, because floats must be aligned.
    let at = 0;
    for (const [index, task] of tasks.entries()) {
      const pixels = new Float32Array(buffer, at, bytesOf(task) / 4);
      this.#film.add(task, { ...result[index], pixels });
      this.#batcher.done(task);
      at += pixels.byteLength;
    }
    this.#out.delete(job);
    this.#received.jobs++, this.#received.bytes += size;
    await this.#fill();
  }
}
