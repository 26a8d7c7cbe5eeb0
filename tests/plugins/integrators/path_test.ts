import { assert } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import {
  assertColor,
  floor,
  glowing,
  matt,
  meanColor,
  peek,
  sampledSky,
} from "../../_support/lighting.ts";

const SAMPLES = 8192;
const sky = { type: "environment", color: 1 };
const faceDown = { rotate: { axis: [1, 0, 0], angle: 90 } }, raise = { translate: [0, 2, 0] };
const ball = { type: "sphere", center: [0, 2, 0], radius: 1, material: glowing(4) };

/** The form factor from a point to a parallel rectangle above one of its corners, at height 1. */
function cornerFactor(a: number, b: number): number {
  const half = (x: number, y: number) => x / Math.hypot(1, x) * Math.atan(y / Math.hypot(1, x));
  return (half(a, b) + half(b, a)) / (2 * Math.PI);
}

describe("a floor of albedo 0.5 is within 1% of its closed form", () => {
  const disk = { type: "disk", material: glowing(4) };
  const area = { type: "area", position: [0, 2, 0], intensity: 4 };
  const cases = {
    "under a sky": [[], [sky], 0.5],
    "under a sphere lamp": [[ball], [], 0.5],
    "under a disk lamp": [[{ ...disk, radius: 2, transform: [faceDown, raise] }], [], 1],
    "under a scaled disk lamp": [[{ ...disk, transform: [{ scale: 2 }, faceDown, raise] }], [], 1],
    "under a round area light": [[], [{ ...area, radius: 2 }], 1],
    "under a rectangle": [[], [{ ...area, size: [4, 2] }], 8 * cornerFactor(1, 0.5)],
    "under the back of a two-sided one": [
      [],
      [{ ...area, radius: 2, direction: [0, 1, 0], twoSided: true }],
      1,
    ],
    "under a lamp, a sky and a point at once": [
      [ball],
      [sky, { type: "point", position: [0, 0.5, 0], intensity: Math.PI / 4 }],
      0.5 + 0.375 + 0.5,
    ],
  };
  for (const [name, [lamps, lights, expected]] of Object.entries(cases)) {
    it(name, async () => {
      for (const integrator of ["path", "whitted", { type: "photon", photons: 1 }]) {
        const scene = { objects: [floor(), ...lamps], lights, integrator };
        assertColor(await meanColor(scene, SAMPLES), expected, 0.01);
      }
    });
  }

  it("under a lamp that cannot pick points on itself", async () => {
    const half = { type: "plane", point: [0, 2.5, 0], normal: [0, 1, 0] };
    const lamp = { type: "csg", operation: "intersection", children: [ball, half] };
    assertColor(
      await meanColor({ objects: [floor(), lamp], integrator: "path" }, SAMPLES),
      0.5,
      0.01,
    );
  });

  it("under the background", async () => {
    assertColor(await meanColor({ objects: [floor()], background: 1, integrator: "path" }), 0.5);
  });
});

describe("inside a hollow sphere", () => {
  const albedo = [0.2, 0.5, 0.8], camera = peek([0.3, 0.2, 0], [1, 1, 1]);
  const room = (material: object) => ({
    objects: [{ type: "sphere", radius: 2, material }],
    camera,
  });
  const lit = room({ ...matt(albedo), emission: 1 });

  it("glowing walls give emission / (1 - albedo)", async () => {
    const color = await meanColor({ ...lit, integrator: "path" }, 4 * SAMPLES);
    assertColor(color, albedo.map((a) => 1 / (1 - a)), 0.01);
  });

  it("maxDepth cuts that series short", async () => {
    const color = await meanColor({ ...lit, integrator: { type: "path", maxDepth: 2 } }, SAMPLES);
    assertColor(color, albedo.map((a) => 1 + a + a * a), 0.01);
  });

  it("a point at the centre gives I a / (π r² (1 - a))", async () => {
    const lights = [{ type: "point", position: [0, 0, 0], intensity: 4 * Math.PI }];
    const color = await meanColor(
      { ...room(matt(albedo)), lights, integrator: "path" },
      4 * SAMPLES,
    );
    assertColor(color, albedo.map((a) => a / (1 - a)), 0.01);
  });

  it("clamp dims bounced light and spares direct light", async () => {
    const color = await meanColor({ ...lit, integrator: { type: "path", clamp: 1e-9 } }, SAMPLES);
    assertColor(color, albedo.map((a) => 1 + a), 0.01);
  });
});

describe("in a white furnace", () => {
  const furnace = (material: object, camera: object) => ({
    objects: [{ type: "sphere", material }, { type: "sphere", center: [1.5, 1.5, 0], material }],
    lights: [sky],
    integrator: "path",
    camera,
  });
  const outside = { type: "orthographic", from: [0, 0, 5], at: [0, 0, 0], height: 2 };

  for (const material of [matt(1), { type: "glass" }, { type: "pbr", color: 1, roughness: 0 }]) {
    it(`white ${material.type} vanishes`, async () => {
      assertColor(await meanColor(furnace(material, outside), 256, 8), 1, 0.01);
    });
  }

  it("radiance inside glass is ior² times as high", async () => {
    assertColor(
      await meanColor(furnace({ type: "glass" }, peek([0, 0, 0], [0, 0, 1])), 1024),
      2.25,
      0.01,
    );
  });

  it("rough materials look the same whether or not the sky is sampled", async () => {
    for (const type of ["glass", "metal", "pbr"]) {
      const scene = furnace({ type, color: 1, roughness: 0.5 }, outside);
      const unsampled = await meanColor(scene, 512, 8);
      assertColor(await meanColor({ ...scene, lights: [sampledSky()] }, 256, 8), unsampled, 0.01);
      assert(unsampled[0] < 1.005);
    }
  });
});

it("a picture is the same at scales of 1e-6 and 1e6", async () => {
  const [small, large] = await Promise.all([1e-6, 1e6].map((s) =>
    meanColor(
      {
        objects: [floor(), {
          type: "sphere",
          center: [0, s, 0],
          radius: s,
          material: { type: "glass" },
        }],
        lights: [{ type: "area", position: [s, 4 * s, 0], radius: s, intensity: 9 }],
        camera: { type: "pinhole", from: [0, 2 * s, 5 * s], at: [0, 0, 0] },
        integrator: { type: "photon", photons: 500 },
      },
      4,
      16,
    )
  ));
  assertColor(small, large, 1e-3);
});
