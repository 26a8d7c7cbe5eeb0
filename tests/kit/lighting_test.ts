import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { it } from "@std/testing/bdd";
import { Vec3 } from "../../core/mod.ts";
import { LightSampler } from "../../kit/lighting.ts";
import { IndependentSampler, sampleSphere } from "../../kit/sampling.ts";

const random = new IndependentSampler();
const anywhere = (
  size: number,
) => (random.next(), sampleSphere(random, new Vec3()).scale(size * random.choice));

/** A one-sided lamp, or with a size of 0, a point. */
function lamp(center: Vec3, size: number, axis: Vec3, power: number) {
  const { x, y, z } = center;
  return {
    power,
    bounds(out) {
      out.box.set(x - size, y - size, z - size, x + size, y + size, z + size);
      out.axis.copy(axis);
      out.cosNormals = size > 0 ? 1 : -1;
    },
  };
}

it("a light sampler picks each light as often as it says, and can pick every one", () => {
  const lights = [
    { power: 30 },
    { power: 0 },
    ...Array.from(
      { length: 40 },
      (_, i) => lamp(i < 4 ? new Vec3() : anywhere(9), i % 3 / 4, anywhere(1).normalize(), 1 + i),
    ),
  ];
  const sampler = new LightSampler(lights), picks = 20_000;
  for (let trial = 0; trial < 5; trial++) {
    const receiver = { point: anywhere(12), shading: anywhere(trial).normalize() },
      counts = new Map();
    for (let i = 0; i < picks; i++) {
      sampler.uniform = (i + 0.5) / picks;
      const light = sampler.pick(receiver);
      counts.set(light, (counts.get(light) ?? 0) + 1);
      if (i % 100 === 0) assertAlmostEquals(sampler.chance, sampler.pmf(light, receiver), 1e-12);
    }
    assertEquals(counts.get(undefined), undefined);
    for (const light of lights) {
      assertAlmostEquals(
        (counts.get(light) ?? 0) / picks,
        sampler.pmf(light, receiver),
        1.01 / picks,
      );
      assertEquals(sampler.pmf(light, receiver) > 0, light.power > 0);
    }
  }
});

it("two far lamps are picked by the inverse square law and both cosines", () => {
  const down = Vec3.of([0, -1, 0]), receiver = { point: new Vec3(), shading: Vec3.of([0, 1, 0]) };
  const [near, far, away] = [[0, 3, 0], [4, 3, 0], [0, -3, 0]].map((at) =>
    lamp(Vec3.of(at), 1e-6, down, 1)
  );
  const pair = new LightSampler([near, far]);
  assertAlmostEquals(pair.pmf(far, receiver) / pair.pmf(near, receiver), 0.6 ** 4, 1e-4);
  assert(new LightSampler([near, away]).pmf(away, receiver) < 1e-3);
});
