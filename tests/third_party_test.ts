/** The example plugins in scenes/plugins/, against their equations and against a built-in. */
import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { join } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import { builtIns } from "../host/registry/built_in.ts";
import { folderWith, ROOT } from "./_support/cli.ts";
import { randomDirection, seeded } from "./_support/random.ts";
import { build, cast, renderPixels } from "./_support/scene.ts";

const plugins = ["superellipsoid", "metaballs", "bih"]
  .map((name) => join(ROOT, `scenes/plugins/${name}.ts`));

/** Compares the first hits of random rays with the first change of sign in small steps. */
async function assertMatches(object, isInside: (point: number[]) => boolean) {
  const scene = await build({ plugins, accelerator: "bih", objects: [object] }), random = seeded(1);
  const STEP = 0.002;
  let hits = 0;
  for (let trial = 0; trial < 150; trial++) {
    const origin = randomDirection(random).scale(2 * random()).toArray();
    const direction = randomDirection(random).toArray();
    const insideAt = (t: number) => isInside(origin.map((value, i) => value + t * direction[i]));
    let t = 0;
    while (t < 6 && insideAt(t) === insideAt(0)) t += STEP;
    const hit = cast(scene, origin, direction);
    assertEquals(hit !== null, t < 6);
    if (!hit) continue;
    assertAlmostEquals(hit.t, t, STEP);
    assert(insideAt(hit.t - 1e-9) !== insideAt(hit.t + 1e-9));
    hits++;
  }
  assert(hits > 50);
}

describe("the example plugins", () => {
  it("superellipsoid follows Barr's equation", () =>
    assertMatches({ type: "superellipsoid", around: 1.5, along: 6 }, (point) => {
      const [x, y, z] = point.map(Math.abs);
      return (x ** 1.5 + y ** 1.5) ** 4 + z ** 6 < 1;
    }));

  it("metaballs follows its field", () => {
    const centers = [[-1, 0, 0], [0.9, 0, 0], [0, 1.3, 0.4]], radii = [0.8, 0.6, 0.5];
    return assertMatches({ type: "metaballs", centers, radii }, (point) => {
      const shares = centers.map((center, ball) =>
        1 - (Math.hypot(...center.map((value, i) => value - point[i])) / (2 * radii[ball])) ** 2
      );
      return shares.reduce((sum, share) => sum + Math.max(0, share) ** 2, 0) > 9 / 16;
    });
  });
});

describe("a shape with only bounds, intersect and surface, transformed and instanced", () => {
  const source = `import make from ${JSON.stringify(plugins[0])};
    export default async (...args) => {
      const whole = await make(...args), params = { around: 2, along: 2 };
      const create = () => Object.assign(whole.create(params), { crossings: undefined });
      return { ...whole, name: "plain", parameters: {}, create };
    };`;
  const plain = join(folderWith({ "plain.js": source }), "plain.js");
  const sceneOf = (type: string) => ({
    plugins: [plain, ...plugins],
    image: { width: 12, height: 12, samples: 1 },
    camera: { from: [0, 1, 7], at: [0, 0, 0] },
    lights: [{ type: "point", position: [5, 3, 3], intensity: 50 }],
    definitions: { egg: { type, transform: { scale: [-1, 2, 1] } } },
    objects: [-1, 1].map((x) => ({
      type: "instance",
      of: "egg",
      transform: { translate: [x, 0, x] },
    })),
  });
  const choices = [
    ...[...builtIns("accelerator").keys(), "bih"].map((accelerator) => ({ accelerator })),
    ...[...builtIns("integrator").keys()].map((integrator) => ({ integrator })),
  ];
  for (const choice of choices) {
    it(`looks like the built-in sphere under ${Object.values(choice)}`, async () => {
      const found = await renderPixels(sceneOf("plain"), choice);
      const expected = await renderPixels(sceneOf("sphere"), choice);
      assert(found.rays.eyeHits > 20);
      found.pixels.forEach((value, i) => assertAlmostEquals(value, expected.pixels[i], 1e-5));
    });
  }
});
