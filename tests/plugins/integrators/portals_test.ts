import { assert } from "@std/assert";
import { it } from "@std/testing/bdd";
import { assertColor, box, floor, matt, peek } from "../../_support/lighting.ts";
import { renderPixels } from "../../_support/scene.ts";

it("the sky through a skylight is found with little noise, turned or behind a pane", async () => {
  const square = (half: number) =>
    [[-1, -1], [1, -1], [1, 1], [-1, 1]].map(([x, z]) => [half * x, 2, half * z]);
  const roof = { type: "polygon", vertices: square(99), holes: [square(0.4)], material: matt(0) };
  const pane = {
    type: "polygon",
    vertices: square(0.4),
    material: { type: "glass", thin: true, ior: 1 },
  };
  // The form factor to a square of half-side a, at height 1.
  const a = 0.2, formFactor = 4 / Math.PI * a / Math.hypot(1, a) * Math.atan(a / Math.hypot(1, a));
  for (const children of [[roof], [roof, pane]]) {
    const { pixels } = await renderPixels({
      objects: [floor(matt(1)), {
        type: "group",
        children,
        transform: { rotate: [0, 10 * children.length, 0] },
      }],
      lights: [{ type: "environment" }],
      camera: peek([0.5, 1, 0]),
      integrator: "path",
      image: { width: 8, height: 8, samples: 32 },
    });
    const values = pixels.filter((_, i) => i % 4 === 0).map((value) => value / formFactor);
    assertColor([values.reduce((sum, value) => sum + value) / 64], 1, 0.03);
    // One bounced ray in 20 finds it, so without a portal a third of the pixels would be far off.
    assert(values.every((value) => value > 0.65), `${Math.min(...values)}`);
  }
});

it("a wall that sees a patch of sunlight gets its light with little noise", async () => {
  const square = (half: number) =>
    [[-1, -1], [1, -1], [1, 1], [-1, 1]].map(([x, z]) => [half * x, 2, half * z]);
  const roof = { type: "polygon", vertices: square(99), holes: [square(0.3)], material: matt(0) };
  const wall = { type: "plane", point: [1.5, 0, 0], normal: [1, 0, 0], material: matt(1) };
  const pane = {
    type: "polygon",
    vertices: square(0.3),
    material: { type: "glass", thin: true, ior: 1 },
  };
  // It ends under the roof, or its far parts would be sunlit too.
  const ground = box([-9, -1, -9], [9, 0, 9], matt(1));
  // The patch has a radiance of 1, so the wall at (1.5, 1, 0) shows its form factor.
  let expected = 0;
  for (let i = 0; i < 1600; i++) {
    const [x, z] = [i % 40, Math.floor(i / 40)].map((k) => 0.6 * (k + 0.5) / 40 - 0.3);
    expected += (1.5 - x) / ((1.5 - x) ** 2 + 1 + z * z) ** 2 * 0.36 / 1600 / Math.PI;
  }
  for (const more of [[], [pane]]) {
    const { pixels } = await renderPixels({
      objects: [ground, roof, wall, ...more],
      lights: [{ type: "directional", intensity: Math.PI }],
      camera: peek([0.5, 1, 0], [1.5, 1, 0]),
      integrator: { type: "path", maxDepth: 2 },
      image: { width: 8, height: 8, samples: 16 },
    });
    const values = pixels.filter((_, i) => i % 4 === 0).map((value) => value / expected);
    assertColor([values.reduce((sum, value) => sum + value) / 64], 1, 0.04);
    // One bounced ray in 60 finds it, so without aiming most pixels would be black.
    assert(values.every((value) => value > 0.5), `${Math.min(...values)}`);
  }
});
