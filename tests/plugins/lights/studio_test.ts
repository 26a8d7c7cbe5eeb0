import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { renderPixels } from "../../_support/scene.ts";

/** The mean green of a narrow view of a point in the studio, from above and in front. */
async function seen(at: number[], objects: object[], integrator: string, studio = {}) {
  const { pixels } = await renderPixels({
    camera: { from: [0, 4, 9], at, fov: 0.01 },
    image: { width: 1, height: 1, samples: 2048 },
    integrator,
    lights: [{ type: "studio", ...studio }],
    objects,
  });
  return pixels[1];
}

const ball = { type: "sphere", center: [0, 1, 0], material: { type: "diffuse", color: 0 } };

describe("studio", () => {
  for (const integrator of ["whitted", "path"]) {
    it(`has a floor that shows only by its shadows, under ${integrator}`, async () => {
      const ratio = async (at: number[], objects: object[]) =>
        await seen(at, objects, integrator) / await seen(at, objects, integrator, { floor: false });
      // Two specks give the floor its size, and shade nothing.
      const specks = [[-1, 0, -1], [1, 2, 1]].map((center) => ({ ...ball, center, radius: 1e-3 }));
      for (const x of [0, 2, 3]) assertAlmostEquals(await ratio([x, 0, 0], specks), 1, 0.04);
      assert(await ratio([0.9, 0, -0.3], [ball]) < 0.5);
    });
  }

  it("gives white paint about 1, by its samples as by the rays that meet it", async () => {
    const card = {
      type: "polygon",
      vertices: [[-1, -1, 1], [1, -1, 1], [1, 1, -1], [-1, 1, -1]],
      material: { type: "diffuse", color: 1 },
    };
    const [sampled, met] = await Promise.all(
      ["whitted", "path"].map((name) => seen([0, 0, 0], [card], name, { floor: false })),
    );
    assertAlmostEquals(sampled, met, 0.03);
    assertAlmostEquals(sampled, 1, 0.15);
  });

  it("scales with its intensity, down to black", async () => {
    const [full, half, none] = await Promise.all(
      [1, 0.5, 0].map((intensity) => seen([1.5, 0, 0], [ball], "whitted", { intensity })),
    );
    assertAlmostEquals(half, full / 2, 1e-5);
    assertEquals(none, 0);
  });
});
