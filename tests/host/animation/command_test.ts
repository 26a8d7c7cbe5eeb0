import { assert, assertEquals, assertMatch } from "@std/assert";
import { join } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import { exists } from "../../../host/files/write.ts";
import { folderWith, runCli } from "../../_support/cli.ts";
import { needs } from "../../_support/needs.ts";
import { Running } from "../../_support/process.ts";
import { startRedis } from "../../_support/redis.ts";
import { assertFailure, BALL, namesIn } from "../_host.ts";

/** Each frame reads a file of its own. While there is a file "hold", frame 2 waits or fails. */
const SCENE = `export default ({ frame, time }) => {
  const hold = () => { try { return Deno.readTextFileSync("hold"); } catch { return ""; } };
  console.error("frame " + frame + " at " + time + ";");
  if (frame === 2 && hold() === "fail") throw new Error("held");
  if (frame === 2 && hold()) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  return {
    duration: 2,
    image: { width: 16, height: 12, samples: 2 },
    camera: { from: [0, 0, 5], at: [0, 0, 0] },
    objects: [{ type: "sphere", center: [time - 1, 0, 0] }, { type: "mesh", file: frame + ".obj" }],
  };
};`;
const CALL = "s.js --frames 4 --threads 2 -o f_##.pfm -o a.png".split(" ");
const OUTPUTS = ["a.png", "f_00.pfm", "f_01.pfm", "f_02.pfm", "f_03.pfm"];

function sceneFolder(more = {}) {
  const meshes = [0, 1, 2, 3].map((n) => [`${n}.obj`, `v 0 0 2\nv 1 0 2\nv ${n} 1 2\nf 1 2 3`]);
  return folderWith({ "s.js": SCENE, ...Object.fromEntries(meshes), ...more });
}

function outputsIn(folder: string) {
  const names = namesIn(folder).filter((name) => !/\.(obj|js)$/.test(name));
  assertEquals(names, OUTPUTS);
  return names.map((name) => Deno.readFileSync(join(folder, name)));
}

let whole: Promise<{ files: Uint8Array[]; stdout: string; stderr: string }> | undefined;

function unbroken() {
  const cwd = sceneFolder();
  return whole ??= runCli([...CALL, "--json"], { cwd }).then((run) => ({
    ...run,
    files: outputsIn(cwd),
  }));
}

describe("--frames", () => {
  it("plays the scene's duration once, into numbered pictures that are its stills", async () => {
    const { files, stdout, stderr } = await unbroken(), cwd = sceneFolder();
    assertEquals(stderr, "frame 0 at 0;\nframe 1 at 0.5;\nframe 2 at 1;\nframe 3 at 1.5;\n");
    const { frames, rays } = JSON.parse(stdout);
    assertEquals([frames, rays.eye], [4, 4 * 16 * 12 * 2]);
    await runCli("s.js --at 1.5 --fps 2 --threads 1 -o #.pfm".split(" "), { cwd });
    assertEquals(Deno.readFileSync(join(cwd, "#.pfm")), files[4]);
  });

  it("goes on after Ctrl-C, a kill and a fault, and refuses a file that has changed", async () => {
    const cwd = sceneFolder({ hold: "wait" }), resume = [...CALL, "--resume"];
    await using first = new Running(CALL, { cwd });
    await first.says("frame 2 at");
    assertFailure(await runCli(resume, { cwd }), 1, /another render is writing/);
    assertEquals(await first.signal("SIGINT"), 130);
    assertMatch(first.stderr, /Stopped with 2 of 4 frames done/);
    assert(!exists(join(cwd, "a.png")));

    await using second = new Running(resume, { cwd });
    await second.says("frame 2 at");
    await second.signal("SIGKILL");
    assert(!second.stderr.includes("frame 1"));

    const mesh = Deno.readFileSync(join(cwd, "1.obj"));
    Deno.writeTextFileSync(join(cwd, "1.obj"), "\n", { append: true });
    assertFailure(await runCli(resume, { cwd }), 1, /cannot resume: 1.obj has changed/);
    Deno.writeFileSync(join(cwd, "1.obj"), mesh);

    Deno.writeTextFileSync(join(cwd, "hold"), "fail");
    assertFailure(await runCli(resume, { cwd }), 1, /held \(in frame 2\)/);

    for (const name of ["hold", "f_01.pfm"]) Deno.removeSync(join(cwd, name));
    assertEquals((await runCli(resume, { cwd })).code, 0);
    assertEquals(outputsIn(cwd), (await unbroken()).files);
  });

  it("gives the same files on a farm", needs("redis-server"), async () => {
    await using redis = await startRedis();
    await using worker = new Running(["worker", redis.url, "--threads", "1"]);
    const cwd = sceneFolder(),
      { code, stderr } = await runCli([...CALL, "--farm", redis.url], { cwd });
    assertEquals(code, 0, stderr + worker.stderr);
    assertEquals(outputsIn(cwd), (await unbroken()).files);
    assertEquals(await worker.signal("SIGTERM"), 143);
  });

  it("refuses a still format without a number, and leaves nothing", async () => {
    const cwd = folderWith({ "s.yaml": BALL });
    const run = await runCli("s.yaml --turntable 3 -o a.exr".split(" "), { cwd });
    assertFailure(run, 2, /"a.exr" cannot hold an animation[^]*-o a_###.exr/);
    assertEquals(namesIn(cwd), ["s.yaml"]);
  });
});
