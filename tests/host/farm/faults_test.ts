/** Faults of processes and of Redis. A time-out of 6 s in place of 30 makes every period a fifth. */
import { assert, assertEquals, assertMatch } from "@std/assert";
import { join } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import { delay } from "../../../host/base/waiting.ts";
import { folderWith } from "../../_support/cli.ts";
import { until } from "../../_support/process.ts";
import { startRedis } from "../../_support/redis.ts";
import { slowFiles } from "../../_support/slow_scene.ts";
import { assertAsLocal, assertFails, emptied, REDIS, startWorker, submitWith } from "./_farm.ts";

const QUICK = { RAYDOCK_FARM_TIMEOUT: "6" };
/** Longer than BullMQ's watchdog of a blocking read, and than a job's lock. */
const STALL_MS = 4000;

const submit = submitWith.bind(null, QUICK);

/** A worker on which the scene's `where: sick` holds. */
function startSickWorker(url: string) {
  return startWorker(url, { ...QUICK, TMPDIR: join(folderWith({ "sick/.keep": "" }), "sick") });
}

describe("a render on a farm", () => {
  it("outlasts an idle time-out, its own pause and a stall of Redis", REDIS, async () => {
    await using redis = await startRedis(["--timeout", "1"]);
    await using worker = await startWorker(redis.url, QUICK);
    const cwd = folderWith(slowFiles("pause: 8, act: dawdle, when: -1"));
    await using render = submit(redis.url, cwd);
    await worker.says("sample 2;");
    render.signal("SIGSTOP");
    await delay(STALL_MS);
    render.signal("SIGCONT");
    await worker.says("sample 32;");
    redis.signal("SIGSTOP");
    await Promise.all([delay(STALL_MS), render.says("Redis has not answered")]);
    redis.signal("SIGCONT");
    await assertAsLocal(render, cwd);
    assert(!worker.stderr.includes("Lost"), worker.stderr);
    await emptied(redis);
  });

  it("outlasts the loss of its queue's keys, again and again", REDIS, async () => {
    await using redis = await startRedis();
    await using worker = await startWorker(redis.url, QUICK);
    const cwd = folderWith(slowFiles());
    await using render = submit(redis.url, cwd);
    const script =
      "for _, key in ipairs(redis.call('keys', ARGV[1])) do redis.call('del', key) end";
    const losses = { 2: "*:tiles:wait", 8: "*:tiles:job-*", 16: "*:tiles:active", 48: "*:tiles:*" };
    for (const [sample, pattern] of Object.entries(losses)) {
      await worker.says(`sample ${sample};`);
      await redis.ask("eval", script, "0", pattern);
    }
    await assertAsLocal(render, cwd);
    assertMatch(render.stderr, /is lost from Redis, and is sent again/);
  });

  it("goes on without a worker that has no temporary folder, and says why", REDIS, async () => {
    await using redis = await startRedis();
    await using broken = await startWorker(redis.url, {
      ...QUICK,
      TMPDIR: join(folderWith(), "none"),
    });
    const cwd = folderWith(slowFiles("pause: 0"));
    await using render = submitWith({}, redis.url, cwd);
    await render.says("cannot use its temporary folder");
    await broken.says("Handing the work back");
    await using _sound = await startWorker(redis.url, QUICK);
    await assertAsLocal(render, cwd);
    assert(!broken.stderr.includes("A job failed"), broken.stderr);
  });

  it("gives the work of a worker that hangs, or always fails, to another", REDIS, async () => {
    await using redis = await startRedis();
    await using sick = await startSickWorker(redis.url);
    const hanging = folderWith(slowFiles("pause: 0, act: sleep, when: 2, where: sick"));
    await using render = submit(redis.url, hanging);
    await render.says("no progress");
    await using _sound = await startWorker(redis.url, QUICK);
    await assertAsLocal(render, hanging);
    assertMatch(render.stderr, /is overdue, and is sent again/);

    const failing = folderWith(slowFiles("pause: 6, act: fail, where: sick"));
    await assertAsLocal(submitWith({}, redis.url, failing), failing);
    assertMatch(sick.stderr, /A job failed/);
  });

  it("reports that its only worker is frozen, and in the end gives up", REDIS, async () => {
    await using redis = await startRedis();
    await using worker = await startWorker(redis.url);
    worker.signal("SIGSTOP");
    await using render = submitWith(
      { RAYDOCK_FARM_TIMEOUT: "1" },
      redis.url,
      folderWith(slowFiles()),
    );
    await assertFails(render, /warning: no progress[^]*\d: no tile has come back for \d+ s/);
    await until(async () => await redis.ask("pubsub", "channels", "*:render:*") === "");
    assertEquals(await redis.ask("dbsize"), "0");
  });
});
