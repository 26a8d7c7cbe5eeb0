/** Connections to the farm's Redis server, and its faults in plain words. */
import { Redis } from "npm:ioredis@6.2.0";
import { InputError } from "../../core/error.ts";
import { delay } from "../base/waiting.ts";

export type { Redis };

const CONNECT_MS = 5000;
const RECONNECT_MS = 1000;
const KEEP_ALIVE_MS = 30_000;
const PASSWORD_VARIABLE = "RAYDOCK_REDIS_PASSWORD";

const EXPLANATIONS: readonly [RegExp, cause: string, hint: string][] = [
  [/ECONNREFUSED/, "no Redis server is there", "Start one with: redis-server"],
  [/ENOTFOUND|EAI_AGAIN/, "there is no host of that name", "Check the address."],
  [/NOAUTH/, "Redis needs a password", `Put it in the address, or in ${PASSWORD_VARIABLE}.`],
  [/WRONGPASS/, "Redis refuses the user or the password", "Check both."],
  [/^OOM|OOM command/, "Redis is out of memory", "Raise its maxmemory."],
  [
    /certificate|UnknownIssuer/i,
    "the server's certificate is not trusted",
    "It must name the host. For an authority of your own, set NODE_EXTRA_CA_CERTS to its file.",
  ],
  [
    /timed out|ETIMEDOUT/i,
    "Redis does not answer",
    "Check the address, and whether it takes redis:// or rediss://.",
  ],
  [/Connection is closed|ECONNRESET|EPIPE/, "Redis has closed the connection", "Is it running?"],
];

/** The address without user and password, for messages. */
export function labelOf({ protocol, host, pathname }: URL): string {
  return `${protocol}//${host}${pathname}`;
}

/** Any failure of the connection or of a command, as a message about the server at `url`. */
export function redisFault(url: URL, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const { message, code = "" } = error as Error & { code?: string };
  const [, cause = `Redis failed: ${message}`, hint] =
    EXPLANATIONS.find(([pattern]) => pattern.test(`${message} ${code}`)) ?? [];
  return new InputError(cause, { file: labelOf(url), hint });
}

/**
 * Connects, or throws the reason at once. One that `reconnects` then does so for as long as it takes
 * and holds commands meanwhile, as BullMQ needs. Any other ends when it is lost. A render's
 * subscription is of that kind, because a server that comes back may have forgotten its jobs.
 */
export async function connect(url: URL, { reconnects }: { reconnects: boolean }): Promise<Redis> {
  const host = url.hostname.replace(/^\[|\]$/g, "");
  let wasReady = false;
  const redis = new Redis({
    host,
    port: Number(url.port || 6379),
    db: Number(url.pathname.slice(1)),
    username: decodeURIComponent(url.username) || undefined,
    password: decodeURIComponent(url.password) || Deno.env.get(PASSWORD_VARIABLE),
    // A server's name in the handshake lets a proxy pick the certificate. It cannot be a number.
    tls: url.protocol === "rediss:"
      ? { servername: /^[\d.]+$|:/.test(host) ? undefined : host }
      : undefined,
    keepAlive: KEEP_ALIVE_MS,
    maxRetriesPerRequest: null,
    retryStrategy: (attempt) => reconnects && wasReady ? attempt > 1 ? RECONNECT_MS : 0 : null,
  });
  const { promise, resolve, reject } = Promise.withResolvers<void>();
  redis.once("ready", resolve).on("error", reject);
  redis.once("end", () => reject(new Error("Connection is closed")));
  delay(CONNECT_MS).then(() => reject(new Error("timed out")));
  try {
    await promise;
  } catch (error) {
    redis.disconnect();
    throw redisFault(url, error);
  }
  wasReady = true;
  return redis;
}
