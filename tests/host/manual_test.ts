/** docs/scenes.md says what the code does. */
import { assertEquals, assertStringIncludes } from "@std/assert";
import { join, toFileUrl } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import { COMMANDS } from "../../host/cli/commands.ts";
import { IMAGE, LAYOUT } from "../../host/manifest/layout.ts";
import { folderWith, ROOT } from "../_support/cli.ts";
import { load, namesIn } from "./_host.ts";

const PAGE = Deno.readTextFileSync(join(ROOT, "docs/scenes.md"));
const blocks = (language: string) =>
  PAGE.split(`\`\`\`${language}\n`).slice(1).map((text) => text.split("```")[0]);

describe("the page on scenes", () => {
  it("names every key", () => {
    const keys = [LAYOUT, IMAGE].flatMap((map) => Object.keys(Reflect.get(map, "entries")));
    for (const key of keys) assertStringIncludes(PAGE, `\`${key}\``);
  });

  it("leads to a page with every command and flag of a render", () => {
    const page = Deno.readTextFileSync(join(ROOT, "docs/command-line.md"));
    assertStringIncludes(PAGE, "](command-line.md)");
    for (const { usage } of Object.values(COMMANDS)) assertStringIncludes(page, `raydock ${usage}`);
    for (const flag of COMMANDS.render.flags.slice(1)) assertStringIncludes(page, `--${flag}`);
  });

  it("has a module that makes a hundred spheres", async () => {
    assertEquals((await load(blocks("ts")[0], {}, "grid.ts")).primitives, 100);
  });

  it("has a program that renders its manifest, with no import map", async () => {
    const program = blocks("ts").at(-1)!.replace("./mod.ts", toFileUrl(join(ROOT, "mod.ts")).href);
    const cwd = folderWith({ "scene.yaml": blocks("yaml")[0], "main.ts": program });
    const args = ["run", "-A", "--no-config", "main.ts"];
    const { code, stderr } = await new Deno.Command(Deno.execPath(), { args, cwd }).output();
    assertEquals(code, 0, new TextDecoder().decode(stderr));
    assertEquals(namesIn(cwd), ["main.ts", "scene.png", "scene.yaml"]);
  });
});
