import { assert, assertAlmostEquals, assertEquals, assertRejects } from "@std/assert";
import { join } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import {
  Bounds,
  Color,
  type Medium,
  MediumSample,
  Ray,
  type Triple,
  Vec3,
} from "../../../core/mod.ts";
import { DensityField } from "../../../plugins/media/grid/density.ts";
import { folder, save } from "../../_support/images.ts";
import { assertColor, meanColor, peek } from "../../_support/lighting.ts";
import { seeded } from "../../_support/random.ts";
import { build, newSampler } from "../../_support/scene.ts";

async function makeMedium(medium: object): Promise<Medium> {
  const objects = [{ type: "sphere", material: "invisible", medium }];
  return (await build({ accelerator: "none", lights: [], objects })).objects[0].medium!;
}

function rayOf(origin: Triple, direction: Triple, tMin = 0, tMax = Infinity): Ray {
  const ray = new Ray();
  ray.origin.copy(Vec3.of(origin));
  ray.direction.copy(Vec3.of(direction));
  return Object.assign(ray, { tMin, tMax });
}

/** The means of the shadow's estimate, and of the weights of flights that pass and that scatter. */
function measure(medium: Medium, ray: Ray, trials = 16_384) {
  const sampler = newSampler(2), flight = new MediumSample(), color = new Color();
  const sums = [new Color(), new Color(), new Color()];
  flight.throughput.set(1, 0.5, 0.7);
  for (let trial = 0; trial < trials; trial++) {
    sampler.start(0, trial);
    medium.transmittance(ray, sampler, color);
    sums[0].add(color);
    const scatters = medium.sample(ray, sampler, flight);
    assert(!scatters || flight.t >= ray.tMin && flight.t <= ray.tMax);
    sums[scatters ? 2 : 1].add(flight.weight);
  }
  const [shadow, passed, scattered] = sums.map((
    { r, g, b },
  ) => [r / trials, g / trials, b / trials]);
  return { shadow, passed, scattered };
}

const absorption = [0.1, 0.5, 0], scattering = [0.6, 0.2, 0.3];

/** Compares with Beer's law, for a ray along which the density adds up to `depth`. */
function assertBeer(medium: Medium, ray: Ray, depth: number): void {
  const extinction = absorption.map((value, i) => value + scattering[i]);
  const kept = extinction.map((value) => Math.exp(-value * depth));
  const { shadow, passed, scattered } = measure(medium, ray);
  assertColor(shadow, kept, 0.03);
  assertColor(passed, kept, 0.04);
  assertColor(scattered, kept.map((value, i) => (1 - value) * scattering[i] / extinction[i]), 0.04);
}

describe("homogeneous", () => {
  it("follows Beer's law in each channel", async () => {
    const fog = await makeMedium({ type: "homogeneous", absorption, scattering });
    assertBeer(fog, rayOf([0, 0, 0], [0, 0, 5], 1, 3), 2);
  });

  it("lets a clear channel through an endless range", async () => {
    const medium = await makeMedium({
      type: "homogeneous",
      scattering: [1, 0, 0],
      absorption: [0, 1, 0],
    });
    const { shadow, passed } = measure(medium, rayOf([0, 0, 0], [0, 0, 1]), 1024);
    assertEquals(shadow, [0, 0, 1]);
    assertColor(passed, [0, 0, 1], 0.01);
  });
});

