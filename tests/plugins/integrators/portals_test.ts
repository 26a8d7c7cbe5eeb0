import { assert } from "@std/assert";
import { it } from "@std/testing/bdd";
import { assertColor, floor, matt, peek } from "../../_support/lighting.ts";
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
