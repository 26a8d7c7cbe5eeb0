/** Follows docs/tutorial.md as a reader would, at a small size. */
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { it } from "@std/testing/bdd";
import { loadScene } from "../mod.ts";
import { folderWith, ROOT, runCli } from "./_support/cli.ts";

const page = Deno.readTextFileSync(join(ROOT, "docs/tutorial.md"));
const blocks = [...page.matchAll(/^```(\w+)\n(.*?)^```/gms)].map(([, language, text]) => ({
  language,
  text,
}));

it("each step of the tutorial works, and warns only where the page says so", async () => {
  const cwd = folderWith();
  for (const [index, { language, text }] of blocks.entries()) {
    if (language === "yaml" || language === "ts") {
      Deno.writeTextFileSync(join(cwd, /^\S+ (\S+)/.exec(text)![1]), text);
    }
    if (language !== "sh") continue;
    const words = text.replace(/ --size \S+/, "").replace("--frames 24", "--frames 2").trim().split(
      " ",
    );
    const small = ["--size", "32x20", "--samples", "2", "--threads", "1"];
    const { code, stderr } = await runCli([...words.slice(1), ...small], { cwd });
    assertEquals(code, 0, stderr);
    const next = blocks[index + 1];
    if (next?.language === "text") assertStringIncludes(stderr, next.text.split("…")[0]);
    else assert(!stderr.includes("warning"), stderr);
  }
  assert(Deno.statSync(join(cwd, "moving.gif")).size > 500);

  // The first bead is at x = 1.55. It has moved on after a moment, and the next gold one comes.
  const heightAt = async (time) =>
    (await loadScene(join(cwd, "moving.ts"), { time })).cast([1.55, 0.5, 0], [0, -1, 0])!.point[1];
  const heights = [await heightAt(0), await heightAt(0.2), await heightAt(2)];
  assertEquals(heights.map((height) => Math.round(100 * height) + 0), [22, 0, 22]);
});
