import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Hit, Primitives, Ray, RayBatch } from "../../../core/mod.ts";
import {
  PLACEMENTS,
  SceneGenerator,
  SCENES,
} from "../../../host/conformance/accelerator_scenes.ts";
import { makeAccelerator } from "../../_support/accelerators.ts";
import { seeded } from "../../_support/random.ts";

const accelerator = await makeAccelerator("bvh"), random = seeded(11);

function accelerate(shapes) {
  const primitives = new Primitives(shapes);
  return Object.assign(accelerator.attach(accelerator.build(primitives), primitives), {
    primitives,
  });
}

/** One awkward ray among neighbours whose origins and directions differ by a little or a lot. */
function batchAround(ray, other) {
  const batch = new RayBatch(), length = ray.direction.length();
  ray.direction.scale(2 ** -Math.round(Math.log2(length)));
  ray.tMin *= 2 ** Math.round(Math.log2(length)), ray.tMax *= 2 ** Math.round(Math.log2(length));
  const [apart, askew] = [0, 1].map(() => [0, 1e-12, 1e-6, 0.02, 0.2][5 * random() | 0]);
  const count = 1 + 64 * random() | 0, place = count * random() | 0;
  for (let i = 0; i < count; i++) {
    const next = new Ray().copy(ray);
    if (i !== place) {
      next.origin.addScaled(
        new Ray().origin.copy(other.origin).subtract(ray.origin),
        apart * random(),
      );
      for (const axis of "xyz") next.direction[axis] += askew * (random() - 0.5);
    }
    batch.add(next);
  }
  return batch;
}

const facts = ({ id, t, u, v, shape, primitive }) => id < 0 ? [] : [id, t, u, v, shape, primitive];

describe("bvh with batches of rays", () => {
  for (const [where, placement] of Object.entries(PLACEMENTS)) {
    it(`finds what it does ray by ray${where}`, () => {
      const hits = Array.from({ length: 64 }, () => new Hit()), blockers = new Int32Array(64);
      let taken = 0;
      for (const [name, scene] of Object.entries(SCENES)) {
        const generator = new SceneGenerator(random, placement);
        const traversal = accelerate(scene(generator, accelerate));
        for (let trial = 0; trial < 60; trial++) {
          const batch = batchAround(generator.ray(), generator.ray()),
            before = batch.numbers.slice();
          if (!traversal.intersectBatch(batch, hits)) continue;
          assert(traversal.occludedBatch(batch, blockers));
          assertEquals(batch.numbers, before);
          taken++;
          for (let i = 0; i < batch.count; i++) {
            const expected = new Hit(),
              hit = traversal.intersect(batch.read(i, new Ray()), expected);
            assertEquals(facts(hits[i]).join(), facts(expected).join(), name);
            assertEquals(
              blockers[i] >= 0 &&
                traversal.primitives.occludes(blockers[i], batch.read(i, new Ray())),
              hit,
              name,
            );
            assertEquals(blockers[i] >= 0, hit, name);
          }
        }
      }
      assert(taken > 100, `${taken} batches`);
    });
  }

  it("declines rays that diverge", () => {
    const generator = new SceneGenerator(random, Object.values(PLACEMENTS)[0]),
      batch = new RayBatch();
    const traversal = accelerate(Object.values(SCENES).at(-1)(generator, accelerate)),
      ray = new Ray();
    for (const x of [-1, 1]) ray.direction.set(x, 0, 0), batch.add(ray);
    assertEquals(traversal.occludedBatch(batch, new Int32Array(2)), false);
  });
});
