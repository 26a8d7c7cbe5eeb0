import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { ACCELERATORS } from "../../_support/accelerators.ts";
import { dataPath, needs } from "../../_support/needs.ts";
import { renderPixels } from "../../_support/scene.ts";

const STRUCTURES = [...ACCELERATORS.map(({ name }) => name).filter((name) => name !== "none"), {
  type: "bvh2",
  split: "spatial",
}, { type: "bvh2", split: "morton" }];

/** The size is odd, so that the middle row and column run along planes of symmetry. */
async function assertSamePicture(scene, accelerators, side) {
  let first;
  for (const accelerator of accelerators) {
    const { pixels, rays } = await renderPixels(scene, { accelerator, width: side, height: side });
    first ??= { pixels, rays };
    assert(rays.eyeHits > 0);
    assertEquals(rays, first.rays, `${JSON.stringify(accelerator)} traces other rays`);
    assertEquals(
      pixels.findIndex((value, i) => !Object.is(value, first.pixels[i])),
      -1,
      JSON.stringify(accelerator),
    );
  }
}

describe("every accelerator gives the same bytes", () => {
  for (const name of ["balls", "gears", "mount", "rings", "teapot", "tetra", "tree"]) {
    const file = dataPath(`data/spd/${name}.nff.gz`);
    it(`on the SPD's ${name}`, needs(file), () => assertSamePicture(file, STRUCTURES, 49));
  }

  it("as brute force, on instances of meshes and solids over a plane", async () => {
    const positions = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]];
    const parts = [
      { type: "mesh", positions, indices: [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]] },
      { type: "torus", majorRadius: 0.4, minorRadius: 0.1 },
      {
        type: "csg",
        operation: "difference",
        children: [{ type: "box", min: [0, 0, 0], max: [1, 0.5, 1] }, {
          type: "sphere",
          radius: 0.7,
        }],
      },
    ];
    const copies = Array.from({ length: 25 }, (_, i) => ({
      type: "instance",
      of: "parts",
      material: { type: i % 2 ? "glass" : "diffuse" },
      transform: [{ rotate: { axis: [0, 1, 0], angle: 45 * i } }, {
        translate: [i % 5 - 2, 0, Math.floor(i / 5) - 2],
      }],
    }));
    const scene = {
      camera: { type: "pinhole", from: [0, 4, 6], at: [0, 0, 0] },
      definitions: { parts: { type: "group", children: parts } },
      objects: [{ type: "plane", point: [0, 0, 0], normal: [0, 1, 0] }, ...copies],
    };
    await assertSamePicture(scene, ["none", ...STRUCTURES], 41);
  });
});