describe("grid", () => {
  const random = seeded(5), size: Triple = [13, 10, 6];
  // Noise with an empty slab through it.
  const values = Array.from({ length: 780 }, (_, i) => i % 13 > 3 && i % 13 < 9 ? 0 : 2 * random());
  const box = {
    type: "grid",
    size,
    values,
    min: [0, 0, 0],
    max: [1.3, 2, 3],
    absorption,
    scattering,
  };

  /** The sum over all cells of the value times its tent function. */
  function densityAt(point: Triple): number {
    const cell = point.map((x, axis) => x / box.max[axis] * size[axis]);
    if (cell.some((x, axis) => x < 0 || x > size[axis])) return 0;
    const tent = (axis: number, index: number) =>
      Math.max(1 - Math.abs(Math.min(Math.max(cell[axis] - 0.5, 0), size[axis] - 1) - index), 0);
    return values.reduce(
      (sum, value, i) =>
        sum +
        value * tent(0, i % 13) * tent(1, Math.floor(i / 13) % 10) * tent(2, Math.floor(i / 130)),
      0,
    );
  }

  it("follows Beer's law for the integral of its density", async () => {
    const medium = await makeMedium(box), steps = 800;
    for (
      const ray of [
        rayOf([-0.2, 0.1, 0.2], [0.5, 0.6, 0.8]),
        rayOf([1.2, 1.9, 4], [0, -0.4, -1], 1.5, 3.5),
      ]
    ) {
      const step = (Math.min(ray.tMax, 4) - ray.tMin) / steps;
      let depth = 0;
      for (let i = 0.5; i < steps; i++) {
        depth += step * densityAt(ray.at(ray.tMin + i * step, new Vec3()).toArray());
      }
      assertBeer(medium, ray, depth);
    }
  });

  it("looks up nothing in empty space", async () => {
    const medium = await makeMedium(box), { evaluate } = DensityField.prototype;
    DensityField.prototype.evaluate = () => assert(false, "a lookup");
    try {
      assertEquals(measure(medium, rayOf([0.6, -1, -1], [0, 1, 1.5]), 64).shadow, [1, 1, 1]);
    } finally {
      DensityField.prototype.evaluate = evaluate;
    }
  });

  it("finds a peak of the table that lies between the samples, and takes its colour", async () => {
    const table = [{ value: 4, density: 0 }, { value: 5, density: 10, color: [1, 0.5, 0] }, {
      value: 5,
      density: 0,
    }]
      .map((row) => ({ color: [1, 0.5, 0], ...row }));
    const medium = await makeMedium({ type: "grid", size: [2, 1, 1], values: [0, 10], table });
    const { shadow, scattered } = measure(medium, rayOf([-2, 0, 0], [1, 0, 0]));
    assertColor(shadow, Math.exp(-0.5), 0.03);
    assertColor(scattered, [1, 0.5, 0].map((kept) => kept * (1 - Math.exp(-0.5))), 0.04);
  });

  it("lies where its file and its transform say", async () => {
    const header = "NRRD0004\ntype: uchar\ndimension: 3\nsizes: 2 2 2\nspace dimension: 3\n" +
      "space directions: (0,2,0) (0,0,3) (-1,0,0)\nspace origin: (10,0,0)\nencoding: ascii\n\n";
    const file = join(
      folder,
      save("ramp.nrrd", new TextEncoder().encode(header + "0 2 0 2 0 2 0 2\n")),
    );
    const medium = await makeMedium({
      type: "grid",
      file,
      transform: [{ translate: [0, 0, 1] }],
      absorption,
      scattering,
    });
    const bounds = new Bounds();
    medium.bounds!(bounds);
    assertAlmostEquals(
      bounds.min.subtract(Vec3.of([9, 0, 1])).norm1() +
        bounds.max.subtract(Vec3.of([10, 2, 4])).norm1(),
      0,
      1e-12,
    );
    assertBeer(medium, rayOf([9.5, -1, 2], [0, 1, 0], 0, 2), 0.5);
  });

  it("vanishes in an even sky if it absorbs nothing", async () => {
    const medium = { ...box, absorption: 0, scattering: [3, 2, 1], anisotropy: 0.5 };
    const scene = {
      integrator: "path",
      camera: peek([5, 1, 1], [0, 1, 1]),
      lights: ["environment"],
      medium,
      objects: [],
    };
    assertColor(await meanColor(scene, 4096), 1, 0.05);
  });

  it("says what is wrong with its values", async () => {
    await assertRejects(() => makeMedium({ type: "grid" }), Error, "either a file");
    await assertRejects(
      () => makeMedium({ ...box, values: [1] }),
      Error,
      "needs 780 values, not 1",
    );
    await assertRejects(() => makeMedium({ ...box, max: [1, 0, 1] }), Error, "above min");
    const table = [{ value: 2, density: 1 }, { value: 1, density: 1 }];
    await assertRejects(() => makeMedium({ ...box, table }), Error, "rising order");
  });
});
