/**
 * Who is on the farm. Each render and each worker subscribes to a channel named after itself, and
 * Redis drops that channel with the connection, so no key or heartbeat is needed. All versions must
 * name their channels alike, in order to see each other.
 */
import { VERSION } from "../base/version.ts";
import { KEY_PREFIX, renderOfKey } from "./protocol.ts";
import type { Redis } from "./redis.ts";

export type Role = "render" | "worker";

export interface Peer {
  readonly version: string;
  readonly id: string;
  /** A render has none. */
  readonly threads: number;
}

const SCAN_COUNT = 1000;

/** Channels are common to all of a server's databases, so their names tell the farms apart. */
function channel(redis: Redis, ...parts: (string | number)[]): string {
  return [KEY_PREFIX, redis.options.db, ...parts].join(":");
}

/** Those who are connected now, of any version. */
export async function peers(redis: Redis, role: Role): Promise<Peer[]> {
  const names = await redis.pubsub("CHANNELS", channel(redis, role, "*")) as string[];
  return names.map((name) => {
    const [version, id, threads] = name.split(":").slice(3);
    return { version, id, threads: Number(threads) || 0 };
  });
}

/** Being on the farm. It takes a connection of its own. */
export class Presence {
  readonly id: string = crypto.randomUUID();
  readonly #redis: Redis;
  readonly #subscriber: Redis;

  constructor(redis: Redis, subscriber: Redis) {
    this.#redis = redis;
    this.#subscriber = subscriber;
  }

  /** Redis never closes a subscriber's connection for being idle, as it is while a scene loads. */
  async keepOpen(): Promise<void> {
    await this.#subscriber.subscribe(channel(this.#redis, "idle"));
  }

  async enter(role: Role, threads = 0): Promise<void> {
    await this.#subscriber.subscribe(channel(this.#redis, role, VERSION, this.id, threads));
    await this.#redis.publish(channel(this.#redis, "news"), "");
  }

  async leave(): Promise<void> {
    await this.#subscriber.unsubscribe();
    await this.#redis.publish(channel(this.#redis, "news"), "");
  }

  /** Closes both connections. */
  disconnect(): void {
    this.#redis.disconnect();
    this.#subscriber.disconnect();
  }

  /** Calls `listener` whenever someone enters or leaves in good order. */
  async onChange(listener: () => void): Promise<void> {
    await this.#subscriber.on("message", listener).subscribe(channel(this.#redis, "news"));
  }
}

/**
 * Removes the keys of every render that is gone, whether it finished or was killed. A render enters
 * before it writes a key, and the keys are listed first, so one that is starting is safe.
 */
export async function sweep(redis: Redis): Promise<void> {
  const pages = redis.scanStream({ match: `${KEY_PREFIX}:*`, count: SCAN_COUNT });
  for await (const keys of pages as AsyncIterable<string[]>) {
    if (keys.length === 0) continue;
    const live = new Set((await peers(redis, "render")).map(({ id }) => id));
    const left = keys.filter((key) => renderOfKey(key) && !live.has(renderOfKey(key)!));
    if (left.length > 0) await redis.unlink(left);
  }
}
