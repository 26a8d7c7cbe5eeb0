import { assert, assertEquals, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import SceneService from "../../../host/engine/scene_service.ts";
import { assertColor, floor, matt, meanColor, peek } from "../../_support/lighting.ts";
import { build, renderPixels } from "../../_support/scene.ts";

const coarse = { type: "radiosity", elements: 150, rays: 48 };
const bulb = { type: "point", position: [0, 0, 0] };
const inside = { type: "pinhole", from: [0, 0, 0.3], at: [0.3, 0.2, -1], fov: 70 };
const room = { integrator: coarse, camera: inside, lights: [bulb] };

describe("radiosity", () => {
  it("sums every bounce inside a sphere, of whatever shape it is made", async () => {
    const material = matt([0.6, 0.3, 0.9]),
      exact = [0.6, 0.3, 0.9].map((a) => a / (1 - a) / Math.PI);
    const hollow = {
      type: "csg",
      operation: "difference",
      children: [{ type: "sphere", radius: 1.1 }, { type: "sphere" }],
    };
    for (const shape of [{ type: "sphere" }, hollow]) {
      assertColor(
        await meanColor({ ...room, objects: [{ ...shape, material }] }, 1, 4),
        exact,
        0.003,
      );
    }
  });

  it("passes light on only as often as `bounces` says", async () => {
    const objects = [{ type: "sphere", material: matt(0.5) }];
    const color = await meanColor({ ...room, integrator: { ...coarse, bounces: 2 }, objects });
    assertColor(color, 0.875 / Math.PI, 1e-4);
  });

  it("is lit by the background, on an endless plane too", async () => {
    const objects = [floor(matt(1)), { type: "sphere", center: [0, 1, 0], material: matt(1) }];
    for (const at of [[0.5, 0, 0], [500, 0, 0]]) {
      const camera = peek([at[0] + 3, 0.1, 0], at);
      assertColor(await meanColor({ integrator: coarse, background: 1, camera, objects }), 1, 0.03);
    }
  });

  it("leaks no light under a thin wall", async () => {
    const hut = { type: "box", min: [-1, -0.1, -1], max: [1, 1, 1], material: matt(0.8) };
    const scene = { integrator: coarse, background: 1, objects: [floor(), hut] };
    const camera = peek([0, 0.5, 0], [0.99, 0, 0]);
    assertEquals(await meanColor({ ...scene, camera }, 4), [0, 0, 0]);
  });

  it("carries light through a translucent shade", async () => {
    const shade = {
      type: "sphere",
      radius: 0.2,
      material: { type: "translucent", color: 0.3, transmission: 0.5 },
    };
    const scene = { ...room, objects: [shade, { type: "sphere", material: matt(0.5) }] };
    const camera = peek([0, 0, 0.5], [0, 0, 1]),
      integrator = { ...coarse, elements: 100, rays: 1024 };
    // The shade sends out 0.5 / 0.7 of the bulb's light, and returns 0.3 + 0.25 / 0.7 of what meets it.
    const returned = 0.5 * (1 - 0.04 * (0.7 - 0.25 / 0.7));
    assertColor(
      await meanColor({ ...scene, camera, integrator }),
      0.5 / 0.7 * 0.5 / (1 - returned) / Math.PI,
      0.1,
    );
  });

  it("is within 5% of path in each quarter of the Cornell box, and smoother", async () => {
    const size = { width: 16, height: 16 },
      integrator = { type: "radiosity", elements: 600, rays: 96 };
    const render = async (overrides: object) =>
      (await renderPixels("scenes/cornell.yaml", { ...size, ...overrides })).pixels;
    const reference = await render({ samples: 256 }),
      solved = await render({ integrator, samples: 32 });
    const noisy = await render({ samples: 32, seed: 1 }), errors = [0, 0];
    const sums = [new Float64Array(12), new Float64Array(12)];
    reference.forEach((value, i) => {
      // The rows with the lamp in them would drown the rest.
      if (i % 4 === 3 || i < 64 * 3) return;
      const quarter = (i >> 5 & 1) + (i >> 9 << 1);
      sums[0][3 * quarter + i % 4] += value;
      sums[1][3 * quarter + i % 4] += solved[i];
      [solved, noisy].forEach((pixels, which) => errors[which] += Math.abs(pixels[i] - value));
    });
    assertColor([...sums[1]], [...sums[0]], 0.05);
    assert(errors[0] < errors[1], `${errors}`);
  });

  it("has one solution for every camera, and keeps it when the camera moves", async () => {
    const manifest = { ...room, objects: [{ type: "box", material: matt(0.5) }] };
    const service = new SceneService(), camera = { ...inside, at: [1, 0, 0] };
    await service.load({ file: "test.yaml", manifest, overrides: {} });
    const [solution] = service.scene.description.integrator.shared!;
    await service.loadCamera(camera);
    assert(service.scene.description.integrator.shared![0] === solution);
    assertEquals(
      (await build({ ...manifest, camera })).description.integrator.shared![0],
      solution,
    );
  });

  it("refuses more rays than it can hold", async () => {
    const integrator = { type: "radiosity", elements: 1_000_000, rays: 1000 };
    await assertRejects(() => build({ integrator, objects: [floor()] }), Error, "elements × rays");
  });
});
