/** Cut-outs, panes, and solids that touch or overlap, against Fresnel's, Snell's and Beer's laws. */
import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { builtIns } from "../../../host/registry/built_in.ts";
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
import { build, cast, renderPixels } from "../../_support/scene.ts";

const ACCELERATORS = [...builtIns("accelerator").keys()];
const sun = { type: "directional", intensity: Math.PI };
const exact = { type: "whitted", threshold: 0, maxDepth: 12 };
const below = peek([0.3, 0.5, 0.1], [0.3, 0, 0.1]);
const square = (y: number, half = 9) =>
  [[-1, 1], [1, 1], [1, -1], [-1, -1]].map(([x, z]) => [half * x, y, half * z]);
const sheet = (y: number, material: object) => ({
  type: "mesh",
  positions: square(y),
  indices: [[0, 1, 2], [0, 2, 3]],
  material,
});
const slab = (low: number, high: number, material: unknown) =>
  box([-9, low, -9], [9, high, 9], material);
const meshSlab = (low: number, high: number, material: unknown) => ({
  type: "mesh",
  positions: [...square(low), ...square(high)],
  indices: [[0, 2, 1], [0, 3, 2], [4, 5, 6], [4, 6, 7]]
    .concat(
      [0, 1, 2, 3].flatMap((i) => [[i, (i + 1) % 4, 4 + i], [(i + 1) % 4, 4 + (i + 1) % 4, 4 + i]]),
    ),
  material,
});
const orders = <T>(list: T[]): T[][] =>
  list.length < 2
    ? [list]
    : list.flatMap((one, i) => orders(list.toSpliced(i, 1)).map((rest) => [one, ...rest]));
const reflectance = (a: number, b: number) => ((a - b) / (a + b)) ** 2;

describe("cut-outs", () => {
  const veil = (opacity: unknown) => ({ ...matt(0), opacity });

  it("let the rest of eye, shadow and bounced rays through", async () => {
    const objects = [floor(), sheet(1, veil(0.25)), sheet(2, veil(0.5))], through = 0.75 * 0.5;
    for (const integrator of ["raycast", "whitted", "path"]) {
      const scene = { objects, integrator, lights: [sun] };
      assertColor(await meanColor({ ...scene, camera: below }), 0.5 * through);
      const above = await meanColor({ ...scene, camera: peek([0.3, 3, 0], [0.3, 0, 0]) }, 1024);
      assertColor(above, 0.5 * through ** 2, 0.02);
    }
    const roof = [floor(), { ...floor(veil(0.25)), point: [0, 1, 0] }];
    for (const lights of [[{ type: "environment" }], [sampledSky()]]) {
      const scene = { objects: roof, lights, integrator: "path", camera: below };
      assertColor(await meanColor(scene, 4096), 0.375, 0.01);
    }
    assertColor(
      await meanColor({ objects: roof, integrator: "ao", camera: below }, 4096),
      0.75,
      0.015,
    );
  });

  it("give the same bytes under every accelerator", async () => {
    const holes = veil({ type: "checker", even: 0, odd: 0.7, size: 0.3 });
    const ball = { type: "sphere", center: [0, 1, 0], material: { ...holes, color: 0.8 } };
    const fog = { type: "homogeneous", scattering: 0.5 };
    const scene = {
      objects: [
        floor(),
        { type: "group", children: [ball, sheet(2.5, holes)] },
        meshSlab(0, 0.2, "glass"),
        box([1, 0, 0], [2, 1, 1], "invisible", { medium: fog }),
      ],
      lights: [sun],
      camera: { from: [0, 2, 6], at: [0, 1, 0] },
      image: { width: 16, height: 12, samples: 2 },
    };
    for (const integrator of ["whitted", "path", "ao"]) {
      const { pixels, rays } = await renderPixels(scene, { integrator, accelerator: "none" });
      for (const accelerator of ACCELERATORS) {
        const other = await renderPixels(scene, { integrator, accelerator });
        assertEquals([other.pixels, other.rays], [pixels, rays], `${integrator}, ${accelerator}`);
      }
    }
  });

  it("leave no hole in a floor that they lie in, in either order", async () => {
    const decal = sheet(0, veil({ type: "checker", even: 0, odd: 0 }));
    for (const objects of orders<object>([sheet(0, matt(0.5)), decal])) {
      assertColor(await meanColor({ objects, lights: [sun], camera: below }), 0.5);
    }
  });

  it("cast no shadow on what the eye sees through their culled backs", async () => {
    const ceiling = {
      type: "polygon",
      vertices: square(1).reverse(),
      material: { ...matt(1), singleSided: true },
    };
    for (const integrator of ["whitted", { type: "path", maxDepth: 1 }]) {
      const scene = { objects: [floor(), ceiling], lights: [sun], integrator };
      assertColor(await meanColor({ ...scene, camera: peek([0, 3, 1]) }), 0.5);
      assertColor(await meanColor({ ...scene, camera: below }), 0);
    }
  });

  it("are not hit by a probe, and nor is the back of a single-sided face", async () => {
    const scene = await build({
      objects: [floor(), sheet(1, veil(0)), sheet(-1, { ...matt(1), singleSided: true })],
    });
    assertEquals(cast(scene, [0.3, 2, 0], [0, -2, 0])?.t, 1);
    assertEquals(cast(scene, [0.3, -3, 0], [0, 1, 0])?.t, 3);
  });
});

