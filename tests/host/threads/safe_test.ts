import { assertEquals, assertThrows } from "@std/assert";
import { join, toFileUrl } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import { InputError } from "../../../core/mod.ts";
import { COMMANDS } from "../../../host/cli/commands.ts";
import { checkFiles } from "../../../host/engine/replies.ts";
import { inputsOf } from "../../../host/registry/inputs.ts";
import { safeIn } from "../../../host/threads/safe_folder.ts";
import { folderWith, runCli } from "../../_support/cli.ts";
import { assertFailure } from "../_host.ts";
import { serve, wall } from "../registry/_plugins.ts";

const TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
const SCENE = "plugins: [./wall.js]\nimage: { width: 8, height: 8 }\n" +
  "objects: [{ type: wall }, { type: mesh, file: parts/a.obj }]";

/** A scene in the folder `in`, beside files that it has no business with. */
function sceneIn(files: Record<string, string> = {}) {
  const scene = { "in/s.yaml": SCENE, "in/wall.js": wall(), "in/parts/a.obj": TRIANGLE };
  return folderWith({ "in.obj": TRIANGLE, "secret.json": "{}", ...scene, ...files });
}

describe("--safe", () => {
  it("goes with every command", () => {
    assertEquals(Object.values(COMMANDS).filter(({ flags }) => !flags.includes("safe")), []);
  });

  it("renders a scene that keeps to its folder, and refuses its plugin all else", async () => {
    await using server = serve({});
    const attempts = [
      'Deno.readTextFile("secret.json")',
      'Deno.readDir(".").next()',
      'Deno.readTextFile("in/parts/up/../secret.json")',
      'import("../" + "secret.json", { with: { type: "json" } })',
      `import("${server.url}/" + "a.js")`,
      'import("npm:" + "js-yaml@5.6.0")',
      'import(" NPM:" + "js-yaml@5.6.0")',
      'process.getBuiltinModule("node:module").registerHooks({})',
    ].map((code) => `try { await ${code}; console.log(${JSON.stringify(code)}); } catch {}\n`);
    const cwd = sceneIn({ "in/wall.js": attempts.join("") + wall() });
    Deno.symlinkSync("..", join(cwd, "in/parts/up"));
    const { stderr } = await runCli(["in/s.yaml", "--safe", "-o", "s.gif"], { cwd });
    assertEquals([stderr.replace(/, in .*/, ""), server.requests], ["Wrote s.gif: 8 × 8\n", []]);
  });

  const REFUSALS = [
    ["check", "in/s.yaml", SCENE.replace("parts/a", "../in"), /in.obj: cannot read: it is outside/],
    ["probe", "in/s.yaml", SCENE.replace("./wall.js", "npm:js-yaml@5.6.0"), /s.yaml:1:11: --safe/],
    ["compare", "in/wall.js", `import "npm:js-yaml@5.6.0"; ${wall()}`, /allows no URL or npm/],
  ] as const;
  for (const [command, file, content, message] of REFUSALS) {
    it(`${command}: ${message.source}`, async () => {
      const cwd = sceneIn({ [file]: content });
      assertFailure(await runCli([command, "in/s.yaml", "--safe"], { cwd }), 1, message);
    });
  }

  it("holds a plugin under test to its own folder", async () => {
    const cwd = sceneIn({ "in/wall.js": `Deno.readFileSync("secret.json"); ${wall()}` });
    const run = await runCli(["plugin", "test", "in/wall.js", "--safe"], { cwd });
    assertFailure(run, 1, /confined \(Requires read access[^]*without --safe/);
  });

  it("refuses a link that leads out, directly, through another, or to nothing yet", () => {
    for (const target of ["../../secret.json", "../..", "up/..", "../../missing"]) {
      const folder = join(sceneIn(), "in");
      Deno.symlinkSync("..", join(folder, "parts/up"));
      Deno.symlinkSync(target, join(folder, "parts/out"));
      assertThrows(() => safeIn(folder), InputError, "leads out");
    }
  });

  it("sends a farm no file from outside, even if a plugin names it in an import", async () => {
    const root = sceneIn({
      "in/wall.js": 'if (false) await import("../secret.js");',
      "secret.js": "",
    });
    const modules = [toFileUrl(join(root, "in/wall.js")).href];
    assertEquals((await inputsOf({}, modules)).digests.size, 2);
    const { digests } = await inputsOf({}, modules, safeIn(join(root, "in")));
    assertEquals([...digests.keys()], [join(root, "in/wall.js")]);
  });

  it("does not believe a thread that says it has read outside", () => {
    const root = sceneIn(), confinement = safeIn(join(root, "in"));
    checkFiles({ [`${root}/in/s.yaml`]: "0" }, confinement);
    for (const path of ["in.obj", "in/../secret.json"]) {
      assertThrows(() => checkFiles({ [`${root}/${path}`]: "0" }, confinement), InputError);
    }
  });
});
