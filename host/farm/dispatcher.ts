import { InputError } from "../../core/error.ts";
import type { Film } from "../render/film.ts";
import type { Task } from "../render/tile_grid.ts";
import { JobBatcher } from "./job_batcher.ts";
import type { JobListener, JobQueue } from "./job_queue.ts";
import type { Periods } from "./periods.ts";
import type { Peer } from "./presence.ts";
import { ATTEMPTS, type Batch, bytesOf, checked, errorFrom, JOB_RESULT } from "./protocol.ts";
import type { AwakeClock } from "./watchdog.ts";

/** Where jobs are slow, one is overdue only when it takes this many times as long as the last. */
const SLOW_JOB = 3;

/** What came back through Redis, and what it cost. */
export interface Traffic {
  readonly jobs: number;
  /** Of pixels. */
  readonly bytes: number;
  /** The processor time of this process. When it nears the render's time, more workers cannot help. */
  readonly cpuSeconds: number;
}

/** Tasks that are out. More than one job may be at work on them, and the first result counts. */
interface Assignment {
  readonly tasks: readonly Task[];
  readonly sentAt: number;
  /** By id, what each job was last seen to be, and since when. */
  readonly jobs: Map<string, { state: string; since: number }>;
}

export interface DispatcherOptions {
  /** The number of the picture's scene bundle. */
  readonly picture: number;
  readonly periods: Periods;
  readonly clock: AwakeClock;
  readonly note: (text: string) => void;
  /** Called when a job's results are on the film, with the milliseconds since it was sent. */
  readonly onResult: (turnaround: number) => void;
}

function nameOf({ tasks: [{ left, top }] }: Assignment): string {
  return `job that starts at pixel ${left},${top}`;
}

/** The error for a job that BullMQ has given up. A worker's own `reason` is a `JobError`. */
function failureOf(assignment: Assignment, reason: string): InputError {
  const what = `The ${nameOf(assignment)}`;
  if (reason.startsWith("{")) {
    return errorFrom(reason, (worker) => `${what} failed ${ATTEMPTS} times, last on ${worker}.`);
  }
  return new InputError(`workers keep dying in the same job (${reason})`, {
    hint: `${what} may need more memory than they have.`,
  });
}

/**
 * Keeps the queue just full enough for its workers, and puts what they send on one picture's film.
 * Work that is overdue or lost is sent again: speculative execution, which never stops a slow job.
 */
export class Dispatcher implements JobListener {
  readonly #queue: JobQueue;
  readonly #film: Film;
  readonly #options: DispatcherOptions;
  readonly #batcher: JobBatcher;
  readonly #out = new Set<Assignment>();
  readonly #byJob = new Map<string, Assignment>();
  readonly #end = Promise.withResolvers<void>();
  readonly #received = { jobs: 0, bytes: 0 };
  readonly #cpuBefore = process.cpuUsage();
  #workers: readonly Peer[] = [];
  #turnaround = 0;
  #auditedAt = 0;
  #warnedAt = -Infinity;
  #isClosed = false;

