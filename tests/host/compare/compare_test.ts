import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import { pathToFileURL } from "node:url";
import { withPage } from "../../_support/browser.ts";
import { folderWith, runCli } from "../../_support/cli.ts";
import { needs } from "../../_support/needs.ts";

/** Mirror balls in a square of the given side, over a plane. */
function scene(side, more = {}) {
  const balls = Array.from({ length: side * side }, (_, i) => ({
    type: "sphere",
    center: [(i % side + 0.5) / side - 0.5, 0.1, (Math.floor(i / side) + 0.5) / side - 0.5],
    radius: 0.4 / side,
    material: "shiny",
  }));
  return JSON.stringify({
    camera: { type: "pinhole", from: [0, 1, 1], at: [0, 0, 0] },
    image: { width: 40, height: 30, samples: 1 },
    lights: [{ type: "point", position: [1, 3, 1] }],
    materials: { shiny: { type: "phong", reflection: 0.5 } },
    objects: [{ type: "plane", point: [0, 0, 0], normal: [0, 1, 0] }, ...balls],
    ...more,
  });
}

/** A third-party accelerator: brute force, but for the tests where `skip` is true. */
function plugin(name, skip = "false", build = "({ table: new Int32Array(25) })") {
  return `export default {
    api: 1, kind: "accelerator", name: ${JSON.stringify(name)}, description: "", parameters: {},
    create: () => ({
      build: () => ${build},
      attach: (_, primitives) => ({
        intersect(ray, hit) {
          hit.id = -1;
          for (let id = 0; id < primitives.count; id++) if (!(${skip})) primitives.intersect(id, ray, hit);
          return hit.id >= 0;
        },
        occluded(ray) {
          for (let id = 0; id < primitives.count; id++) if (primitives.occludes(id, ray)) return true;
          return false;
        },
      }),
    }),
  };`;
}

function compare(files, ...args) {
  return runCli(["compare", "scene.json", "--rounds", "1", ...args], { cwd: folderWith(files) });
}

