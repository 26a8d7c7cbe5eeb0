/** Renders films on a farm. */
import { InputError } from "../../core/error.ts";
import { delay, unlessAborted } from "../base/waiting.ts";
import { absolute } from "../files/paths.ts";
import type { SceneRequest } from "../manifest/request.ts";
import type { Inputs } from "../registry/inputs.ts";
import type { Film } from "../render/film.ts";
import { Dispatcher, type Traffic } from "./dispatcher.ts";
import { JobQueue } from "./job_queue.ts";
import { type Periods, periodsFor, TIMEOUT_VARIABLE } from "./periods.ts";
import { peers, Presence, sweep } from "./presence.ts";
import { Keys } from "./protocol.ts";
import { connect, labelOf, type Redis, redisFault } from "./redis.ts";
import { Uploader } from "./uploader.ts";
import { AwakeClock, Watchdog } from "./watchdog.ts";
import { WorkerMonitor } from "./worker_monitor.ts";

export type { Traffic };

const POLL_MS = 400;
/** The most that is spent on clearing up. What is left then falls to the workers. */
const SHUTDOWN_MS = 3000;
const LEAVE_POLLS = 50, LEAVE_POLL_MS = 20;

const STUCK =
  "A worker may be frozen or still loading, or a plugin may hang. Another worker can take over.";

/** One render's connection to a farm. It takes pictures one after another, such as frames. */
export class Farm implements AsyncDisposable {
  readonly #url: URL;
  readonly #redis: Redis;
  readonly #presence: Presence;
  readonly #periods: Periods;
  readonly #note: (text: string) => void;
  readonly #keys: Keys;
  readonly #uploader: Uploader;
  readonly #monitor: WorkerMonitor;
  readonly #clock = new AwakeClock();
  /** Rejects when the subscription is lost, after which workers clear the render away. */
  readonly #lost = Promise.withResolvers<never>();
  /** When the caller began to load the picture that comes next. */
  #idleSince = performance.now();
  #queue: JobQueue | undefined;
  #closed: Promise<void> | undefined;

  /** Connects, or throws the reason. `note` is told how many workers there are, and what goes wrong. */
  static async join(url: URL, note: (text: string) => void): Promise<Farm> {
    const periods = periodsFor(), redis = await connect(url, { reconnects: true });
    const subscriber = await connect(url, { reconnects: false });
    const farm = new Farm(url, redis, subscriber, periods, note);
    await farm.#presence.keepOpen().catch((error) => Promise.reject(redisFault(url, error)));
    return farm;
  }