  constructor(queue: JobQueue, film: Film, options: DispatcherOptions) {
    this.#queue = queue;
    this.#film = film;
    this.#options = options;
    this.#batcher = new JobBatcher(film);
    queue.listener = this;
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
    const { clock, periods: { audit } } = this.#options, now = clock.now();
    if (now - this.#auditedAt < audit) return;
    this.#auditedAt = now;
    const old = [...this.#out].filter(({ sentAt }) => now - sentAt > audit);
    await Promise.all(old.map((assignment) => this.#audit(assignment, now)));
  }

  /** From now on the film stays as it is. */
  close(): void {
    this.#isClosed = true;
  }

  completed(id: string, returned: unknown): void {
    this.#collect(id, returned).catch(this.#end.reject);
  }

  failed(id: string, reason: string): void {
    const assignment = this.#byJob.get(id);
    if (assignment) {
      Promise.try(failureOf, assignment, reason).then(this.#end.reject, this.#end.reject);
    }
  }

  error(error: Error): void {
    this.#end.reject(error);
  }

  async #fill(): Promise<void> {
    // A worker takes one job more than it has threads, and one more waits for it.
    const threads = this.#workers.reduce((sum, worker) => sum + worker.threads, 0);
    const jobs = [];
    while (!this.#isClosed && this.#out.size < threads + 2 * this.#workers.length) {
      const tasks = this.#batcher.next(threads);
      if (tasks.length === 0) break;
      const assignment = { tasks, sentAt: this.#options.clock.now(), jobs: new Map() };
      this.#out.add(assignment);
      jobs.push(this.#newJob(assignment));
    }
    if (jobs.length > 0) await this.#queue.add(jobs);
    else if (this.#out.size === 0 && this.#film.progress === 1) this.#end.resolve();
  }

  #newJob(assignment: Assignment): [string, Batch] {
    const id = this.#queue.newId(), { picture, clock } = this.#options;
    const tasks = assignment.tasks.map(({ tile, pass, skip }) => ({ tile, pass, skip }));
    const isBackup = assignment.jobs.size > 0;
    assignment.jobs.set(id, { state: "waiting", since: clock.now() });
    this.#byJob.set(id, assignment);
    return [id, { picture, tasks, channels: this.#film.channels, isBackup }];
  }

  /** Sends the tasks again if none of their jobs is likely to bring them soon. */
  async #audit(assignment: Assignment, now: number): Promise<void> {
    const { periods: { overdue, audit }, note } = this.#options;
    // A job is gone for a moment before its result is read, so that must be seen twice.
    const grace = {
      waiting: Infinity,
      active: Math.max(overdue, SLOW_JOB * this.#turnaround),
      gone: audit,
    };
    let isHeld = false, isHopeless = true;
    for (const [id, job] of assignment.jobs) {
      const state = await this.#queue.stateOf(id);
      if (state !== job.state) job.state = state, job.since = now;
      isHopeless &&= now - job.since >= grace[state];
      isHeld ||= state === "active";
    }
    if (!isHopeless || this.#isClosed || !this.#out.has(assignment)) return;
    if (now - this.#warnedAt > overdue) {
      this.#warnedAt = now;
      const fault = isHeld ? "is overdue" : "is lost from Redis";
      note(`warning: the ${nameOf(assignment)} ${fault}, and is sent again`);
    }
    await this.#queue.add([this.#newJob(assignment)]);
  }

  async #collect(id: string, returned: unknown): Promise<void> {
    const bytes = await this.#queue.takePixels(id), assignment = this.#byJob.get(id);
    // Without its pixels the job counts as lost, which the audit finds.
    if (this.#isClosed || !assignment || !bytes) return;
    const { tasks, jobs, sentAt } = assignment, results = checked(JOB_RESULT, returned, "result");
    // So does one that was run again after Redis lost its data: the pixels are an earlier run's.
    if (results.length === 0) return;
    const size = tasks.reduce((sum, task) => sum + bytesOf(task), 0);
    if (bytes.length !== size || results.length !== tasks.length) {
      throw new InputError("a worker's result has the wrong size");
    }
    const { buffer } = new Uint8Array(bytes); // A copy, because floats must be aligned.
    let at = 0;
    for (const [index, task] of tasks.entries()) {
      const pixels = new Float32Array(buffer, at, bytesOf(task) / 4);
      this.#film.add(task, { ...results[index], pixels });
      this.#batcher.done(task);
      at += pixels.byteLength;
    }
    this.#out.delete(assignment);
    for (const job of jobs.keys()) this.#byJob.delete(job);
    this.#received.jobs++, this.#received.bytes += size;
    const turnaround = this.#options.clock.now() - sentAt;
    if (id === jobs.keys().next().value) this.#turnaround = turnaround;
    this.#options.onResult(this.#turnaround);
    jobs.delete(id);
    await Promise.all([...jobs.keys().map((job) => this.#queue.cancel(job)), this.#fill()]);
  }
}
