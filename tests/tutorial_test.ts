import { assert, assertAlmostEquals, assertEquals, assertMatch } from "@std/assert";
import { join } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import { schema } from "../core/mod.ts";
import { loadScene } from "../mod.ts";
import { checkPlugin } from "../testing.ts";
import { folderWith, ROOT } from "./_support/cli.ts";

const page = Deno.readTextFileSync(join(ROOT, "docs/writing-plugins.md"));
const blocks = (language: string) =>
  [...page.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map(([, code]) => code);

const [ownTest, rim] = blocks("js");
const cwd = folderWith({
  "capsule.ts": blocks("ts").join("\n"),
  "scene.yaml": blocks("yaml")[0],
  "capsule_test.ts": ownTest,
  "rim.js": rim,
});

describe("the code of docs/writing-plugins.md", () => {
  it("conforms", async () => {
    for (const file of ["capsule.ts", "rim.js"]) {
      assertEquals(await checkPlugin((await import(join(cwd, file))).default), []);
    }
  });

  it("lists every schema helper and every module of the kit", () => {
    const modules = [...Deno.readDirSync(join(ROOT, "kit"))].filter(({ isFile }) => isFile);
    for (const name of [...Object.keys(schema), ...modules.map(({ name }) => name.slice(0, -3))]) {
      assertMatch(page, new RegExp(`\`(schema\\.)?${name}[\`(]`));
    }
  });

  it("draws a capsule, and one with a bite out of it", async () => {
    const scene = await loadScene(join(cwd, "scene.yaml"), { width: 16, height: 12 });
    assertAlmostEquals(scene.cast([0, 5, 0], [0, -1, 0])!.t, 4, 1e-12);
    assertAlmostEquals(scene.cast([0.3, 0.2, 5], [0, 0, -1])!.t, 4.6, 1e-12);
    assertAlmostEquals(scene.cast([0, 0.8, 5], [0, 0, -1])!.t, 4.6, 1e-12);
    assertAlmostEquals(scene.cast([1.5, 0.2, 5], [0, 0, -1])!.t, 4.9, 1e-12);
    assert((await scene.render({ threads: 1 })).rays.eyeHits > 0);
  });

  it("has the right types, and passes its own test", async () => {
    const args = ["test", "-A", "--config", join(ROOT, "deno.json"), "capsule_test.ts"];
    const { success, stderr } = await new Deno.Command(Deno.execPath(), { args, cwd }).output();
    assert(success, new TextDecoder().decode(stderr));
  });
});