  private constructor(
    url: URL,
    redis: Redis,
    subscriber: Redis,
    periods: Periods,
    note: (text: string) => void,
  ) {
    this.#url = url;
    this.#redis = redis;
    this.#presence = new Presence(redis, subscriber);
    this.#periods = periods;
    this.#note = note;
    this.#keys = new Keys(this.#presence.id);
    this.#uploader = new Uploader(redis, this.#keys);
    this.#monitor = new WorkerMonitor(labelOf(url), periods.noWorker, note);
    subscriber.once("end", () => this.#lost.reject(new Error("Connection is closed")));
    this.#lost.promise.catch(() => {}); // `renderTiles` reports it.
  }

  /**
   * As `renderTiles` with executors: it ends when the film is complete, or when the signal comes.
   * After the signal or a failure, the connection is closed.
   */
  async renderTiles(
    film: Film,
    request: SceneRequest,
    inputs: Inputs,
    signal: AbortSignal,
  ): Promise<Traffic | undefined> {
    const over = new AbortController();
    let dispatcher: Dispatcher | undefined;
    const work = async (): Promise<void> => {
      const loading = performance.now() - this.#idleSince;
      if (!this.#queue) await this.#presence.enter("render");
      const picture = await this.#uploader.upload(request, inputs, over.signal);
      over.signal.throwIfAborted();
      const clock = this.#clock, periods = this.#periods;
      const progress = new Watchdog(periods.noProgress, clock.now());
      progress.allow(loading); // Workers have the same scene to load.
      const onResult = (
        turnaround: number,
      ): void => (progress.feed(clock.now()), progress.allow(turnaround));
      this.#queue ??= new JobQueue(this.#redis, this.#keys, periods);
      dispatcher = new Dispatcher(this.#queue, film, {
        picture,
        periods,
        clock,
        note: this.#note,
        onResult,
      });
      await Promise.race([
        dispatcher.finished,
        this.#poll(dispatcher, picture, progress, over.signal),
      ]);
    };
    try {
      await unlessAborted(
        Promise.race([this.#lost.promise, work(), this.#watchRedis(over.signal)]),
        signal,
      );
      return dispatcher?.traffic;
    } catch (error) {
      const { message, details } = redisFault(this.#url, error);
      const file = details.file === absolute(request.file) ? request.file : details.file;
      throw new InputError(message, { ...details, file: file ?? labelOf(this.#url) });
    } finally {
      over.abort();
      dispatcher?.close();
      this.#idleSince = performance.now();
      if (film.progress < 1) await this.close();
    }
  }

  /** Leaves the farm, and removes the render's keys. */
  close(): Promise<void> {
    return this.#closed ??= Promise.race([this.#lost.promise, this.#leave(), delay(SHUTDOWN_MS)])
      .catch(() => {})
      .then(() => this.#presence.disconnect());
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #poll(
    dispatcher: Dispatcher,
    picture: number,
    progress: Watchdog,
    over: AbortSignal,
  ): Promise<void> {
    for (const redis = this.#redis; !over.aborted; await delay(POLL_MS)) {
      const [hasBundle, present, faults] = await Promise.all([
        redis.exists(this.#keys.bundle(picture)),
        peers(redis, "worker"),
        redis.hgetall(this.#keys.faults),
      ]);
      if (over.aborted) return;
      if (!hasBundle) {
        throw new InputError("the render's keys were removed from Redis", {
          hint: "Its maxmemory-policy must be noeviction.",
        });
      }
      const now = this.#clock.now(), workers = this.#monitor.update(present, faults, now);
      if (workers.length === 0) progress.feed(now); // The monitor reports that.
      const wait = progress.check(now), text = `no tile has come back for ${wait?.seconds} s`;
      if (wait?.isOver) {
        throw new InputError(text, {
          hint: `${STUCK}\n  If tiles are that slow, raise ${TIMEOUT_VARIABLE}.`,
        });
      }
      if (wait) this.#note(`warning: no progress: ${text}\n  ${STUCK}`);
      await dispatcher.serve(workers);
    }
  }

  /** Commands have no time-out of their own, because a pause of this process would set it off. */
  async #watchRedis(over: AbortSignal): Promise<void> {
    const clock = this.#clock, answers = new Watchdog(this.#periods.noAnswer, clock.now());
    let ping: Promise<void> | undefined;
    const answered = (): void => (answers.feed(clock.now()), ping = undefined);
    for (; !over.aborted; await delay(POLL_MS)) {
      ping ??= this.#redis.ping().then(answered, answered);
      const wait = answers.check(clock.now()),
        text = `Redis has not answered for ${wait?.seconds} s`;
      if (wait?.isOver) throw new InputError(text, { hint: "Go on with --resume when it does." });
      if (wait) this.#note(`warning: ${text}`);
    }
  }

  async #leave(): Promise<void> {
    await Promise.all([this.#queue?.close(), this.#presence.leave()]);
    // A worker writes to the queue until it has heard the news.
    for (let polls = 0; polls < LEAVE_POLLS; polls++, await delay(LEAVE_POLL_MS)) {
      if (!await this.#queue?.consumerCount().catch(() => 0)) break;
    }
    await sweep(this.#redis);
  }
}
