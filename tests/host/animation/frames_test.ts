/** A frame is what a still of its moment would be, however much of it is kept from the last. */
import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { join } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import SceneService from "../../../host/engine/scene_service.ts";
import { Film } from "../../../host/render/film.ts";
import { renderTiles } from "../../../host/render/render_tiles.ts";
import { folderWith, ROOT } from "../../_support/cli.ts";
import { renderPixels } from "../../_support/scene.ts";

/** A wavy sheet of 1,152 triangles, which is enough for a tree of its own. */
function sheet(waves: number) {
  const side = 25, lines: string[] = [];
  for (let i = 0; i < side * side; i++) {
    const x = i % side / 12 - 1, y = Math.floor(i / side) / 12 - 1;
    lines.push(`v ${x} ${y} ${0.2 * Math.sin(waves * x) * y}`);
  }
  for (let i = 1; i < side * (side - 1); i++) {
    if (i % side) lines.push(`f ${i} ${i + 1} ${i + side + 1} ${i + side}`);
  }
  return lines.join("\n");
}

const file = join(folderWith({ "a.obj": sheet(3), "b.obj": sheet(5) }), "s.yaml");
const image = { width: 24, height: 18, samples: 2 };
const camera = { from: [0, 1, 6], at: [0, 0, 0], up: [0, 1, 0] };
const paint = (color: number[], more = {}) => ({ type: "diffuse", color, ...more });

/** Things that stay, move, change, come and go, with cut-outs, glass and faces that coincide. */
function busy(frame: number) {
  const turn = [{ rotate: [10 * frame, 25 * frame, 0] }, { translate: [-1, 0, 1] }];
  const beads = Array.from(
    { length: 1000 },
    (_, i) => ({ type: "sphere", radius: 0.03, center: [i % 40 / 8 - 2.5, i / 400 - 1, -1] }),
  );
  const objects = [
    ...Array(frame).fill({ type: "sphere", radius: 0.3, center: [frame - 2, 1.5, 0] }),
    { type: "mesh", file: "a.obj", transform: turn, material: paint([1, 0, 0], { opacity: 0.6 }) },
    { type: "mesh", file: "b.obj", material: paint([0, frame / 3, 1]) },
    { type: "mesh", file: "b.obj", material: paint([1, 1, 0]) },
    { type: "mesh", file: frame % 2 ? "a.obj" : "b.obj", transform: { translate: [2, 1, 0] } },
    { type: "instance", of: "pair", transform: { translate: [1, frame / 3 - 1, 2] } },
    { type: "box", min: [-2, -2, 1], max: [-1, -1, 2], material: "glass" },
    ...beads,
  ];
  const children = [{ type: "sphere", radius: 0.2 + frame / 9 }, { type: "mesh", file: "a.obj" }];
  return { image, camera, objects, definitions: { pair: { type: "group", children } } };
}

async function frameOf(service: SceneService, manifest: object, overrides: object) {
  const film = new Film((await service.loadFrame({ file, manifest, overrides })).image);
  await renderTiles(film, [(task) => service.render(task)]);
  return film.pixels;
}

async function stillOf(manifest: object, overrides: object) {
  const service = new SceneService();
  const film = new Film((await service.load({ file, manifest, overrides })).image);
  await renderTiles(film, [(task) => service.render(task)]);
  return film.pixels;
}

describe("a frame", () => {
  for (const [accelerator, integrator] of [["bvh", "path"], ["grid", "whitted"]]) {
    it(`has the bits of a still, with ${accelerator} and ${integrator}`, async () => {
      const service = new SceneService();
      for (let frame = 0; frame < 3; frame++) {
        const overrides = { accelerator, integrator, frame };
        assertEquals(
          await frameOf(service, busy(frame), overrides),
          await stillOf(busy(frame), overrides),
        );
      }
    });
  }

  it("reads no file and builds no large tree again, even for a mesh that moves", async () => {
    const counts: number[] = Object.assign(globalThis, { counts: [] }).counts;
    const folder = folderWith({
      "counting.js": `import bvh from "${join(ROOT, "plugins/accelerators/bvh2/mod.ts")}";
        export default { ...bvh, name: "counting", create(params) {
          const inner = bvh.create(params);
          const build = (primitives) => (counts.push(primitives.count), inner.build(primitives));
          return { build, attach: (...all) => inner.attach(...all) };
        } };`,
    });
    const service = new SceneService(), reads: string[] = [], built: number[] = [];
    for (let frame = 0; frame < 4; frame++) {
      const objects = [
        { type: "mesh", file: "a.obj", transform: { rotate: [0, 20 * frame, 0] } },
        { type: "mesh", file: "b.obj", material: paint([frame / 4, 0, 0]) },
        { type: "mesh", file: "b.obj", transform: { translate: [0, frame, 0] } },
      ];
      const manifest = { plugins: [join(folder, "counting.js")], accelerator: "counting", objects };
      await service.loadFrame({ file, manifest, overrides: { frame } });
      service.loader.disk.onRead = (path) => reads.push(path);
      built.push(counts.splice(0).reduce((sum, count) => sum + count));
    }
    assertEquals([built, reads], [[2 * 1152 + 2, 2, 2, 2], []]);
  });

  it("lists only the files that it needs", async () => {
    const service = new SceneService();
    for (const [frame, name] of ["a.obj", "b.obj"].entries()) {
      const manifest = { objects: [{ type: "mesh", file: name }] };
      await service.loadFrame({ file, manifest, overrides: { frame } });
      assertEquals(Object.keys(service.files()), [join(file, "..", name)]);
    }
  });
});

describe("a turntable", () => {
  it("shows what turning the objects under the camera's lights would", async () => {
    const objects = (angle: number) => [{
      type: "box",
      min: [0, 0, 0],
      max: [1.5, 1, 0.5],
      transform: [{ rotate: [0, angle, 0] }, { translate: [1, 0, 0] }],
    }];
    const scene = { image, camera: { ...camera, at: [1, 0, 0] } };
    const turned = await renderPixels({ ...scene, objects: objects(0) }, { turn: 70 });
    const expected = await renderPixels({ ...scene, objects: objects(70) });
    assert(expected.rays.eyeHits > 20);
    turned.pixels.forEach((value, i) => assertAlmostEquals(value, expected.pixels[i], 1e-5));
  });
});