describe("compare", () => {
  it("replays a render's own rays through every accelerator, a listed one included", async () => {
    const files = { "scene.json": scene(3, { plugins: ["./mine.js"] }), "mine.js": plugin("mine") };
    const { code, stdout, stderr } = await compare(files, "--json");
    assertEquals(code, 0, stderr);
    const { rays, results } = JSON.parse(stdout);
    const render = await runCli(["scene.json", "--json", "--threads", "1"], {
      cwd: folderWith(files),
    });
    const { eye, shadow, reflect } = JSON.parse(render.stdout).rays;
    assertEquals(rays, { eye, shadow, secondary: reflect });

    const names = results.map(({ accelerator }) => accelerator);
    assertEquals(names, ["bsp", "bvh", "bvh2", "grid", "none", "octree", "mine"]);
    for (const result of results) {
      assertEquals([result.mismatches, result.raysChecked], [0, eye + shadow + reflect]);
      assertEquals(Object.keys(result.byKind), ["eye", "shadow", "secondary"]);
      assert(result.raysPerSecond > 0 && result.buildSeconds >= 0);
    }
    const [bvh2, none, mine] = ["bvh2", "none", "mine"].map((name) => results[names.indexOf(name)]);
    assertEquals([none.bytes, mine.bytes, none.nodeVisitsPerRay, bvh2.wasm], [0, 100, 0, false]);
    assert(none.primitiveTestsPerRay > 9 && none.primitiveTestsPerRay <= 10);
    assertEquals([mine.structure, mine.scene, bvh2.structure.references], [null, "scene.json", 9]);
    assertEquals(bvh2.structure.nodes, 2 * bvh2.structure.leaves - 1);
    assert(bvh2.nodeVisitsPerRay >= 1 && bvh2.primitiveTestsPerRay < 3);
  });

  it("prints a row for each setting of one accelerator", async () => {
    const list = "bvh2:leafSize=1, bvh2:split=median:leafSize=64";
    const { stdout } = await compare({ "scene.json": scene(3) }, "--accelerators", list);
    assertMatch(stdout, /^bvh2:leafSize=1 +JS .* 0 of [\d,]+$/m);
    assertMatch(stdout, /^bvh2:split=median:leafSize=64 +JS .* 1\.00 /m);
  });

  it("sweeps a parameter over several scenes, with means, and writes CSV that stays text", async () => {
    const odd = '=1+1,"a".json', cwd = folderWith({ "a.json": scene(2), [odd]: scene(4) });
    const flags = [
      "--sweep",
      "grid:levels=1:density=1,16",
      "--rounds=1",
      "--json",
      "--report=r.csv",
    ];
    const { stdout, stderr } = await runCli(["compare", "a.json", odd, ...flags], { cwd });
    assert(stdout, stderr);
    const { results, means } = JSON.parse(stdout);
    assertEquals(
      results.map(({ scene, parameters, sweep }) => [scene, parameters.density, sweep.curve]),
      ["a.json", odd].flatMap((scene) =>
        [1, 16].map((density) => [scene, density, "grid:levels=1"])
      ),
    );
    const mean = Math.sqrt(results[1].nodeVisitsPerRay * results[3].nodeVisitsPerRay);
    assert(Math.abs(means[1].nodeVisitsPerRay / mean - 1) < 1e-12);

    const [heading, ...rows] = Deno.readTextFileSync(join(cwd, "r.csv")).trimEnd().split("\r\n")
      .map((line) => line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/));
    const column = (name) => rows.map((row) => row[heading.indexOf(name)]);
    assertEquals(column("scene"), ["a.json", "a.json", ...Array(2).fill(`"'=1+1,""a"".json"`)]);
    assertEquals(
      column("structure.nodes").map(Number),
      results.map(({ structure }) => structure.nodes),
    );
    assertEquals(column("environment.deno")[0], Deno.version.deno);
  });

  it("scales over growing parts of a scene, inside a group too", async () => {
    const { objects: [, ...children] } = JSON.parse(scene(12));
    const files = { "scene.json": scene(1, { objects: [{ type: "group", children }] }) };
    const flags = ["--scaling", "--accelerators", "none", "--json", "--size", "16x12"];
    const { scaling } = JSON.parse((await compare(files, ...flags)).stdout);
    assertEquals(scaling.length, 3);
    scaling.forEach(({ primitives, primitiveTestsPerRay, mismatches }, index) => {
      assert(Math.abs(primitives - 9 * 4 ** index) <= 1 && mismatches === 0, String(primitives));
      assert(primitiveTestsPerRay > primitives / 2 && primitiveTestsPerRay <= primitives);
    });
  });

  it("refuses a report of an unknown kind, or in place of a file of the scene", async () => {
    const objects = [{ type: "particles", file: "points.csv", radius: 1 }];
    const files = { "scene.json": scene(1, { objects }), "points.csv": "x,y,z\n0,0,0\n" };
    const unknown = await compare(files, "--report", "r.txt");
    assertEquals(unknown.code, 2);
    assertStringIncludes(unknown.stderr, ".html or .csv");
    assertStringIncludes((await compare(files, "--report", "points.csv")).stderr, "would replace");
  });

  it("exits 1 for a faulty accelerator, with a ray that `probe` confirms", async () => {
    const files = { "scene.json": scene(3), "bad.js": plugin("bad", "id === 5") };
    const { code, stderr } = await compare(files, "--plugin", "./bad.js", "--accelerators", "bad");
    assertEquals(code, 1);
    const [, from, along, t] =
      /^bad disagrees .* from \((.*?)\) along \((.*?)\).* should hit primitive 5 at t = (\S+),/m
        .exec(stderr)!;
    const input = `${from} ${along}`.replaceAll(",", "");
    const { stdout } = await runCli(["probe", "scene.json"], { cwd: folderWith(files), input });
    assertEquals([JSON.parse(stdout).object, JSON.parse(stdout).t], [5, Number(t)]);
  });

  it("finds a rare fault outside the sample, by the accelerators' dispute", async () => {
    // Loses the plane for the one ray through the middle of the picture, among 120,000.
    const rare = `import base from "${new URL(
      "../../../plugins/accelerators/bvh2/mod.ts",
      import.meta.url,
    )}";
      export default { ...base, name: "rare", create(params) {
        const { build, attach } = base.create(params);
        return { build, attach(built, primitives) {
          const search = attach(built, primitives);
          return {
            occluded: (ray) => search.occluded(ray),
            intersect(ray, hit) {
              const { x, y, z } = ray.direction;
              return search.intersect(ray, hit) && !(Math.abs(x) + Math.abs(y - z) < 1e-9);
            },
          };
        } };
      } };`;
    const files = { "scene.json": scene(50, { plugins: ["./rare.js"] }), "rare.js": rare };
    const flags = ["--size", "201x201", "--accelerators", "rare,grid,none", "--json"];
    const { code, stdout } = await compare(files, ...flags);
    const [faulty, grid, none] = JSON.parse(stdout).results;
    assertEquals([code, faulty.mismatches, grid.mismatches, none.mismatches], [1, 1, 0, 0]);
    assertStringIncludes(faulty.example, "In pixel 100,100");
    assert(grid.raysChecked < grid.raysTimed / 10 && none.raysTimed < grid.raysTimed / 10);
  });

  it("confines a third-party accelerator, and names it when it throws", async () => {
    const writer = plugin("writer", "false", 'Deno.writeTextFileSync("note.txt", "")');
    const files = { "scene.json": scene(1, { plugins: ["./writer.js"] }), "writer.js": writer };
    const { code, stderr } = await compare(files, "--accelerators", "writer");
    assertEquals(code, 1);
    assertMatch(stderr, /accelerator plugin "writer" failed: it is confined/);
  });

  it("explains a wrong name or setting", async () => {
    const files = { "scene.json": scene(1) };
    const misspelt = await compare(files, "--accelerators", "grid,octre");
    assertMatch(misspelt.stderr, /^--accelerators: .*"octre"\n.*"octree"/);
    assertMatch((await compare(files, "--accelerators", "bsp:maxDepth=65")).stderr, /0 to 64/);
    assertEquals((await compare(files, "--accelerators", ",")).code, 2);
    assertMatch((await compare(files, "--sweep", "grid:density=4")).stderr, /must be like/);
    assertMatch((await compare(files, "--sweep", "grid:densty=1,2")).stderr, /^--sweep: .*densty/);
  });

  it("writes a report that stands alone and shows names as text", needs("chromium"), async () => {
    const name = `<img src="x"><b>&amp;'`, file = "<i>é & co.json";
    const cwd = folderWith({ [file]: scene(3), "odd.js": plugin(name, "id === 5") });
    const flags = [
      "--plugin",
      "./odd.js",
      "--accelerators",
      `grid,${name}`,
      "--report",
      "r.html",
      "--scaling",
    ];
    await runCli(["compare", file, "--rounds", "2", ...flags], { cwd });
    const url = pathToFileURL(join(cwd, "r.html")).href;
    await withPage(url, async (page, { errors, requests }) => {
      assertEquals(await page.locator("h1").innerText(), `Accelerators on ${file}`);
      assertEquals(await page.locator("tbody").first().locator("th").allInnerTexts(), [
        "grid",
        name,
      ]);
      assertStringIncludes(await page.locator(".fault").innerText(), `${name} disagrees`);
      assertEquals(await page.locator(".chart .bar").count(), 2 * 8);
      const sizes = await page.locator(".maps img").evaluateAll((images) =>
        images.map((image) => [image.naturalWidth, image.naturalHeight])
      );
      assertEquals(sizes, [[40, 30], [40, 30]]);
      // Only `grid` shows its nodes.
      assertEquals(await page.locator(".histogram").count(), 2);
      assertEquals(
        await page.locator(".boxes .over").first().evaluate((image) => image.naturalWidth),
        640,
      );
      assertEquals(await page.locator(".curves svg").count(), 5);
      const method = await page.locator("dl").innerText();
      for (const text of [`raydock compare '${file}' --rounds 2`, Deno.version.v8, '"density":4']) {
        assertStringIncludes(method, text);
      }
      assertEquals(await page.evaluate("document.documentElement.scrollWidth"), 400);
      assertEquals([errors, requests.filter((asked) => !asked.startsWith("data:"))], [[], [url]]);
    }, { viewport: { width: 400, height: 800 } });
  });
});
