import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import { COMMANDS, FLAGS } from "../../../host/cli/commands.ts";
import { helpFor } from "../../../host/cli/help.ts";
import { folderWith, ROOT, runCli } from "../../_support/cli.ts";
import { needs } from "../../_support/needs.ts";
import { assertFailure, BALL, namesIn, runAfter } from "../_host.ts";
import { wall } from "../registry/_plugins.ts";

describe("exit status", () => {
  const cwd = folderWith({
    "s.yaml": BALL,
    "bad.yaml": "objects:\n  - { type: sphere, raduis: 1 }",
  });
  const calls: [string, number, RegExp][] = [
    [
      "bad.yaml --json",
      1,
      /^bad.yaml:2:21: sphere has no "raduis"\n {2}Did you mean "radius"\?\n$/,
    ],
    ["check nope.yaml", 1, /^nope.yaml: there is no such file/],
    ["s.yaml --plugin ./nope.ts", 1, /^--plugin: there is no plugin file/],
    ["s.yaml --sample 3", 2, /Did you mean "--samples"/],
    ["chek s.yaml", 2, /Did you mean "check"/],
    ["s.yaml out.png", 2, /Name the picture with -o/],
    ["s.yaml --size", 2, /--size needs a value/],
    ["s.yaml --threads 0", 2, /--threads must be a whole number/],
    ["s.yaml --pixel 1,1", 2, /--pixel does not go with/],
    ["s.yaml --size 60000x60000", 2, /^--size: .*pixels in an image/],
    ["s.yaml -o s.doc", 2, /^--output: there is no writer for ".doc"/],
    ["s.yaml --accelerator bvhh", 2, /^--accelerator: .*\n {2}Did you mean "bvh"/],
    ["s.yaml --integrator whitted:depth=3", 2, /^--integrator: whitted has no "depth"/],
    ["probe s.yaml --pixel 8,0", 2, /outside the 8x6 picture/],
  ];
  for (const [call, code, message] of calls) {
    it(`${code} for: raydock ${call}`, async () => {
      assertFailure(await runCli(call.split(" "), { cwd }), code, message);
      assertEquals(namesIn(cwd), ["bad.yaml", "s.yaml"]);
    });
  }

  it("does not depend on whether messages can be written", needs("bash", "/dev/full"), async () => {
    const cwd = folderWith({ "s.yaml": BALL });
    assertEquals((await runAfter("exec 2>/dev/full", ["s.yaml"], cwd)).code, 0);
    assertEquals((await runAfter("exec 2>/dev/full", ["--nope"], cwd)).code, 2);
  });
});

describe("help", () => {
  it("names every command and flag", async () => {
    const { code, stdout } = await runCli(["--help"]);
    assertEquals(code, 0);
    for (const { usage } of Object.values(COMMANDS)) assertStringIncludes(stdout, usage);
    for (const flag of Object.keys(FLAGS)) assertStringIncludes(stdout, `--${flag} `);
  });

  it("is given for one command, and for a call with nothing in it", async () => {
    assertEquals((await runCli(["help", "probe"])).stdout, `${helpFor("probe")}\n`);
    assertFailure(await runCli([]), 2, /Usage:/);
  });
});

describe("standard output", () => {
  it("has the JSON alone, even if a plugin prints", async () => {
    const cwd = folderWith({
      "s.yaml": "plugins: [./wall.js]\nobjects: [wall]\ncamera: { from: [0, 0, 1], at: [0, 0, 0] }",
      "wall.js": `console.log("hello");${wall()}`,
    });
    const { stdout, stderr } = await runCli(
      ["s.yaml", "--json", "--size", "5x3", "--samples", "2"],
      { cwd },
    );
    const { output, primitives, rays, seconds } = JSON.parse(stdout);
    assertEquals([output, primitives, rays.eye, rays.eyeHits], ["s.png", 1, 30, 30]);
    assertEquals(Object.keys(seconds), ["load", "build", "render", "total"]);
    assertMatch(stderr, /hello/);
    const check = await runCli(["check", "s.yaml", "--json"], { cwd });
    assertEquals(JSON.parse(check.stdout), { primitives: 1, notes: [] });
  });
});

describe("paths", () => {
  it("may hold spaces, accents, # and %", async () => {
    const odd = "é #1 50%25?",
      cwd = folderWith({
        [`${odd}/${odd}.yaml`]: `plugins: ["./${odd}.js"]\nimage: { width: 4 }\n` +
          `objects: [wall, { type: mesh, file: "../${odd}.obj" }]`,
        [`${odd}/${odd}.js`]: wall(),
        [`${odd}.obj`]: "v 0 0 1\nv 1 0 1\nv 0 1 1\nf 1 2 3\n",
      });
    const { code, stdout, stderr } = await runCli([`${odd}/${odd}.yaml`, "--threads", "2"], {
      cwd,
    });
    assert(code === 0 && stdout === "", stderr);
    assertEquals(namesIn(cwd), [odd, `${odd}.obj`, `${odd}.png`]);
  });
});

it("a picture has the same bytes with any threads, and with or without a tree", async () => {
  const frozen = (name: string) => Deno.readFileSync(join(ROOT, "tests/host/api/version_1", name));
  const cwd = folderWith({ "s.yaml": frozen("scene.txt"), "cube.js": frozen("cube.js") });
  const render = async (flags: string) => {
    const call = `s.yaml -o s.pfm --size 70x66 --samples 5 --integrator path ${flags}`;
    assertEquals((await runCli(call.split(" "), { cwd })).code, 0);
    return Deno.readFileSync(join(cwd, "s.pfm"));
  };
  const first = await render("--threads 1");
  assertEquals(await render("--threads 2 --accelerator none"), first);
  assertEquals(await render("--threads 3"), first);
});
