import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { join } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import { InputError } from "../../../core/mod.ts";
import { VERSION } from "../../../host/base/version.ts";
import { JobBatcher } from "../../../host/farm/job_batcher.ts";
import { ExecutorPool } from "../../../host/farm/executor_pool.ts";
import { fillMirror } from "../../../host/farm/mirror.ts";
import { checked, SCENE_BUNDLE } from "../../../host/farm/protocol.ts";
import { WorkerMonitor } from "../../../host/farm/worker_monitor.ts";
import { digest } from "../../../host/files/disk.ts";
import { Film } from "../../../host/render/film.ts";
import { folderWith, runCli } from "../../_support/cli.ts";

describe("a worker's mirror", () => {
  const bytes = new TextEncoder().encode("objects: []");
  const bundleFor = async (path: string) => ({
    file: path,
    overrides: {},
    files: [{ path, digest: await digest(bytes), size: bytes.length }],
    links: [],
  });

  it("takes no path that could lead out of it", async () => {
    const folder = folderWith();
    for (const path of ["/../out", "/a/../../out", "out", "../out", "/a\0", ""]) {
      const bundle = await bundleFor(path);
      const fill = () => fillMirror(join(folder, "mirror"), bundle, () => Promise.resolve(bytes));
      await assertRejects(fill, InputError, "unsafe path");
    }
    assertEquals([...Deno.readDirSync(folder)], []);
  });

  it("takes no content that is missing or differs from its hash", async () => {
    const folder = folderWith(), bundle = await bundleFor("/scene.yaml");
    for (const chunk of [null, bytes.with(0, 0), bytes.subarray(1)]) {
      await assertRejects(
        () => fillMirror(folder, bundle, () => Promise.resolve(chunk)),
        InputError,
      );
    }
    assertEquals([...Deno.readDirSync(folder)], []);
  });

  it("links to nothing outside Raydock", async () => {
    for (const own of ["../x.ts", "/x.ts", "https://example.com/x.ts", "core/%2e%2e/x.ts"]) {
      const bundle = { ...await bundleFor("/scene.yaml"), links: [{ path: "/x.ts", own }] };
      assertThrows(() => checked(SCENE_BUNDLE, bundle, "scene"), InputError, "links.0.own");
    }
  });
});

describe("the worker monitor", () => {
  const worker = { version: VERSION, id: "a", threads: 2 };

  it("gives up 30 s after the last one went", () => {
    const notes: string[] = [],
      monitor = new WorkerMonitor("redis://farm", (note) => notes.push(note));
    monitor.update([], 0),
      monitor.update([worker], 29),
      monitor.update([], 30),
      monitor.update([], 58);
    assertThrows(() => monitor.update([], 60), InputError, "no worker for 30 s");
    assertEquals(notes.map((note) => note.slice(0, 10)), [
      "There are ",
      "Workers: 1",
      "There are ",
    ]);
  });

  it("does without those of another version, and says so", () => {
    let said = "";
    const monitor = new WorkerMonitor("redis://farm", (note) => said = note);
    assertEquals(monitor.update([worker, { ...worker, version: "0.9.0" }]), [worker]);
    assert(said.includes("some workers run Raydock 0.9.0"));
  });
});

describe("a worker's threads", () => {
  it("each get a task before any gets a second, and no more than two", async () => {
    const pool = new ExecutorPool(), used: number[] = [];
    const executors = [0, 1, 2].map(() => () => new Promise<never>(() => {}));
    executors.forEach((executor) => pool.add(executor));
    for (let task = 0; task < 8; task++) {
      pool.borrow((executor) =>
        new Promise(() => used.push(executors.findIndex((one) => one === executor)))
      );
    }
    await Promise.resolve();
    assertEquals(used, [0, 1, 2, 0, 1, 2]);
  });
});

describe("a plain render", () => {
  it("loads nothing of the farm", async () => {
    // Coverage names every module that runs.
    const cwd = folderWith({ "scene.yaml": "objects: []" }), coverage = folderWith();
    const call = ["scene.yaml", "--size=1x1", "--threads=1"];
    assertEquals((await runCli(call, { cwd, env: { DENO_COVERAGE_DIR: coverage } })).code, 0);
    const modules = [...Deno.readDirSync(coverage)]
      .map(({ name }) => JSON.parse(Deno.readTextFileSync(join(coverage, name))).url);
    assert(modules.some((url) => url.endsWith("commands/render.ts")));
    assertEquals(modules.filter((url) => url.includes("host/farm/")), []);
  });
});

describe("jobs", () => {
  it("hold every task once, grow with the farm's speed and shrink at the end", () => {
    const film = new Film(
      {
        ...{ width: 500, height: 300, samples: 100, seed: 0 },
        ...{ filter: "box", exposure: 0, tone: "none", transparent: false },
      } as const,
    );
    const batcher = new JobBatcher(film), jobs = [];
    for (let job; (job = batcher.next(2)).length > 0; batcher.measure()) {
      job.forEach((task) => batcher.done(task));
      jobs.push(job);
    }
    assertEquals(jobs.flat(), [...film.remaining()]);
    assertEquals([jobs[0].length, jobs.at(-1)!.length], [1, 1]);
    assert(jobs.length < jobs.flat().length / 10);
  });
});
