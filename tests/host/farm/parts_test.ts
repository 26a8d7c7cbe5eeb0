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
import { periodsFor } from "../../../host/farm/periods.ts";
import { Watchdog } from "../../../host/farm/watchdog.ts";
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

  function monitorWithNotes() {
    const notes: string[] = [];
    return {
      notes,
      monitor: new WorkerMonitor("redis://farm", 30_000, (note) => notes.push(note)),
    };
  }

  it("gives up 30 s after the last one went", () => {
    const { notes, monitor } = monitorWithNotes();
    for (const second of [0, 29, 30, 58]) {
      monitor.update(second === 29 ? [worker] : [], {}, 1000 * second);
    }
    assertThrows(() => monitor.update([], {}, 60_000), InputError, "no worker for 30 s");
    assertEquals(notes.map((note) => note.slice(0, 10)), [
      "There are ",
      "Workers: 1",
      "There are ",
    ]);
  });

  it("does without those of another version, and says so", () => {
    const { notes, monitor } = monitorWithNotes();
    assertEquals(monitor.update([worker, { ...worker, version: "0.9.0" }], {}, 0), [worker]);
    assert(notes[0].includes("some workers run Raydock 0.9.0"));
  });

  it("gives up with a worker's own reason if there is no other", () => {
    const { notes, monitor } = monitorWithNotes();
    const faults = { a: JSON.stringify({ worker: "attic", message: "no disk", details: {} }) };
    for (const now of [0, 29_000]) assertEquals(monitor.update([worker], faults, now), []);
    assertEquals(notes.filter((note) => /no disk[^]*attic/.test(note)).length, 1);
    assertThrows(() => monitor.update([worker], faults, 31_000), InputError, "no disk");
  });
});

describe("a watchdog", () => {
  it("warns ever more seldom, starts again when fed, and allows for waits that ended well", () => {
    const watchdog = new Watchdog([20_000, 300_000], 0);
    const at = (second: number) => watchdog.check(1000 * second);
    assertEquals([10, 21, 30, 43, 80].map((second) => at(second)?.seconds), [
      undefined,
      21,
      undefined,
      43,
      undefined,
    ]);
    watchdog.feed(100_000);
    assertEquals([at(110), at(401)], [undefined, { seconds: 301, isOver: true }]);
    watchdog.allow(60_000);
    assertEquals([at(699)?.isOver ?? false, at(701)?.isOver], [false, true]);
  });

  it("has periods that follow the user's, and are the documented ones by default", () => {
    assertEquals([periodsFor("").overdue, periodsFor("60").lockDuration], [30_000, 16_000]);
    for (const text of ["0", "soon"]) {
      assertThrows(() => periodsFor(text), InputError, "must be from 1");
    }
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
