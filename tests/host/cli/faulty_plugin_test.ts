import { assertEquals } from "@std/assert";
import { join } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import { folderWith, runCli } from "../../_support/cli.ts";
import { assertFailure } from "../_host.ts";
import { wall } from "../registry/_plugins.ts";

const SCENE = `plugins: [./wall.js]
image: { width: 70, height: 70, samples: 100000 }
camera: { from: [0, 0, 5], at: [0, 0, 0] }
objects:
  - sphere
  - { type: group, transform: { scale: 2 }, children: [sphere, { type: wall }] }
`;
const THROW = 'throw new Error("oops");';
const inWall = (cause: string) =>
  RegExp(
    `^s.yaml:6:64: the shape plugin "wall" failed on objects\\[1\\].children\\[1\\]: ${cause}`,
  );
const hitting = (code: string) => wall().replace("const t =", `${code} const t =`);

const FAULTS: Record<string, [source: string, message: RegExp]> = {
  "throws at import": [
    THROW + wall(),
    /^s.yaml:1:11: the plugin .\/wall.js cannot be loaded: oops/,
  ],
  "rejects in load": [wall(`async load() { ${THROW} },`), inWall("oops")],
  "throws in create": [wall(`create() { ${THROW} },`), inWall("oops\n {2}Thrown from .*wall.js")],
  "creates nothing": [wall("create() {},"), inWall('its shape has no "count"')],
  "throws for some rays": [hitting(`if (ray.direction.y < -0.1) ${THROW}`), inWall("oops")],
  "throws what is no error": [hitting("throw null;"), inWall("null")],
  "recurses without end": [hitting("(function f() { f(); })();"), inWall("Maximum call stack")],
  "calls exit": [hitting("Deno.exit(0);"), inWall("it tried to end the program")],
  "loads what no thread can be sent": [wall("load: () => ({ f() {} }),"), inWall(".*plain data")],
  "never finishes loading": [
    wall("load: () => new Promise(() => setTimeout(() => { throw 7; })),"),
    /a plugin failed in the background: 7/,
  ],
};

describe("a faulty plugin is named with its object, and the earlier picture stays", () => {
  for (const [fault, [source, message]] of Object.entries(FAULTS)) {
    it(`if it ${fault}`, async () => {
      const cwd = folderWith({ "s.yaml": SCENE, "wall.js": source, "s.png": "earlier" });
      assertFailure(await runCli(["s.yaml", "--threads", "2"], { cwd }), 1, message);
      assertEquals(Deno.readTextFileSync(join(cwd, "s.png")), "earlier");
    });
  }

  it("if a flag names it, which is no wrong call", async () => {
    const cwd = folderWith({
      "s.yaml": "objects: [sphere]",
      "a.js": `export default { api: 1, kind: "accelerator", name: "a", parameters: {},
        create: () => ({ build() { ${THROW} }, attach() {} }) };`,
    });
    const run = await runCli(["s.yaml", "--plugin", "./a.js", "--accelerator", "a"], { cwd });
    assertFailure(run, 1, /the accelerator plugin "a" failed: oops/);
  });
});