describe("light passes glass", () => {
  const dark = floor(matt(0.001)), PANE = 0.96 / 1.04;

  it("a thin pane tints its shadow, with all inner reflections", async () => {
    const pane = sheet(1, { type: "glass", thin: true, color: [1, 0.5, 0.25] });
    for (const integrator of ["raycast", "whitted", "path", { type: "photon", photons: 200 }]) {
      const [r, g, b] = await meanColor({
        objects: [dark, pane],
        lights: [sun],
        integrator,
        camera: below,
      }, 16);
      assertColor([r, g / 0.5, b / 0.25], 0.001 * PANE, 0.003);
    }
  });

  it("solid glass lets the sun and a point light through once", async () => {
    const point = { type: "point", position: [0.3, 2, 0.1], intensity: 4 * Math.PI };
    for (const integrator of ["raycast", "whitted", "path"]) {
      for (const roughness of [0, 0.3]) {
        for (const light of [sun, point]) {
          const objects = [dark, slab(1, 1.1, { type: "glass", roughness })];
          const color = await meanColor(
            { objects, lights: [light], integrator, camera: below },
            64,
          );
          assertColor(color, 0.001 * 0.96 ** 2, 0.01);
        }
      }
    }
  });

  it("a lamp behind glass that bends nothing is as bright as with none", async () => {
    const lamp = { type: "sphere", center: [0.3, 3, 0.1], material: glowing(9) };
    for (
      const pane of [
        sheet(1, { type: "glass", thin: true, ior: 1 }),
        slab(1, 1.5, { type: "glass", ior: 1 }),
      ]
    ) {
      for (const integrator of ["whitted", "path"]) {
        assertColor(
          await meanColor({ objects: [floor(), pane, lamp], integrator, camera: below }, 8192),
          0.5,
          0.02,
        );
      }
      // A rough mirror finds it by both of its techniques.
      const metal = floor({ type: "metal", roughness: 0.5 });
      const clear = await meanColor(
        { objects: [metal, lamp], camera: below, integrator: "path" },
        2048,
      );
      for (const integrator of ["whitted", "path"]) {
        assertColor(
          await meanColor({ objects: [metal, pane, lamp], integrator, camera: below }, 2048),
          clear,
          0.02,
        );
      }
    }
  });
});

