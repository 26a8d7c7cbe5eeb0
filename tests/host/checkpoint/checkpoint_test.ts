import {
  assert,
  assertEquals,
  assertMatch,
  assertRejects,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { join } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import { InputError } from "../../../core/mod.ts";
import { CheckpointReader } from "../../../host/checkpoint/format.ts";
import { Flags } from "../../../host/cli/flags.ts";
import { jobFor } from "../../../host/cli/render/job.ts";
import { exists } from "../../../host/files/write.ts";
import { folderWith, runCli } from "../../_support/cli.ts";
import { Running, until } from "../../_support/process.ts";
import { pictureIn, RENDER, slowFiles, unbroken } from "../../_support/slow_scene.ts";

const CHECKPOINT = "out.pfm.checkpoint";
const ONE_THREAD = [...RENDER, "--threads=1"];

const outputsIn = (folder: string) =>
  [...Deno.readDirSync(folder)].map(({ name }) => name).filter((name) => /^out/.test(name)).sort();

let reference: ReturnType<typeof unbroken> | undefined;

async function assertResumes(cwd: string, threads = 2) {
  const { picture, rays } = await (reference ??= unbroken());
  const run = await runCli([...RENDER, "--resume", "--json", `--threads=${threads}`], { cwd });
  assertEquals(run.code, 0, run.stderr);
  assertMatch(run.stderr, /^Resuming with [1-9]/);
  assertEquals(pictureIn(cwd), picture);
  assertEquals(JSON.parse(run.stdout).rays, rays);
  assertEquals(outputsIn(cwd), ["out.pfm"]);
}

async function interrupt(cwd: string, at: string, ...flags: string[]) {
  await using render = new Running([...ONE_THREAD, ...flags], { cwd });
  await render.says(at);
  assertEquals(await render.signal("SIGINT"), 130, render.stderr);
  return render.stderr;
}

let stopped: Promise<Uint8Array> | undefined;

/** A new folder with the scene and a checkpoint that was made in another one. */
async function stoppedFolder(changes: Record<string, string | Uint8Array> = {}) {
  stopped ??= (async () => {
    const cwd = folderWith(slowFiles());
    assertStringIncludes(await interrupt(cwd, "sample 16;"), `--resume goes on from ${CHECKPOINT}`);
    assertEquals(outputsIn(cwd), ["out.pfm", CHECKPOINT]);
    return Deno.readFileSync(join(cwd, CHECKPOINT));
  })();
  return folderWith({ ...slowFiles(), [CHECKPOINT]: await stopped, ...changes });
}

describe("a stopped render", () => {
  it("resumes after Ctrl-C, in another folder and on more threads, to the same bytes", async () => {
    await assertResumes(await stoppedFolder());
  });

  it("resumes after kill -9", async () => {
    const cwd = folderWith(slowFiles("pause: 20"));
    await using render = new Running(ONE_THREAD, { cwd });
    await until(() => exists(join(cwd, CHECKPOINT)));
    await render.signal("SIGKILL");
    await assertResumes(cwd, 4);
  });

  it("writes its picture although a plugin hangs", async () => {
    const cwd = folderWith(slowFiles("pause: 0, act: hang, when: 64"));
    await interrupt(cwd, "hanging");
    assertEquals(pictureIn(cwd), (await unbroken("--samples=64")).picture);
  });

  for (const [stage, when] of [["while it loads", -1], ["in its first tile", 0]]) {
    it(`spares the earlier picture if it hangs ${stage}`, async () => {
      const files = slowFiles(`pause: 0, act: hang, when: ${when}`);
      const cwd = folderWith({ ...files, "out.pfm": "earlier" });
      await interrupt(cwd, "hanging");
      assertEquals(Deno.readTextFileSync(join(cwd, "out.pfm")), "earlier");
      assertEquals(outputsIn(cwd), ["out.pfm"]);
    });
  }
});

describe("--time", () => {
  it("stops at the budget with status 0, and can be resumed to the scene's samples", async () => {
    const cwd = folderWith(slowFiles());
    const run = await runCli([...ONE_THREAD, "--time=1s", "--json"], { cwd });
    assertEquals([run.code, JSON.parse(run.stdout).checkpoint], [0, CHECKPOINT], run.stderr);
    assertEquals(outputsIn(cwd), ["out.pfm", CHECKPOINT]);
    await assertResumes(cwd);
  });

  it("refines past the scene's samples, but not past --samples", async () => {
    const cwd = folderWith({ "scene.yaml": "objects: [{ type: sphere }]" });
    const render = (...flags: string[]) => runCli([...ONE_THREAD, "--size=4x4", ...flags], { cwd });
    assert(JSON.parse((await render("--time=1", "--json")).stdout).samples > 4);
    assertMatch((await render("--resume")).stderr, /Go on with --time, or with --samples \d+ or/);
    const { samples, checkpoint } = JSON.parse(
      (await render("--time=1h", "--samples=3", "--json")).stdout,
    );
    assertEquals([samples, checkpoint], [3, undefined]);
  });

  it("reads times as people write them", async () => {
    const read = (time: string) => jobFor("scene.yaml", new Flags({ time })).budget;
    assertEquals(["45", "0.5s", "10m", "2min", "1h30m", "1h 5s"].map(read), [
      45,
      0.5,
      600,
      120,
      5400,
      3605,
    ]);
    for (const time of ["0", "soon", "5ms", "1.2.3s", "999h"]) {
      await assertRejects(() => Promise.try(read, time), Error, "--time must be");
    }
  });
});

describe("a checkpoint", () => {
  const changed = (name: string) => ({ [name]: `${slowFiles()[name]}\n` });
  const refusals: [string, Record<string, string>, string[]][] = [
    ["the scene has changed", changed("scene.yaml"), []],
    ["model/face.obj has changed", changed("model/face.obj"), []],
    ["slow.ts has changed", changed("slow.ts"), []],
    ["parts/tint.ts has changed", changed("parts/tint.ts"), []],
    ["it was made with seed 0, not 1", {}, ["--seed=1"]],
    ["it was made with size 64x64, not 32x128", {}, ["--size=32x128"]],
    ["it was made with samples 96, not 48", {}, ["--samples=48"]],
    ["it was made with integrator slow, not ao", {}, ["--integrator=ao"]],
    ["it is damaged", { [CHECKPOINT]: "" }, []],
  ];
  for (const [reason, changes, flags] of refusals) {
    it(`is refused, and kept, if ${reason}`, async () => {
      const cwd = await stoppedFolder(changes);
      const { code, stderr } = await runCli([...ONE_THREAD, "--resume", ...flags], { cwd });
      assertStringIncludes(stderr, `${CHECKPOINT}: cannot resume: ${reason}`);
      assertEquals([code, outputsIn(cwd)], [1, [CHECKPOINT]]);
    });
  }

  it("outlasts other renders to the same picture", async () => {
    const cwd = await stoppedFolder(), earlier = Deno.readFileSync(join(cwd, CHECKPOINT));
    const { stderr } = await runCli([...ONE_THREAD, "--samples=1"], { cwd });
    assertStringIncludes(stderr, `--resume would go on from ${CHECKPOINT}`);
    assertStringIncludes(await interrupt(cwd, "sample 2;"), "is now out.pfm.1.checkpoint");
    assertEquals(Deno.readFileSync(join(cwd, "out.pfm.1.checkpoint")), earlier);
  });
});

describe("format version 1", () => {
  const read = (name: string) => Deno.readFileSync(new URL(`version_1/${name}`, import.meta.url));
  const path = join(folderWith(), CHECKPOINT);
  function open(bytes: Uint8Array) {
    Deno.writeFileSync(path, bytes);
    using file = Deno.openSync(path);
    new CheckpointReader(file);
  }

  it("still opens, and ends as an unbroken render does", async () => {
    const files = { "scene.json": read("scene.txt"), "face.obj": read("face.obj") };
    const resumed = folderWith({ ...files, [CHECKPOINT]: read("checkpoint.bin") });
    const fresh = folderWith(files), call = ["scene.json", "-o", "out.pfm", "--threads=1"];
    const { stderr } = await runCli([...call, "--resume"], { cwd: resumed });
    assertStringIncludes(stderr, "Resuming with 2 of 8 samples");
    await runCli(call, { cwd: fresh });
    assertEquals(pictureIn(resumed), pictureIn(fresh));
  });

  it("of a bare mesh goes on under the lights and camera that it began with", async () => {
    const bare = (name: string) =>
      Deno.readFileSync(new URL(`version_1_bare/${name}`, import.meta.url));
    const cwd = folderWith({
      "tetra.obj": bare("tetra.obj"),
      "plain.yaml": "objects: [{ type: mesh, file: tetra.obj }]",
      [CHECKPOINT]: bare("checkpoint.bin"),
    });
    const flags = ["-o", "out.pfm", "--size=16x12", "--samples=2048"];
    const { stderr } = await runCli(["tetra.obj", ...flags, "--resume"], { cwd });
    assertStringIncludes(stderr, "Resuming with");
    const values = () =>
      new Float32Array(Deno.readFileSync(join(cwd, "out.pfm")).slice(-4 * 576).buffer);
    const resumed = values();
    await runCli(["plain.yaml", ...flags], { cwd });
    assert(values().every((value, i) => Math.abs(value - resumed[i]) < 0.01));
  });

  it("shows any changed byte and any cut", () => {
    const bytes = read("checkpoint.bin");
    for (let at = 0; at < bytes.length; at++) {
      assertThrows(() => open(bytes.with(at, bytes[at] ^ 0x41)), InputError);
      assertThrows(() => open(bytes.subarray(0, at)), InputError, "damaged");
    }
  });

  it("is told from a later version", () => {
    const later = new TextEncoder().encode("raydock checkpoint 3\n");
    assertThrows(() => open(later), InputError, "format version 3");
  });
});
