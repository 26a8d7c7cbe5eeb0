import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { join, relative } from "@std/path";
import { afterAll, describe, it } from "@std/testing/bdd";
import { exists } from "../../../host/files/write.ts";
import { folderWith, ROOT, runCli } from "../../_support/cli.ts";
import { findProgram, needs } from "../../_support/needs.ts";
import { Running, until } from "../../_support/process.ts";
import { freePort, type RedisServer, startRedis } from "../../_support/redis.ts";
import { RENDER, slowFiles, unbroken } from "../../_support/slow_scene.ts";
import {
  assertAsLocal,
  assertFails,
  emptied,
  hasReached,
  REDIS,
  startWorker,
  submit,
} from "./_farm.ts";

describe("a farm of two workers", () => {
  let started: Promise<{ redis: RedisServer; workers: (Running & { cwd: string })[] }> | undefined;
  const farm = () =>
    started ??= startRedis().then(async (redis) => ({
      redis,
      workers: await Promise.all([startWorker(redis.url), startWorker(redis.url)]),
    }));
  afterAll(async () => {
    if (!started) return;
    const { redis, workers } = await started;
    await Promise.all([...workers, redis].map((process) => process[Symbol.asyncDispose]()));
  });

  it("renders two scenes at once as they are locally, and leaves nothing", REDIS, async () => {
    const { redis, workers } = await farm();
    const [first, second] = [folderWith(slowFiles()), folderWith(slowFiles())];
    await Promise.all([
      assertAsLocal(submit(redis.url, first), first),
      assertAsLocal(submit(redis.url, second, "--seed=5"), second, unbroken("--seed=5")),
    ]);
    await emptied(redis);
    for (const { stderr } of workers) assertEquals(stderr.match(/^Built /gm)?.length, 2, stderr);
  });

  it("goes on after the render is interrupted or killed, and builds it once", REDIS, async () => {
    const { redis, workers } = await farm(), cwd = folderWith(slowFiles("pause: 12"));
    const interrupted = submit(redis.url, cwd);
    await until(() => workers.some((worker) => hasReached(worker, cwd, "sample 16;")));
    assertEquals(await interrupted.signal("SIGINT"), 130);
    const killed = submit(redis.url, cwd, "--resume");
    await killed.says("Workers: 2");
    await killed.signal("SIGKILL");
    await emptied(redis);
    const last = submit(redis.url, cwd, "--resume");
    await assertAsLocal(last, cwd);
    assertStringIncludes(last.stderr, "Resuming");
    for (const { stderr } of workers) {
      assertEquals(stderr.split(`Built ${Deno.realPathSync(cwd)}`).length, 2, stderr);
    }
  });

  it("sends large files, --plugin, and plugins that reach the core by a path", REDIS, async () => {
    const { redis } = await farm(), files = slowFiles("pause: 0"), cwd = folderWith(files);
    const write = (name: string, text: string) => Deno.writeTextFileSync(join(cwd, name), text);
    const core = relative(Deno.realPathSync(cwd), join(ROOT, "core/mod.ts"));
    write("slow.ts", files["slow.ts"].replace("raydock/core", core));
    write("scene.yaml", files["scene.yaml"].replace("plugins: [./slow.ts]", ""));
    write("model/face.obj", `${"# padding\n".repeat(500_000)}${files["model/face.obj"]}`);
    await assertAsLocal(submit(redis.url, cwd, "--plugin=slow.ts"), cwd);

    write("slow.ts", files["slow.ts"].replace("./parts", join(cwd, "parts")));
    await assertFails(submit(redis.url, cwd, "--plugin=slow.ts"), /Use a relative path/);
  });

  it("samples adaptively and denoises to the same bytes", REDIS, async () => {
    const { redis } = await farm(), cwd = folderWith(slowFiles("pause: 0"));
    const flags = ["--integrator=normals", "--noise=0.005", "--samples=96", "--denoise"];
    const render = submit(redis.url, cwd, ...flags);
    await assertAsLocal(render, cwd, unbroken(...flags));
    const { samples, meanSamples } = JSON.parse(render.stdout);
    assert(samples < meanSamples && meanSamples < 96, render.stdout);
  });

  const faults = { fail: /out of paint/, write: /write access/, read: /read access/ };
  for (const [act, cause] of Object.entries(faults)) {
    it(`reports a plugin that would ${act} in every attempt`, REDIS, async () => {
      const { redis, workers } = await farm();
      const render = submit(redis.url, folderWith(slowFiles(`pause: 0, act: ${act}, when: 2`)));
      await assertFails(render, cause);
      assertMatch(render.stderr, /^scene\.yaml:2:\d+: [^]* failed 3 times, last on /m);
      assert(!render.stderr.includes("raydock-worker-"), render.stderr);
      assert(!workers.some(({ cwd }) => exists(join(cwd, "escaped"))));
      await emptied(redis);
    });
  }

  it("redoes the jobs of a worker that is killed in a tile", REDIS, async () => {
    const { redis, workers: [, victim] } = await farm(), cwd = folderWith(slowFiles());
    const render = submit(redis.url, cwd);
    await until(() => hasReached(victim, cwd, "sample"));
    await victim.signal("SIGKILL");
    await assertAsLocal(render, cwd);
    assertStringIncludes(render.stderr, "Workers: 1");
    await emptied(redis);
  });

  it("ends a worker at Ctrl-C although a plugin hangs, and keeps no files", REDIS, async () => {
    const { redis, workers: [worker] } = await farm();
    await using render = submit(redis.url, folderWith(slowFiles("pause: 0, act: hang")));
    await worker.says("hanging");
    assertEquals(await worker.signal("SIGINT"), 130);
    assertEquals([...Deno.readDirSync(worker.cwd)].filter(({ name }) => /^raydock/.test(name)), []);
    await render.says("There are no workers");
    assertEquals(await render.signal("SIGINT"), 130);
    await emptied(redis);
  });
});

