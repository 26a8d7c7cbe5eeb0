/** A Redis server of a test's or a benchmark's own, on a free loopback port. */

export function freePort(): number {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}

export interface RedisServer extends AsyncDisposable {
  readonly port: number;
  readonly url: string;
  /** The reply to a command, from redis-cli. */
  ask(...command: string[]): Promise<string>;
  signal(name: Deno.Signal): void;
}

/** Resolves when the server is ready. `settings` are more arguments for it. */
export async function startRedis(settings: string[] = [], port = freePort()): Promise<RedisServer> {
  const child = new Deno.Command("redis-server", {
    args: ["--bind", "127.0.0.1", "--port", `${port}`, "--save", "", ...settings],
    stdout: "piped",
  }).spawn();
  const { promise: ready, resolve, reject } = Promise.withResolvers<void>();
  const ended = (async () => {
    let log = "";
    for await (const text of child.stdout.pipeThrough(new TextDecoderStream())) {
      if ((log += text).includes("Ready to accept")) resolve();
    }
    reject(new Error(`redis-server did not start:\n${log}`));
  })();
  await ready;
  let stopped: Promise<unknown> | undefined;
  return {
    port,
    url: `redis://127.0.0.1:${port}`,
    signal: (name) => child.kill(name),
    async ask(...command) {
      const args = ["-h", "127.0.0.1", "-p", `${port}`, ...command];
      const { stdout } = await new Deno.Command("redis-cli", { args }).output();
      return new TextDecoder().decode(stdout).trim();
    },
    async [Symbol.asyncDispose]() {
      await (stopped ??= (child.kill("SIGKILL"), Promise.all([child.status, ended])));
    },
  };
}
