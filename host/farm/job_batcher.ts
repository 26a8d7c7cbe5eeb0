import type { Film } from "../render/film.ts";
import type { Task } from "../render/tile_grid.ts";
import { MOST_TASKS_A_JOB } from "./protocol.ts";

/** A job is worth this much of one thread's time: far more than it costs to send, and soon redone. */
const JOB_SECONDS = 1;
/** On a large farm jobs grow instead, because one process has to take them all in. */
const MOST_JOBS_A_SECOND = 100;
/** The last jobs are small enough for each thread to get this many more. */
const JOBS_TO_SPARE = 6;
/** How much of the estimated speed each new measurement replaces. */
const SMOOTHING = 0.4;

function samplesOf({ width, height, count }: Task): number {
  return width * height * count;
}

/** Cuts a film's remaining tasks into jobs, whose size follows the speed that the farm shows. */
export class JobBatcher {
  readonly #tasks: Iterator<Task | undefined, undefined>;
  #samplesLeft: number;
  #samplesASecond = 0;
  #samplesDone = 0;
  #measuredAt = performance.now();

  constructor(film: Film) {
    const { width, height, samples } = film.grid.image;
    this.#tasks = film.remaining();
    this.#samplesLeft = width * height * samples * (1 - film.progress);
  }

  /** The next job's tasks, or none for now. Jobs shrink toward the end, so that all threads end together. */
  next(threads: number): Task[] {
    const jobsASecond = Math.min(threads / JOB_SECONDS, MOST_JOBS_A_SECOND);
    const share = this.#samplesLeft / (JOBS_TO_SPARE * threads);
    const wanted = Math.min(this.#samplesASecond / jobsASecond, share);
    const tasks: Task[] = [];
    let samples = 0;
    do {
      const task = this.#tasks.next().value;
      if (!task) break;
      tasks.push(task);
      samples += samplesOf(task);
    } while (samples < wanted && tasks.length < MOST_TASKS_A_JOB);
    this.#samplesLeft -= samples;
    return tasks;
  }

  done(task: Task): void {
    this.#samplesDone += samplesOf(task);
  }

  /** Takes the speed since the last call into account. */
  measure(): void {
    const now = performance.now();
    const speed = 1000 * this.#samplesDone / Math.max(now - this.#measuredAt, 1);
    this.#samplesASecond += SMOOTHING * (speed - this.#samplesASecond);
    this.#samplesDone = 0, this.#measuredAt = now;
  }
}
