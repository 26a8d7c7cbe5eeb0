import { assert, assertEquals, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { join } from "@std/path";
import { InputError, Vec3 } from "../../../core/mod.ts";
import { AssetCache } from "../../../host/load/asset_cache.ts";
import { frame } from "../../../host/load/framing.ts";
import { folderWith } from "../../_support/cli.ts";
import { seeded } from "../../_support/random.ts";
import { build } from "../../_support/scene.ts";
import { GltfFile } from "../../plugins/readers/gltf_files.ts";

const triangle = () =>
  join(folderWith({ "a.obj": "v 0 0 0\nv 1 0 0\nv 0 1 1\nf 1 2 3\n" }), "a.obj");
const lightsOf = async (scene: Parameters<typeof build>[0]) =>
  (await build(scene)).description.lights!.map(({ type }) => type);

describe("a bare file", () => {
  it("stands in the studio even if a part glows, while a manifest keeps the default lights", async () => {
    const file = new GltfFile();
    const led = file.save([file.square({}, { material: 0 })], {
      materials: [{ emissiveFactor: [1, 0, 0] }],
    });
    assertEquals([await lightsOf(triangle()), await lightsOf(led)], [["studio"], ["studio"]]);
    assertEquals(await lightsOf({ objects: [{ type: "mesh", file: triangle() }] }), [
      "directional",
      "directional",
      "ambient",
    ]);
  });

  it("has no floor and no denoiser under an integrator that draws data", async () => {
    const has = async (integrator: string) => {
      const { objects, description } = await build(triangle(), { integrator });
      return [objects.length, description.denoiser?.type];
    };
    assertEquals([await has("path"), await has("depth")], [[2, "guided"], [1, undefined]]);
  });

  it("is seen through a program's own camera as it is in a manifest", async () => {
    const file = triangle(), camera = { type: "pinhole", up: [0, 0, 1] };
    const [bare, listed] = [
      await build(file, { camera }),
      await build({ camera, objects: [{ type: "mesh", file }] }),
    ];
    assertEquals(bare.description.camera.params, listed.description.camera.params);
  });

  it("refuses the name of a camera that it cannot have", async () => {
    await assertRejects(
      () => build(triangle(), { view: "Front" }),
      InputError,
      'no camera called "Front"',
    );
    await build(triangle(), { view: "auto" });
  });
});

describe("framing", () => {
  /** The furthest that a point lies toward an edge of the picture, with 1 at the edge. */
  function fill(points: Float64Array, aspect: number, turn?: number): number {
    const { from, at, fov } = frame([points], aspect, turn !== undefined)!;
    const { x, y, z } = Vec3.of(from).subtract(Vec3.of(at)),
      [cos, sin] = [Math.cos(turn ?? 0), Math.sin(turn ?? 0)];
    const back = Vec3.of([cos * x + sin * z, y, cos * z - sin * x]), eye = Vec3.of(at).add(back);
    const right = new Vec3().cross(Vec3.of([0, 1, 0]), back.normalize()).normalize(),
      top = new Vec3().cross(back, right);
    let most = 0;
    for (let i = 0; i < points.length; i += 3) {
      const p = Vec3.of([points[i], points[i + 1], points[i + 2]]).subtract(eye);
      const reach = Math.max(Math.abs(p.dot(right)) / aspect, Math.abs(p.dot(top)));
      assert(p.dot(back) < 0);
      most = Math.max(most, reach / -p.dot(back) / Math.tan(fov * Math.PI / 360));
    }
    return most;
  }

  it("fills the picture with any cloud of points, and holds it all round a turntable", () => {
    const random = seeded(5);
    for (let trial = 0; trial < 200; trial++) {
      const scale = 10 ** (12 * random() - 6),
        sides = [0, 0, 0].map(() => random() ** 3),
        aspect = 0.4 + 2 * random();
      const points = Float64Array.from(
        { length: 60 },
        (_, i) => scale * (3 + sides[i % 3] * random()),
      );
      const filled = fill(points, aspect);
      assert(filled > 0.85 && filled < 0.95, `trial ${trial}: ${filled}`);
      assert(fill(points, aspect, 7 * random()) < 0.95, `trial ${trial}`);
    }
  });
});

describe("the cache of parsed files", () => {
  it("keeps what each frame reads, and only the latest of the rest", async () => {
    const cache = new AssetCache(), made: string[] = [], samples = new Uint8Array(2 ** 24);
    const read = (name: string) =>
      cache.get(name, () => (made.push(name), Promise.resolve({ samples })));
    for (const name of "abcdeda") {
      await read("set"), await read(name);
      cache.trim();
    }
    assertEquals(made.join(" "), "set a b c d e a");
  });
});
