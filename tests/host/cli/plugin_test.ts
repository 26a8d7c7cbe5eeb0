import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import { scaffold } from "../../../host/cli/plugin/scaffold.ts";
import { KINDS } from "../../../host/registry/built_in.ts";
import { checkPlugin } from "../../../testing.ts";
import { folderWith, runCli } from "../../_support/cli.ts";
import { renderPixels } from "../../_support/scene.ts";
import { wall } from "../registry/_plugins.ts";

const run = (call: string, cwd?: string) => runCli(call.split(" "), { cwd });

describe("plugin new", () => {
  for (const kind of KINDS.filter((kind) => kind !== "reader" && kind !== "writer")) {
    it(`writes a ${kind} that conforms, and a scene that uses it`, async () => {
      const { plugin, scene } = await scaffold(kind, join(folderWith(), "new-one"));
      assertEquals(await checkPlugin((await import(plugin)).default), []);
      assertMatch(Deno.readTextFileSync(scene), new RegExp(`(type|${kind}): new-one`));
      const { pixels } = await renderPixels(scene, { width: 16, height: 10, samples: 1 });
      assert(new Set(pixels).size > 50);
    });
  }

  it("leads on to plugin test, and keeps a folder that is in use", async () => {
    const cwd = folderWith();
    assertStringIncludes((await run("plugin new shape gem", cwd)).stderr, "plugin test gem/gem.ts");
    const { code, stdout } = await run("plugin test gem.ts", join(cwd, "gem"));
    assertEquals(code, 0);
    assertMatch(
      stdout,
      /^ok +the defaults: [\d,]+ ray tests a second\n.*\nThe shape "gem" conforms/,
    );
    const again = await run("plugin new light gem", cwd);
    assertEquals(again.code, 1);
    assertStringIncludes(again.stderr, "gem: cannot make this folder: it exists");
  });
});

describe("plugin test", () => {
  it("prints the rule and a ray that breaks it, and exits with 1", async () => {
    const cwd = folderWith({ "wall.js": wall().replace("(0, 0, 1)", "(0, 0, 2)") });
    const { code, stdout } = await run("plugin test wall.js", cwd);
    assertEquals(code, 1);
    assertMatch(stdout, /^FAIL.*\n +Rule: `normal` has unit length.*\n +But: +The ray from \(/);
  });

  it("names the call in which a plugin hangs, and still tests the rest of a list", async () => {
    const list = `import make from "./wall.js";
      export default async (core) => {
        const wall = typeof make === "function" ? await make(core) : make;
        const spin = (...args) => ({ ...wall.create(...args), surface() { for (;;); } });
        const stall = () => new Promise(() => {});
        return [{ ...wall, name: "spin", create: spin }, { ...wall, name: "stall", load: stall }, wall];
      };`;
    const cwd = folderWith({ "wall.js": wall(), "list.js": list });
    const { code, stdout } = await run("plugin test list.js --time 2 --json", cwd);
    const verdicts = JSON.parse(stdout),
      [spin, stall] = verdicts.map(({ trials }) => trials[0].findings[0]);
    assertEquals([code, ...verdicts.map(({ conforms }) => conforms)], [1, false, false, true]);
    assertMatch(spin.example, /^`surface` has not returned after 2 s, for the ray from \(/);
    assertEquals(stall.example, "`load` has not returned after 2 s");
  });

  it("ends if the module hangs as it is imported", async () => {
    const cwd = folderWith({ "spin.js": "for (;;);" });
    const { code, stderr } = await run("plugin test spin.js --time 0.5", cwd);
    assertEquals(code, 1);
    assertStringIncludes(stderr, "the plugin spin.js hangs as it loads");
  });

  it("takes parameters, and prints JSON", async () => {
    const { stdout } = await run('plugin test textures/checker --json --parameters {"size":3}');
    const trials = [{ parameters: { size: 3 }, findings: [] }];
    assertEquals(JSON.parse(stdout), { kind: "texture", name: "checker", conforms: true, trials });
  });
});

describe("plugin list and show", () => {
  it("list built-ins and third parties", async () => {
    const cwd = folderWith({ "wall.js": wall() });
    const { stdout } = await run("plugin list --plugin wall.js", cwd);
    for (const line of [/^shapes\/wall +A wall.$/m, /^writers\/png +\w/m]) {
      assertMatch(stdout, line);
    }
  });

  it("show each parameter with its type and default", async () => {
    const { stdout } = await run("plugin show shapes/sphere");
    assertStringIncludes(stdout, "  radius: a number above 0; by default 1\n      The radius.\n");
  });
});

describe("a wrong call of plugin", () => {
  const CALLS = [
    ["plugin", 2, "raydock plugin new KIND NAME"],
    ["plugin new shap x", 2, 'Did you mean "shape"?'],
    ["plugin new shape Big_One", 2, 'unlike "Big_One"'],
    ["plugin test shapes/box --parameters 3", 2, "must be a JSON object"],
    ["plugin show shapes/spere", 1, 'Did you mean "sphere"?'],
  ] as const;
  for (const [call, status, words] of CALLS) {
    it(call, async () => {
      const { code, stderr } = await run(call, folderWith());
      assertStringIncludes(stderr, words);
      assertEquals(code, status);
    });
  }
});
