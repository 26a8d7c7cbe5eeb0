import { assertEquals } from "@std/assert";
import { join } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import { loadScene } from "../../../mod.ts";
import { folderWith, runCli } from "../../_support/cli.ts";
import { needs } from "../../_support/needs.ts";
import { assertFailure, BALL, load, namesIn, runAfter } from "../_host.ts";

describe("the output", () => {
  it("is the same when encoded during the render as when encoded after it", async () => {
    const scene = "image: { width: 70, height: 500, samples: 3 }\nbackground: 0.2\n" +
      "objects: [{ type: sphere, transform: { scale: [1, 7, 1] } }]\n";
    const cwd = folderWith({ "s.yaml": scene }), picture = await (await load(scene)).render();
    await runCli(["s.yaml", "--threads", "2", "-o", "s.png", "-o", "s.exr", "-o", "./s.png"], {
      cwd,
    });
    for (const format of ["png", "exr"]) {
      assertEquals(Deno.readFileSync(`${cwd}/s.${format}`), await picture.encode(format));
    }
  });

  it("is found unwritable before a render that would take days", async () => {
    const cwd = folderWith({ "s.yaml": BALL, "folder.png/a": "" });
    const render = (output: string) =>
      runCli(["s.yaml", "--size", "4000x4000", "--samples", "100000", "-o", output], { cwd });
    assertFailure(await render("no/s.png"), 1, /^no\/s.png: cannot write: its folder does not/);
    assertFailure(await render("folder.png"), 1, /cannot write: it is a folder/);
  });

  it("spares the earlier picture if it does not fit", needs("bash"), async () => {
    const cwd = folderWith({ "s.yaml": BALL, "s.pfm": "earlier" });
    // Past the cap on a file's size a write fails halfway, as on a full disk.
    const full = `trap "" XFSZ; ulimit -f 1000`;
    const call = ["s.yaml", "-o", "s.pfm", "--size", "400x300", "--samples", "1"];
    assertFailure(await runAfter(full, call, cwd), 1, /^s.pfm: cannot write: file too large/);
    assertEquals(Deno.readTextFileSync(join(cwd, "s.pfm")), "earlier");
    assertEquals(namesIn(cwd), ["s.pfm", "s.yaml"]);
  });

  it("is written in every format when the time is up", async () => {
    const cwd = folderWith({
      "s.js": 'export default { objects: ["sphere"], writers: { jpg: { quality: 5 } } };',
    });
    const call = "s.js --size 8x6 --threads 1 --time 0.5 -o a.png -o b.jpg".split(" ");
    assertEquals((await runCli(call, { cwd })).code, 0);
    assertEquals(namesIn(cwd), ["a.png", "a.png.checkpoint", "b.jpg", "s.js"]);
  });

  it("never replaces what a module imports, even by way of a link", async () => {
    const cwd = folderWith({
      "s.js": 'import text from "./a.ppm" with { type: "text" }; export default { objects: [] };',
      "a.ppm": "P3 1 1 255 0 0 0",
    });
    Deno.symlinkSync("a.ppm", join(cwd, "b.ppm"));
    const run = await runCli(["s.js", "-o", "s.png", "-o", "b.ppm"], { cwd });
    assertFailure(run, 1, /^b.ppm: the output would replace/);
  });

  it("never replaces the scene's own texture", async () => {
    const scene = await loadScene({ objects: [] }, { width: 2 });
    const png = await (await scene.render({ threads: 1 })).encode("png");
    const material = "{ type: diffuse, color: { type: image, file: wood.png } }";
    const cwd = folderWith({
      "wood.png": png,
      "wood.yaml": `objects: [{ type: sphere, material: ${material} }]`,
    });
    assertFailure(await runCli(["wood.yaml"], { cwd }), 1, /^wood.png: the output would replace/);
    assertEquals(Deno.readFileSync(join(cwd, "wood.png")), png);
  });
});
