/** Lamps of any shape and number, and glossy surfaces under them. */
import { assert } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import {
  assertColor,
  box,
  floor,
  glowing,
  matt,
  meanColor,
  peek,
  sampledSky,
} from "../../_support/lighting.ts";
import { renderPixels } from "../../_support/scene.ts";

describe("a ball of radiance 9, three radii above a floor of 0.5, gives 0.5", () => {
  const material = glowing(9), transform = { translate: [0, 3, 0] };
  const bounds = { min: [-1.5, -1.1, -1.1], max: [1.1, 1.1, 1.3] };
  const hidden = { type: "sphere", center: [0, 1, 0], radius: 0.5, material: matt(0) };
  const lamps = {
    "as an ellipsoid": { type: "ellipsoid", radii: [1, 1, 1], material, transform },
    "as a stretched one": {
      type: "ellipsoid",
      radii: [1, 2, 4],
      material,
      transform: [{ scale: [1, 0.5, 0.25] }, transform],
    },
    "as a formula": {
      type: "implicit",
      f: "x^2 + y^2 + z^2 - 1",
      bounds,
      material,
      transform,
    },
    "as a child of CSG": {
      type: "csg",
      operation: "difference",
      children: [{ type: "sphere", material }, hidden],
      transform,
    },
  };
  for (const [name, lamp] of Object.entries(lamps)) {
    it(name, async () => {
      for (const integrator of ["raycast", "path"]) {
        assertColor(await meanColor({ objects: [floor(), lamp], integrator }, 2048), 0.5, 0.02);
      }
    });
  }
});

it("a stranger's shape of many primitives, with no `sample`, is a lamp", async () => {
  const beads = {
    type: "beads",
    count: 3,
    material: glowing(10),
    transform: { translate: [0, 1, 0] },
  };
  const scene = {
    plugins: [import.meta.resolve("../shapes/_beads.ts")],
    objects: [floor(), beads],
  };
  // A ball gives albedo · radiance · (r / d)² · cos θ, and none hides another.
  const expected = [0, 1, 2].reduce((sum, x) => sum + 5 / 16 / (1 + x * x) ** 1.5, 0);
  for (const integrator of ["whitted", "path"]) {
    assertColor(await meanColor({ ...scene, integrator }, 8192), expected, 0.02);
  }
});

it("a lamp that is found by rays lights what is inside it", async () => {
  const objects = [floor(), { type: "ellipsoid", radii: [4, 5, 6], material: glowing(1) }];
  for (const integrator of ["whitted", "path"]) {
    assertColor(await meanColor({ objects, integrator }, 1024), 0.5, 0.01);
  }
});

describe("many lamps", () => {
  const places = Array.from(
    { length: 200 },
    (_, i) => [6 * (i % 20) - 30, 2, 6 * Math.floor(i / 20)],
  );
  const irradiance = places.reduce((sum, p) => sum + 2 / Math.hypot(...p) ** 3, 0);
  const tiny = 0.01, radiance = 1 / (4 * tiny * tiny);
  const corners = ([x, y, z]: number[]) =>
    [[-1, -1], [1, -1], [1, 1], [-1, 1]].map(([a, b]) => [x + tiny * a, y, z + tiny * b]);
  const slanted = places.reduce((sum, p) => sum + 4 / Math.hypot(...p) ** 4, 0);
  const mesh = {
    type: "mesh",
    positions: places.flatMap(corners),
    indices: places.flatMap((
      _,
      i,
    ) => [[4 * i, 4 * i + 1, 4 * i + 2], [4 * i, 4 * i + 2, 4 * i + 3]]),
    material: glowing(radiance),
  };
  const scenes = {
    "points": [{ lights: places.map((position) => ({ type: "point", position })) }, irradiance],
    "panels": [{
      lights: places.map((position) => ({
        type: "area",
        position,
        size: [2 * tiny, 2 * tiny],
        intensity: radiance,
      })),
    }, slanted],
    "triangles of one mesh": [{ objects: [floor(matt(1)), mesh] }, slanted],
  } as const;
  for (const [name, [lamps, expected]] of Object.entries(scenes)) {
    it(`${name} add up, and the nearest are picked most`, async () => {
      for (const integrator of ["whitted", "path"]) {
        const scene = {
          objects: [floor(matt(1))],
          lights: [],
          camera: peek(),
          integrator,
          ...lamps,
        };
        const { pixels } = await renderPixels({
          ...scene,
          image: { width: 8, height: 8, samples: 32 },
        });
        const values = pixels.filter((_, i) => i % 4 === 0).map((value) =>
          value * Math.PI / expected
        );
        assertColor([values.reduce((sum, value) => sum + value) / 64], 1, 0.02);
        // Picked by power, most pixels would miss the lamp overhead, which gives half of the light.
        assert(values.every((value) => value > 0.7), `${integrator}: ${Math.min(...values)}`);
      }
    });
  }
});

describe("whitted blurs a rough surface", () => {
  const camera = { type: "orthographic", from: [0, 0, 5], at: [0, 0, 0], height: 1.2 };

  it("which then neither speckles nor gains light under a sky", async () => {
    for (const sky of [{ type: "environment" }, sampledSky()]) {
      for (
        const material of [{ type: "metal" }, { type: "metal", roughness: 0.7 }, {
          type: "pbr",
          roughness: 0.3,
        }]
      ) {
        for (const integrator of ["whitted", "raycast"]) {
          const objects = [{ type: "sphere", material: { ...material, color: 1 } }];
          const image = { width: 16, height: 16, samples: 8 };
          const { pixels } = await renderPixels({
            objects,
            lights: [sky],
            camera,
            image,
            integrator,
          });
          const reds = pixels.filter((_, i) => i % 4 === 0);
          assertColor([reds.reduce((sum, value) => sum + value) / 256], 1, 0.03);
          assert(Math.max(...reds) < 1.6, `${material.type}: ${Math.max(...reds)}`);
        }
      }
    }
  });

  it("as path does, under a lamp", async () => {
    const lamp = box([-4, 1, -1], [-2, 2, 1], glowing(1));
    for (const type of ["metal", "pbr"]) {
      const scene = { objects: [floor({ type, roughness: 0.3 }), lamp] };
      assertColor(
        await meanColor(scene, 2048, 2),
        await meanColor({ ...scene, integrator: "path" }, 2048, 3),
        0.02,
      );
    }
  });
});

it("photons find a small pane over a floor of any size", async () => {
  const objects = [
    box([-1e4, -1, -1e4], [1e4, 0, 1e4], matt(0.001)),
    box([-1, 1, -1], [1, 1.05, 1], "glass"),
  ];
  const integrator = { type: "photon", photons: 4000, radius: 0.3 };
  const scene = {
    objects,
    lights: [{ type: "directional", intensity: Math.PI }],
    integrator,
    camera: peek([3, 0.3, 0]),
  };
  assertColor(await meanColor(scene, 16), 0.001 * 0.96 / 1.04, 0.02);
});