describe("solids that touch or overlap", () => {
  const glass = (ior: number, more = {}) => ({ type: "glass", ior, ...more });
  const lamp = { ...floor(glowing(1)), point: [0, -5, 0] },
    down = peek([0.3, 9, 0.1], [0.3, 0, 0.1]);
  /** Stokes's pile of plates: the sum of R / (1 - R) over the boundaries. */
  const pile = (...indices: number[]) =>
    1 /
    (1 + indices.slice(1).reduce((sum, n, i) => sum + 1 / (1 / reflectance(n, indices[i]) - 1), 0));

  it("coincident faces are one boundary, in any order, shape and accelerator", async () => {
    for (const [upper, lower] of [[slab, slab], [meshSlab, meshSlab], [slab, meshSlab]]) {
      for (const solids of orders<object>([upper(0, 1, glass(2)), lower(-1, 0, glass(1.3))])) {
        for (
          const objects of [solids, [{
            type: "group",
            children: solids,
            transform: { translate: [0, 0.1, 0] },
          }]]
        ) {
          for (const accelerator of ["bvh", "grid"]) {
            const scene = {
              objects: [...objects, lamp],
              camera: down,
              integrator: exact,
              accelerator,
            };
            assertColor(await meanColor(scene), pile(1, 2, 1.3, 1), 1e-4);
          }
        }
      }
    }
  });

  it("so are faces that float32 has parted, and those of two instances", async () => {
    for (const gap of [1e-8, -1e-8]) {
      const objects = [slab(0.5 + gap, 1, glass(2)), slab(-1, 0.5, glass(1.3)), lamp];
      assertColor(
        await meanColor({ objects, camera: down, integrator: exact }),
        pile(1, 2, 1.3, 1),
        1e-4,
      );
    }
    const definitions = { brick: slab(0, 1, glass(2)) };
    const bricks = [0, 1].map((y) => ({
      type: "instance",
      of: "brick",
      transform: { translate: [0, y, 0] },
    }));
    const scene = { definitions, objects: [...bricks, lamp], camera: down, integrator: exact };
    assertColor(await meanColor(scene), pile(1, 2, 1), 1e-4);
  });

  it("both tints count there", async () => {
    for (
      const solids of orders([
        slab(0, 1, glass(1, { color: 0.5 })),
        slab(-1, 0, glass(1, { color: 0.8 })),
      ])
    ) {
      for (const integrator of ["whitted", "path"]) {
        assertColor(
          await meanColor({ objects: [...solids, lamp], camera: down, integrator }),
          0.16,
        );
      }
    }
  });

  it("a floor is seen, and lit, through glass that stands on it", async () => {
    for (
      const objects of orders<object>([floor(), meshSlab(0, 1, glass(1)), slab(0, 1, glass(1))])
    ) {
      for (const integrator of ["whitted", "path"]) {
        assertColor(await meanColor({ objects, camera: down, lights: [sun], integrator }), 0.5);
      }
    }
  });

  it("the higher priority fills an overlap, with real indices", async () => {
    const water = slab(-2, 2, glass(1.33, { priority: 1 }));
    for (const [priority, indices] of [[2, [1, 1.33, 2.4, 1]], [0, [1, 1.33, 2.4, 1]]] as const) {
      for (const solids of orders([water, slab(-3, 0, glass(2.4, { priority }))])) {
        const scene = { objects: [...solids, lamp], camera: down };
        assertColor(await meanColor({ ...scene, integrator: exact }), pile(...indices), 1e-3);
        assertColor(
          await meanColor({ ...scene, integrator: "path" }, 4096),
          pile(...indices),
          0.01,
        );
      }
    }
    // The tint shows where each solid ends: water fills 2 or 4 units.
    for (const [priority, depth] of [[2, 2], [0, 4]]) {
      const objects = [
        slab(-2, 2, glass(1, { priority: 1, color: 0.5, depth: 1 })),
        slab(-3, 0, glass(1, { priority })),
        lamp,
      ];
      assertColor(await meanColor({ objects, camera: down }), 0.5 ** depth);
    }
  });

  it("without a priority, an inner index is still a ratio", async () => {
    const objects = [slab(-2, 2, glass(1.5)), slab(-1, 1, glass(1.2)), lamp];
    assertColor(
      await meanColor({ objects, camera: down, integrator: exact }),
      pile(1, 1.5, 1.8, 1.5, 1),
      1e-4,
    );
  });

  it("a tint dims what is inside it: a lamp, a floor, and the camera", async () => {
    const tank = slab(-9, 3, glass(1, { color: 0.5, depth: 1 }));
    for (const integrator of ["whitted", "path"]) {
      assertColor(
        await meanColor({ objects: [tank, floor(glowing(1))], camera: down, integrator }),
        0.125,
      );
      const scene = { objects: [tank, floor()], lights: [sun], camera: below, integrator };
      assertColor(await meanColor(scene), 0.5 * 0.125 * 0.5 ** 0.5);
    }
  });
});

