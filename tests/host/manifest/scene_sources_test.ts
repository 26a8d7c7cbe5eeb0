/** What a module imports and a manifest includes is part of the scene, wherever that matters. */
import { assertEquals, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import { folderWith, runCli } from "../../_support/cli.ts";
import { startRedis } from "../../_support/redis.ts";
import { REDIS, startWorker } from "../farm/_farm.ts";
import { Client, startPreview } from "../preview/_preview.ts";

const view = (z: number) =>
  `image: { width: 16, height: 12, samples: 2 }
camera: { from: [0, 0, ${z}], at: [0, 0, 0] }
background: blue`;
const glow = (color: string) => `export const emission: string = "${color}";`;
const FILES = {
  "s.ts": `import { emission } from "./parts/glow.ts";
    const material = { type: "diffuse", color: 0, emission };
    export default { include: ["parts/view.yaml"], objects: [{ type: "sphere", radius: 1 + Math.random() / 9, material }] };`,
  "parts/glow.ts": glow("red"),
  "parts/view.yaml": view(5),
};

describe("a module's imports and included files", () => {
  it("are watched by the preview, even after a fault in them", async () => {
    await using preview = await startPreview(FILES);
    using client = new Client(preview.url);
    await client.shows(255, 0, 0);
    preview.save("parts/glow.ts", "export const = ;");
    await client.fails("glow.ts");
    preview.save("parts/glow.ts", glow("lime"));
    await client.shows(0, 255, 0);
    preview.save("parts/view.yaml", view(5).replace("at: [0, 0, 0]", "at: [0, 0, 9]"));
    await client.shows(0, 0, 255);
  });

  it("must be unchanged for a render to resume", async () => {
    const cwd = folderWith(FILES),
      run = (...flags) => runCli(["s.ts", "--threads=1", "--time=0.5", ...flags], { cwd });
    assertEquals((await run()).code, 0);
    for (const name of ["parts/glow.ts", "parts/view.yaml"]) {
      Deno.writeTextFileSync(join(cwd, name), `${FILES[name]}\n`);
      assertStringIncludes((await run("--resume")).stderr, `${name} has changed`);
      Deno.writeTextFileSync(join(cwd, name), FILES[name]);
    }
  });

  it("reach a farm, which renders the same bytes", REDIS, async () => {
    await using redis = await startRedis();
    await using _worker = await startWorker(redis.url);
    const cwd = folderWith(FILES), pictures = [];
    for (const flag of ["--threads=1", `--farm=${redis.url}`]) {
      const { code, stderr } = await runCli(["s.ts", flag], { cwd });
      assertEquals(code, 0, stderr);
      pictures.push(Deno.readFileSync(join(cwd, "s.png")));
    }
    assertEquals(pictures[1], pictures[0]);
  });
});
