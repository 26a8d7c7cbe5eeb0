/** A farm's worker: it runs a job consumer for each render that is there, and keeps their scenes. */
import { VERSION } from "../base/version.ts";
import { delay, unlessAborted } from "../base/waiting.ts";
import type { WorkerSettings } from "./cached_scene.ts";
import { JobConsumer } from "./job_consumer.ts";
import { periodsFor } from "./periods.ts";
import { type Peer, peers, Presence, sweep } from "./presence.ts";
import { connect, labelOf, type Redis, redisFault } from "./redis.ts";
import { SceneCache } from "./scene_cache.ts";

/** A render that is killed sends no news, so the worker also looks this often. */
const POLL_MS = 2000;
const SHUTDOWN_MS = 2000;

class Server {
  readonly #redis: Redis;
  readonly #settings: WorkerSettings;
  /** By render. There is none for a render of another version. */
  readonly #consumers = new Map<string, JobConsumer | undefined>();
  readonly #scenes: SceneCache;

  constructor(redis: Redis, settings: WorkerSettings) {
    this.#redis = redis;
    this.#settings = settings;
    this.#scenes = new SceneCache(settings);
  }

  /** Starts and ends consumers so that there is one for each of `renders`. */
  async follow(renders: readonly Peer[]): Promise<void> {
    for (const render of renders) if (!this.#consumers.has(render.id)) this.#begin(render);
    const gone = [...this.#consumers].filter(([id]) => !renders.some((render) => render.id === id));
    for (const [id] of gone) this.#consumers.delete(id);
    this.#scenes.evict();
    await Promise.all(gone.map(([, consumer]) => consumer?.end()));
    // Whoever leaves a queue last may have written to it since the render cleared it.
    if (gone.length > 0) await sweep(this.#redis);
  }

  /** Hands back all jobs, and removes all copies of files. */
  async close(): Promise<void> {
    await Promise.allSettled([
      this.follow([]),
      this.#scenes.close(),
    ]);
  }

  #begin({ id, version }: Peer): void {
    const consumer = version === VERSION
      ? new JobConsumer(this.#redis, id, this.#scenes, this.#settings)
      : undefined;
    this.#consumers.set(id, consumer);
    if (!consumer) this.#settings.note(`Passing over a render from Raydock ${version}`);
  }
}

function reportOutages(redis: Redis, label: string, note: WorkerSettings["note"]): void {
  redis.once("reconnecting", () => {
    note(`Lost ${label}; trying again every second`);
    redis.once("ready", () => (note(`Back on ${label}`), reportOutages(redis, label, note)));
  });
}

/** Works for the farm at `url` until the signal comes. It throws only if it cannot begin. */
export async function serve(
  url: URL,
  settings: Omit<WorkerSettings, "id" | "periods">,
  stop: AbortSignal,
): Promise<void> {
  const { threads, note } = settings, periods = periodsFor();
  let server: Server | undefined;

  const begin = async (): Promise<void> => {
    const redis = await connect(url, { reconnects: true });
    const subscriber = await connect(url, { reconnects: true }),
      presence = new Presence(redis, subscriber);
    server = new Server(redis, { ...settings, id: presence.id, periods });
    const poll = (): Promise<void> =>
      peers(redis, "render")
        .then((renders) => stop.aborted ? undefined : server!.follow(renders))
        .catch((error) => note(`warning: ${redisFault(url, error)}`));
    await sweep(redis);
    await presence.onChange(poll);
    await presence.enter("worker", threads);
    reportOutages(subscriber, labelOf(url), note);
    note(`Raydock ${VERSION} is working for ${labelOf(url)}, with --threads ${threads}`);
    for (;; await delay(POLL_MS)) await poll();
  };
  await unlessAborted(begin(), stop).catch((error) => Promise.reject(redisFault(url, error)));
  await Promise.race([server?.close(), delay(SHUTDOWN_MS)]);
}