it("a lamp that is flush with a ceiling is seen and lights the floor, in any order", async () => {
  const lamp = { type: "polygon", vertices: square(2, 2), material: glowing(1) };
  const turned = { rotate: { axis: [0, 1, 0], angle: 30 } };
  for (const ceiling of [sheet(2, matt(0)), { ...slab(2, 3, matt(0)), transform: turned }]) {
    for (const parts of orders<object>([lamp, ceiling])) {
      for (const integrator of ["whitted", "path"]) {
        const scene = { objects: [floor(), { type: "group", children: parts }], integrator };
        assertColor(await meanColor({ ...scene, camera: peek([0.3, 1, 0], [0.4, 2, 0]) }), 1);
        assertColor(await meanColor(scene, 512), 0.5 * 0.5541, 0.01);
      }
    }
  }
});

it("a beam through a ball lens or off a convex mirror is as wide as the rays beside it spread", async () => {
  const camera = { from: [0, 0, 5], at: [0, 0, 0], fov: 5 }, image = { width: 25, height: 25 };
  const wall = (z: number) => ({
    type: "plane",
    point: [0, 0, z],
    normal: [0, 0, 1],
    material: glowing({ type: "checker", size: z > 0 ? 0.2 : 0.015, even: 1, odd: 0 }),
  });
  for (
    const objects of [[{ type: "sphere", material: "glass" }, wall(-2.05)], [{
      type: "sphere",
      material: "mirror",
    }, wall(6.05)]]
  ) {
    const [filtered, sampled] = await Promise.all(
      [1, 64].map(async (samples) =>
        (await renderPixels({ objects, camera, image: { ...image, samples } })).pixels
      ),
    );
    const error = filtered.reduce((sum, value, i) => sum + Math.abs(value - sampled[i]), 0) /
      (25 * 25 * 3);
    assert(error < 0.04, `the mean error is ${error}`);
  }
});

it("a coarse smooth ball is lit as the true one is, with no steps at its shadow's edge", async () => {
  const positions: number[][] = [], indices: number[][] = [];
  for (let j = 0; j <= 8; j++) {
    for (let i = 0; i < 16; i++) {
      const [a, b] = [Math.PI * j / 8, Math.PI * i / 8],
        at = 16 * j + i,
        next = 16 * j + (i + 1) % 16;
      positions.push([Math.sin(a) * Math.cos(b), Math.cos(a), Math.sin(a) * Math.sin(b)]);
      if (j < 8) indices.push([at, next, at + 16], [next, next + 16, at + 16]);
    }
  }
  const scene = {
    camera: { type: "orthographic", from: [0, 0, 5], at: [0, 0, 0], height: 1.2 },
    image: { width: 40, height: 40, samples: 1 },
    lights: [{ ...sun, direction: [-1, -0.45, -0.25] }],
  };
  const truth = await renderPixels({ ...scene, objects: [{ type: "sphere" }] });
  for (const integrator of ["whitted", "path"]) {
    const objects = [{ type: "mesh", positions, indices, normals: positions }];
    const { pixels } = await renderPixels({ ...scene, objects, integrator });
    pixels.forEach((value, i) => assertAlmostEquals(value, truth.pixels[i], 0.03));
  }
});
