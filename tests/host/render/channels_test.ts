import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { join } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import { loadScene } from "../../../mod.ts";
import { folderWith } from "../../_support/cli.ts";
import { needs } from "../../_support/needs.ts";

const ALL = ["albedo", "normal", "depth", "variance"] as const;
const RED = [0.8, 0.2, 0.1];
const red = { type: "diffuse", color: RED };

/** The eye is at z = 5, and its one narrow pixel looks at the origin. */
async function pixelOf(objects: object[], more = {}) {
  const camera = { from: [0, 0, 5], at: [0, 0, 0], fov: 0.001 };
  const scene = await loadScene({ camera, objects, ...more }, {
    width: 1,
    height: 1,
    channels: ALL,
  });
  return (await scene.render({ threads: 1 })).channels!;
}

function wall(z: number, material: unknown, normal = [0, 0, 1]) {
  return { type: "plane", point: [0, 0, z], normal, material };
}

function assertNear(found: ArrayLike<number> | undefined, expected: number[]) {
  assertEquals(found?.length, expected.length);
  expected.forEach((value, i) => assertAlmostEquals(found![i], value, 2e-3));
}

describe("channels", () => {
  it("hold the colour, normal and distance of what is hit, under any integrator", async () => {
    for (const integrator of ["path", "whitted", "depth"]) {
      const { albedo, normal, depth } = await pixelOf([wall(1, red, [0, 3, 4])], { integrator });
      assertNear(albedo, RED), assertNear(normal, [0, 0.6, 0.8]), assertNear(depth, [4]);
    }
  });

  it("hold the background and an infinite depth where nothing is", async () => {
    const { albedo, normal, depth } = await pixelOf([], { background: [0.5, 3, 0] });
    assertEquals([...albedo!, ...normal!, ...depth!], [0.5, 1, 0, 0, 0, 0, Infinity]);
  });

  it("follow a mirror to what it shows, but keep the mirror's depth", async () => {
    const mirror = wall(0, { type: "mirror", color: 0.5 }, [1, 0, 1]);
    const side = { type: "plane", point: [3, 0, 0], normal: [-1, 0, 0], material: red };
    const { albedo, normal, depth } = await pixelOf([mirror, side]);
    assertNear(albedo, RED.map((value) => value / 2)), assertNear(normal, [-1, 0, 0]);
    assertNear(depth, [5]);
  });

  it("weigh both sides of glass by Fresnel's terms, with no noise", async () => {
    const blue = { type: "diffuse", color: [0, 0, 1] };
    const { albedo } = await pixelOf([wall(0, "glass"), wall(-1, red), wall(6, blue)]);
    assertNear(albedo, [0.96 * 0.8, 0.96 * 0.2, 0.96 * 0.1 + 0.04]);
  });

  it("hold the variance of the mean, however the samples are cut into passes", async () => {
    // The wall covers half of the pixel, so samples are 0 or 1, and their variance is p (1 - p).
    const material = { type: "diffuse", color: 0, emission: 1 };
    const half = { type: "box", min: [0, -1, -1], max: [1, 1, 0], material };
    for (const samples of [2, 7, 50]) {
      const camera = { from: [0, 0, 5], at: [0, 0, 0], fov: 1 };
      const overrides = { width: 1, height: 1, samples, channels: ALL };
      const { pixels: [p], channels } =
        await (await loadScene({ camera, objects: [half] }, overrides)).render({ threads: 1 });
      assert(p > 0.3 && p < 0.7, `${p}`);
      assertAlmostEquals(channels!.variance![0], p * (1 - p) / (samples - 1), 1e-6);
    }
  });

  const objects = [{ type: "sphere", material: "glass" }, wall(-1, red)];
  const manifest = { integrator: "path", objects, image: { width: 37, height: 20, samples: 3 } };

  it("change neither the colour nor the counts of rays", async () => {
    const [plain, full] = await Promise.all(
      [{}, { channels: ALL }].map(async (overrides) =>
        (await loadScene(manifest, overrides)).render({ threads: 1 })
      ),
    );
    assertEquals([full.pixels, full.rays, plain.channels], [plain.pixels, plain.rays, undefined]);
  });

  it(
    "are in an EXR file under the names that another program expects",
    needs("oiiotool"),
    async () => {
      const picture = await (await loadScene(manifest, { channels: ALL })).render({ threads: 1 });
      const file = join(folderWith({ "a.exr": await picture.encode("exr") }), "a.exr");
      const names =
        "R,G,B,albedo.R,albedo.G,albedo.B,normal.X,normal.Y,normal.Z,Z,variance.R,variance.G,variance.B";
      const run = (...args: string[]) => new Deno.Command("oiiotool", { args }).output();
      await run(file, "--ch", names, "--chnames", [..."abcdefghijklm"].join(), "-o", `${file}.tif`);
      const dump = new TextDecoder().decode((await run("--dumpdata", `${file}.tif`)).stdout);
      const p = 17 * 37 + 18,
        found = /Pixel \(18, 17\): (.*)/.exec(dump)![1].split(" ").map(Number);
      const { albedo, normal, depth, variance } = picture.channels!;
      const three = (plane?: Float32Array) => plane!.subarray(3 * p, 3 * p + 3);
      assertNear(found, [
        ...picture.pixels.subarray(4 * p, 4 * p + 3),
        ...three(albedo),
        ...three(normal),
        depth![p],
        ...three(variance),
      ]);
    },
  );
});
