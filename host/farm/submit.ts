/** Renders a film on a farm. */
import { InputError } from "../../core/error.ts";
import { delay, unlessAborted } from "../base/waiting.ts";
import { absolute } from "../files/paths.ts";
import type { SceneRequest } from "../manifest/request.ts";
import type { Inputs } from "../registry/inputs.ts";
import type { Film } from "../render/film.ts";
import { Dispatcher, type Traffic } from "./dispatcher.ts";
import { peers, Presence, sweep } from "./presence.ts";
import { Keys } from "./protocol.ts";
import { connect, labelOf, type Redis, redisFault } from "./redis.ts";
import { WorkerMonitor } from "./worker_monitor.ts";
import { upload } from "./upload.ts";

export type { Traffic };

const POLL_MS = 400;
/** The most that is spent on clearing up. What is left then falls to the workers. */
const SHUTDOWN_MS = 3000;
const LEAVE_POLLS = 50, LEAVE_POLL_MS = 20;

/** One render's connection to a farm. */
export class Farm {
  readonly #url: URL;
  readonly #redis: Redis;
  readonly #presence: Presence;
  readonly #keys: Keys;
  readonly #monitor: WorkerMonitor;
  /** Rejects when the subscription is lost, after which workers clear the render away. */
  readonly #lost = Promise.withResolvers<never>();
  #dispatcher: Dispatcher | undefined;

  /** Connects, or throws the reason. `note` is told how many workers there are. */
  static async join(url: URL, note: (text: string) => void): Promise<Farm> {
    const redis = await connect(url, { persistent: false });
    return new Farm(url, redis, await connect(url, { persistent: false }), note);
  }

  private constructor(url: URL, redis: Redis, subscriber: Redis, note: (text: string) => void) {
    this.#url = url;
    this.#redis = redis;
    this.#presence = new Presence(redis, subscriber);
    this.#keys = new Keys(this.#presence.id);
    this.#monitor = new WorkerMonitor(labelOf(url), note);
    subscriber.once("end", () => this.#lost.reject(new Error("Connection is closed")));
    this.#lost.promise.catch(() => {}); // `renderTiles` reports it.
  }

  /** As `renderTiles` with executors: it ends when the film is complete, or when the signal comes. */
  async renderTiles(
    film: Film,
    request: SceneRequest,
    inputs: Inputs,
    signal: AbortSignal,
  ): Promise<Traffic | undefined> {
    const over = new AbortController();
    try {
      const work = this.#work(film, request, inputs, over.signal);
      await unlessAborted(Promise.race([work, this.#lost.promise]), signal);
      return this.#dispatcher?.traffic;
    } catch (error) {
      const { message, details } = redisFault(this.#url, error);
      const file = details.file === absolute(request.file) ? request.file : details.file;
      throw new InputError(message, { ...details, file: file ?? labelOf(this.#url) });
    } finally {
      over.abort();
      await Promise.race([this.#leave().catch(() => {}), delay(SHUTDOWN_MS)]);
    }
  }

  async #work(film: Film, request: SceneRequest, inputs: Inputs, over: AbortSignal): Promise<void> {
    await this.#presence.enter("render");
    await upload(this.#redis, this.#keys, request, inputs, over);
    over.throwIfAborted();
    const dispatcher = this.#dispatcher = new Dispatcher(this.#redis, this.#keys, film);
    await Promise.race([dispatcher.finished, this.#watch(dispatcher, over)]);
  }

  async #watch(dispatcher: Dispatcher, over: AbortSignal): Promise<void> {
    for (; !over.aborted; await delay(POLL_MS)) {
      if (!await this.#redis.exists(this.#keys.bundle)) {
        throw new InputError("the render's keys were removed from Redis", {
          hint: "Its maxmemory-policy must be noeviction.",
        });
      }
      await dispatcher.serve(this.#monitor.update(await peers(this.#redis, "worker")));
    }
  }

  async #leave(): Promise<void> {
    await Promise.all([this.#dispatcher?.close(), this.#presence.leave()]);
    // A worker writes to the queue until it has heard the news.
    for (let polls = 0; polls < LEAVE_POLLS; polls++, await delay(LEAVE_POLL_MS)) {
      if (!await this.#dispatcher?.consumerCount().catch(() => 0)) break;
    }
    await sweep(this.#redis);
  }
}
