/** Scenes that are TypeScript modules. */
import {
  assert,
  assertEquals,
  assertMatch,
  assertNotEquals,
  assertStringIncludes,
} from "@std/assert";
import { join } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import { scaffold } from "../../../host/cli/plugin/scaffold.ts";
import { loadScene } from "../../../mod.ts";
import { asText, folderWith, runCli } from "../../_support/cli.ts";
import { assertFailure, namesIn, refusalOf } from "../_host.ts";

const MOVING = `import { speed } from "./speed.ts";
  export default ({ frame, time }: { frame: number; time: number }) => ({
    image: { width: 8, height: 6 },
    objects: [{ type: "sphere", radius: 1 + frame, center: [0, 0, -speed * time] }],
  });`;
const moving = () => folderWith({ "s.ts": MOVING, "speed.ts": "export const speed: number = 2;" });

describe("a scene that is a module", () => {
  it("is a function of frame and time", async () => {
    const file = join(moving(), "s.ts");
    const depth = async (moment) => (await loadScene(file, moment)).cast([0, 0, 9], [0, 0, -1])!.t;
    assertEquals([await depth({}), await depth({ frame: 2 }), await depth({ time: 1.5 })], [
      8,
      6,
      11,
    ]);
  });

  it("works in render, check, probe and compare", async () => {
    const cwd = moving(),
      run = (...args) => runCli([...args, "s.ts"], { cwd, input: "0 0 9 0 0 -1" });
    assertEquals((await run("--threads", "2")).code, 0);
    assert(namesIn(cwd).includes("s.png"));
    assertStringIncludes((await run("check")).stderr, "s.ts is valid");
    assertEquals(JSON.parse((await run("probe")).stdout).t, 8);
    assertEquals((await run("compare", "--accelerators", "none")).code, 0);
  });

  it("draws the same random numbers in every run and frame", async () => {
    const text = `const early = Math.random();
      export default () => ({ objects: [{ type: "sphere", radius: 1 + early, center: [0, 0, Math.random()] }] });`;
    const { random } = Math, depths = new Set();
    for (const frame of [0, 1]) {
      const scene = await loadScene(join(folderWith({ "s.js": text }), "s.js"), { frame });
      depths.add(scene.cast([0, 0, 9], [0, 0, -1])!.t);
    }
    assertEquals(depths.size, 1);
    assertNotEquals([...depths], [8]);
    assert(Math.random === random);
  });

  it("is confined as a plugin is", async () => {
    const cwd = folderWith({
      "s.ts": 'Deno.writeTextFileSync("made", "");\nexport default { objects: [] };',
    });
    assertFailure(
      await runCli(["check", "s.ts"], { cwd }),
      1,
      /^s.ts: the scene failed: it is confined/,
    );
    assertEquals(namesIn(cwd), ["s.ts"]);
    assertEquals((await runCli(["check", "s.ts", "--trust-plugins"], { cwd })).code, 0);
  });

  const FAULTS = [
    [
      'export default { objects: ["box", { type: "sphere", raduis: 1 }] };',
      /^s.ts: objects\[1\].raduis: sphere has no "raduis"\n.*"radius"/,
    ],
    [
      'export default { objects: [{ type: "sphere", center: [0, 0 / 0, 0] }] };',
      /^s.ts: objects\[0\].center\[1\]: .*NaN/,
    ],
    [
      'export default () => ({ objects: [{ type: "sphere", radius: Math.random }] });',
      /^s.ts: objects\[0\].radius: /,
    ],
    ["export default { objects: [undefined] };", /^s.ts: objects\[0\]: /],
    [
      'const o = { type: "group", children: [] }; o.children.push(o); export default { objects: [o] };',
      /levels of nesting/,
    ],
    ["export const objects = [];", /^s.ts: its default export is nothing/],
    ["export default () => { objects: [] };", /returns nothing.*\n.*parentheses/],
    [
      "export default () => {\n  throw new Error('no');\n};",
      /^s.ts: the scene failed: no\n.*s.ts:2:9/,
    ],
    ["export default { objects: [ };", /^s.ts: the scene failed: .*s.ts:1:29/s],
    ['import "./gone.ts";', /^s.ts: the scene failed: .*gone.ts/],
  ] as const;
  for (const [text, message] of FAULTS) {
    it(`names the fault in: ${text}`, async () =>
      assertMatch(await refusalOf(text, {}, "s.ts"), message));
  }
});

describe("the type Manifest", () => {
  const RIGHT = `import type { Manifest, Moment } from "raydock";
    import type {} from "./gem.types.ts";
    const row = [1, 2].map((x): Manifest.Object => ({ type: "sphere", center: [x, 0, 0] }));
    export default ({ time }: Moment): Manifest => ({
      plugins: ["./gem.ts", "shapes/box"],
      camera: { from: [0, 1, 5 + time], fov: 30 },
      integrator: { type: "path", maxDepth: 4 },
      accelerator: "bvh",
      background: "skyblue",
      image: { width: 80, tone: "filmic" },
      writers: { jpg: { quality: 80 } },
      materials: { tiles: { type: "diffuse", color: { type: "checker", even: "#f00" } } },
      lights: [{ type: "point", position: [1, 2, 3] }],
      objects: [...row, "box", {
        type: "group",
        name: "jewels",
        transform: [{ rotate: [90, 0, 0] }, { scale: 2 }],
        children: [{ type: "gem", radius: 2, material: "tiles", medium: "homogeneous" }],
      }],
    });\n`;
  const WRONG = [
    '{ objects: [{ type: "sphere", raduis: 1 }] }',
    '{ objects: [{ type: "gem", raduis: 1 }] }',
    '{ objects: [{ type: "gem", radius: "1" }] }',
    '{ objects: [{ type: "spere" }] }',
    '{ objects: [{ type: "sphere", center: [1, 2] }] }',
    '{ objects: [{ type: "box", radius: 1 }] }',
    '{ objects: [{ type: "group", children: [{ type: "torus", material: { type: "glass", oir: 1 } }] }] }',
    '{ objects: ["triangle"] }',
    '{ lights: [{ type: "point" }] }',
    "{ camera: { fvo: 30 } }",
    '{ background: "skyblu" }',
    '{ image: { tone: "warm" } }',
    "{ object: [] }",
  ];

  it("takes a right scene with a stranger's plugin, and refuses each mistake", async () => {
    const cwd = join(folderWith(), "gem");
    await scaffold("shape", cwd);
    Deno.writeTextFileSync(
      join(cwd, "gem.types.ts"),
      (await runCli(["plugin", "types", "gem.ts"], { cwd })).stdout,
    );
    const mistakes = WRONG.map((text) => `// @ts-expect-error\n(${text} satisfies Manifest);\n`);
    Deno.writeTextFileSync(join(cwd, "s.ts"), RIGHT + mistakes.join(""));
    const checked = asText(
      await new Deno.Command(Deno.execPath(), { args: ["check", "s.ts"], cwd }).output(),
    );
    assertEquals(checked.code, 0, checked.stderr);
    assertEquals((await loadScene(join(cwd, "s.ts"))).primitives, 4);
  });
});
