/** A farm's worker: it runs a job consumer for each render that is there, and keeps their scenes. */
import { VERSION } from "../base/version.ts";
import { delay, unlessAborted } from "../base/waiting.ts";
import type { FetchChunk } from "./mirror.ts";
import { type Peer, peers, Presence, sweep } from "./presence.ts";
import { checked, SCENE_BUNDLE } from "./protocol.ts";
import { connect, labelOf, type Redis, redisFault } from "./redis.ts";
import { JobConsumer } from "./job_consumer.ts";
import { CachedScene, type WorkerSettings } from "./cached_scene.ts";

/** A render that is killed sends no news, so the worker also looks this often. */
const POLL_MS = 2000;
/** A scene is kept this long for a render that is started again. */
const KEEP_MS = 60_000;
/** One that is still busy this long after its render has gone may hang, and is not used again. */
const BUSY_MS = 20_000;
/** Deno cannot end a thread in the middle of a call. */
const STILL_BUSY = "warning: a scene is still busy after its render has gone\n" +
  "  If a plugin hangs, it keeps a core until this worker is started again.";
const SHUTDOWN_MS = 2000;

class Server {
  readonly #redis: Redis;
  readonly #settings: WorkerSettings;
  /** By render. There is none for a render of another version. */
  readonly #consumers = new Map<string, JobConsumer | undefined>();
  /** By the text of the bundle, which has the hash of every file. */
  readonly #scenes = new Map<string, CachedScene>();

  constructor(redis: Redis, settings: WorkerSettings) {
    this.#redis = redis;
    this.#settings = settings;
  }

  /** Starts and ends consumers so that there is one for each of `renders`. */
  async follow(renders: readonly Peer[]): Promise<void> {
    for (const render of renders) if (!this.#consumers.has(render.id)) this.#begin(render);
    const gone = [...this.#consumers].filter(([id]) => !renders.some((render) => render.id === id));
    for (const [id] of gone) this.#consumers.delete(id);
    this.#evictScenes();
    await Promise.all(gone.map(([, consumer]) => consumer?.end()));
    // Whoever leaves a queue last may have written to it since the render cleared it.
    if (gone.length > 0) await sweep(this.#redis);
  }

  /** Hands back all jobs, and removes all copies of files. */
  async close(): Promise<void> {
    await Promise.allSettled([
      this.follow([]),
      ...this.#scenes.values().map((scene) => scene.close()),
    ]);
  }

  #begin({ id, version }: Peer): void {
    const consumer = version === VERSION
      ? new JobConsumer(
        this.#redis,
        id,
        (bundle, fetch) => this.#sceneFor(bundle, fetch),
        this.#settings,
      )
      : undefined;
    this.#consumers.set(id, consumer);
    if (!consumer) this.#settings.note(`Passing over a render from Raydock ${version}`);
  }

  #sceneFor(bundle: string, fetch: FetchChunk): CachedScene {
    if (this.#scenes.get(bundle)?.hasFailed) this.#drop(bundle);
    if (!this.#scenes.has(bundle)) {
      const scene = new CachedScene(
        checked(SCENE_BUNDLE, JSON.parse(bundle), "scene"),
        fetch,
        this.#settings,
      );
      this.#scenes.set(bundle, scene);
    }
    return this.#scenes.get(bundle)!;
  }

  #evictScenes(): void {
    const needed = new Set(this.#consumers.values().map((consumer) => consumer?.bundle));
    const now = performance.now();
    for (const [bundle, scene] of this.#scenes) {
      if (needed.has(bundle)) scene.lastNeeded = now;
      if (now - scene.lastNeeded < (scene.isBusy ? BUSY_MS : KEEP_MS)) continue;
      if (scene.isBusy) this.#settings.note(STILL_BUSY);
      this.#drop(bundle);
    }
  }

  #drop(bundle: string): void {
    this.#scenes.get(bundle)!.close();
    this.#scenes.delete(bundle);
  }
}

function reportOutages(redis: Redis, label: string, note: WorkerSettings["note"]): void {
  redis.once("reconnecting", () => {
    note(`Lost ${label}; trying again every second`);
    redis.once("ready", () => (note(`Back on ${label}`), reportOutages(redis, label, note)));
  });
}

/** Works for the farm at `url` until the signal comes. It throws only if it cannot begin. */
export async function serve(url: URL, settings: WorkerSettings, stop: AbortSignal): Promise<void> {
  const { threads, note } = settings;
  let server: Server | undefined;

  const begin = async (): Promise<void> => {
    const redis = await connect(url, { persistent: true });
    const presence = new Presence(redis, await connect(url, { persistent: true }));
    server = new Server(redis, settings);
    const poll = (): Promise<void> =>
      peers(redis, "render")
        .then((renders) => stop.aborted ? undefined : server!.follow(renders))
        .catch((error) => note(`warning: ${redisFault(url, error)}`));
    await sweep(redis);
    await presence.onChange(poll);
    await presence.enter("worker", threads);
    reportOutages(redis, labelOf(url), note);
    note(`Raydock ${VERSION} is working for ${labelOf(url)}, with --threads ${threads}`);
    for (;; await delay(POLL_MS)) await poll();
  };
  await unlessAborted(begin(), stop).catch((error) => Promise.reject(redisFault(url, error)));
  await Promise.race([server?.close(), delay(SHUTDOWN_MS)]);
}