describe("the connection to a farm", () => {
  it("is reported if no server is there, without the password", async () => {
    const url = `redis://:hunter2@127.0.0.1:${freePort()}`, cwd = folderWith(slowFiles());
    for (const run of [submit(url, cwd), new Running(["worker", url])]) {
      await assertFails(run, /^redis:\/\/127\.0\.0\.1:\d+: no Redis server is there/m);
      assert(!run.stderr.includes("hunter2"));
    }
    for (const call of [[url], ["scene.yaml", url], ["worker", `${url}/x`], [`--farn=${url}`]]) {
      const { code, stderr } = await runCli(call, { cwd });
      assert(code !== 0 && !stderr.includes("hunter2"), stderr);
    }
  });

  it("is refused if the workers have another version", REDIS, async () => {
    await using redis = await startRedis();
    const args = ["-p", `${redis.port}`, "subscribe", "raydock:0:worker:0.9.0:someone:4"];
    await using _old = new Deno.Command(findProgram("redis-cli")!, { args, stdout: "null" })
      .spawn();
    await until(() => redis.ask("pubsub", "channels"));
    await assertFails(submit(redis.url, folderWith(slowFiles())), /workers run Raydock 0\.9\.0/);
    await emptied(redis);
  });

  it("ends a render if the server goes, while workers wait for it", REDIS, async () => {
    await using redis = await startRedis();
    await using worker = await startWorker(redis.url);
    const cwd = folderWith(slowFiles()), render = submit(redis.url, cwd);
    await worker.says("sample 16;");
    await redis[Symbol.asyncDispose]();
    await assertFails(render, /Redis has closed the connection/);
    await using _again = await startRedis([], redis.port);
    await worker.says("Back on");
    await assertAsLocal(submit(redis.url, cwd, "--resume"), cwd);
  });

  it("works with TLS, a password and a database", needs("redis-server", "openssl"), async () => {
    const cwd = folderWith(slowFiles("pause: 0")), port = freePort();
    const [key, certificate] = [join(cwd, "key.pem"), join(cwd, "certificate.pem")];
    const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=farm " +
      "-addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=critical,CA:FALSE";
    const args = [...request.split(" "), "-keyout", key, "-out", certificate];
    await new Deno.Command("openssl", { args }).output();
    await using _redis = await startRedis([
      ...["--tls-port", `${port}`, "--tls-cert-file", certificate, "--tls-key-file", key],
      ...["--tls-auth-clients", "no", "--requirepass", "hunter#2"],
    ]);
    const env = { NODE_EXTRA_CA_CERTS: certificate }, address = `127.0.0.1:${port}/3`;
    const render = (login: string) =>
      new Running([...RENDER, "--json", `--farm=rediss://${login}${address}`], { cwd, env });

    const password = { RAYDOCK_REDIS_PASSWORD: "hunter#2" };
    await using worker = await startWorker(`rediss://${address}`, { ...env, ...password });
    const [right, wrong] = [render(":hunter%232@"), render(":hunter3@")];
    await assertAsLocal(right, cwd);
    await assertFails(wrong, /refuses the user or the password/);
    await assertFails(render(""), /needs a password/);
    await assertFails(submit(`rediss://${address}`, cwd), /certificate is not trusted/);
    for (const { stderr } of [worker, right, wrong]) assert(!stderr.includes("hunter"), stderr);
  });
});
