/** A farm's worker: it works a shift for each render that is there, and keeps their scenes. */
import { VERSION } from "../base/version.ts";
import { delay, unlessAborted } from "../base/waiting.ts";
import type { FetchPiece } from "./mirror.ts";
import { type Member, members, Presence, sweep } from "./presence.ts";
import { checked, ORDER } from "./protocol.ts";
import { connect, labelOf, type Redis, redisFault } from "./redis.ts";
import { Shift } from "./shift.ts";
import { Site, type WorkerSettings } from "./site.ts";

/** A render that is killed sends no news, so the worker also looks this often. */
const LOOK_MS = 2000;
/** A scene is kept this long for a render that is started again. */
const KEEP_MS = 60_000;
/** One that is still busy this long after its render has gone may hang, and is not used again. */
const BUSY_MS = 20_000;
/** Deno cannot end a thread in the middle of a call. */
const STILL_BUSY = "warning: a scene is still busy after its render has gone\n" +
  "  If a plugin hangs, it keeps a core until this worker is started again.";
const FAREWELL_MS = 2000;

class Server {
  readonly #redis: Redis;
  readonly #settings: WorkerSettings;
  /** By render. There is none for a render of another version. */
  readonly #shifts = new Map<string, Shift | undefined>();
  /** By the text of the order, which has the hash of every file. */
  readonly #sites = new Map<string, Site>();

  constructor(redis: Redis, settings: WorkerSettings) {
    this.#redis = redis;
    this.#settings = settings;
  }

  /** Starts and ends shifts so that there is one for each of `renders`. */
  async follow(renders: readonly Member[]): Promise<void> {
    for (const render of renders) if (!this.#shifts.has(render.id)) this.#begin(render);
    const gone = [...this.#shifts].filter(([id]) => !renders.some((render) => render.id === id));
    for (const [id] of gone) this.#shifts.delete(id);
    this.#dropSites();
    await Promise.all(gone.map(([, shift]) => shift?.end()));
    // Whoever leaves a queue last may have written to it since the render cleared it.
    if (gone.length > 0) await sweep(this.#redis);
  }

  /** Hands back all jobs, and removes all copies of files. */
  async close(): Promise<void> {
    await Promise.allSettled([
      this.follow([]),
      ...this.#sites.values().map((site) => site.close()),
    ]);
  }

  #begin({ id, version }: Member): void {
    const shift = version === VERSION
      ? new Shift(this.#redis, id, (order, fetch) => this.#siteFor(order, fetch), this.#settings)
      : undefined;
    this.#shifts.set(id, shift);
    if (!shift) this.#settings.note(`Passing over a render from Raydock ${version}`);
  }

  #siteFor(order: string, fetch: FetchPiece): Site {
    if (this.#sites.get(order)?.hasFailed) this.#drop(order);
    if (!this.#sites.has(order)) {
      const site = new Site(checked(ORDER, JSON.parse(order), "scene"), fetch, this.#settings);
      this.#sites.set(order, site);
    }
    return this.#sites.get(order)!;
  }

  #dropSites(): void {
    const needed = new Set(this.#shifts.values().map((shift) => shift?.order));
    const now = performance.now();
    for (const [order, site] of this.#sites) {
      if (needed.has(order)) site.lastNeeded = now;
      if (now - site.lastNeeded < (site.isBusy ? BUSY_MS : KEEP_MS)) continue;
      if (site.isBusy) this.#settings.note(STILL_BUSY);
      this.#drop(order);
    }
  }

  #drop(order: string): void {
    this.#sites.get(order)!.close();
    this.#sites.delete(order);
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
    const redis = await connect(url, { lasting: true });
    const presence = new Presence(redis, await connect(url, { lasting: true }));
    server = new Server(redis, settings);
    const look = (): Promise<void> =>
      members(redis, "render")
        .then((renders) => stop.aborted ? undefined : server!.follow(renders))
        .catch((error) => note(`warning: ${redisFault(url, error)}`));
    await sweep(redis);
    await presence.onNews(look);
    await presence.enter("worker", threads);
    reportOutages(redis, labelOf(url), note);
    note(`Raydock ${VERSION} is working for ${labelOf(url)}, with --threads ${threads}`);
    for (;; await delay(LOOK_MS)) await look();
  };
  await unlessAborted(begin(), stop).catch((error) => Promise.reject(redisFault(url, error)));
  await Promise.race([server?.close(), delay(FAREWELL_MS)]);
}
