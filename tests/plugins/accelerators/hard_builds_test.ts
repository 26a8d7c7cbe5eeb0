import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Hit, InputError, Primitives, Ray, Vec3 } from "../../../core/mod.ts";
import { spheres, triangles } from "../../../host/conformance/accelerator_shapes.ts";
import { bruteForce } from "../../../host/scene/brute_force.ts";
import { ACCELERATORS, makeAccelerator } from "../../_support/accelerators.ts";
import { seeded } from "../../_support/random.ts";

const random = seeded(7);
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const point = () => [random(), random(), random()];

const CASES = {
  "1,000 copies of one triangle": [
    triangles(many(1000, () => [[0, 0, 0], [1, 0, 1], [0, 1, 1]]).flat()),
  ],
  "100,000 long slivers": [triangles(
    many(100_000, () => {
      const [x, y, z] = point();
      return [[x, y, 0], [x + 1e-5, y, 0], [1 - x, z, 1]];
    }).flat(),
  )],
  "one huge triangle under 100,000 tiny spheres": [
    triangles([[-1e5, 0, -1e5], [1e5, 0, -1e5], [0, 0, 1e5]]),
    spheres(many(100_000, point), 1e-3),
  ],
  "500 triangles, each half the size of the last": [
    triangles(many(500, (i) => [[2 ** -i, 0, 0], [0, 2 ** -i, 0], [0, 0, 2 ** -i]]).flat()),
  ],
};

function arraysOf(built) {
  return Object.values(built ?? {}).filter(ArrayBuffer.isView);
}

function nearest(search, [from, to]) {
  const ray = new Ray(), hit = new Hit();
  ray.origin.copy(Vec3.of(from));
  ray.direction.copy(Vec3.of(to)).subtract(ray.origin);
  return search.intersect(ray, hit) && [hit.id, hit.t];
}

for (const [scene, shapes] of Object.entries(CASES)) {
  describe(scene, () => {
    const primitives = new Primitives(shapes), rays = many(12, () => [point(), point()]);
    const expected = rays.map((ray) => nearest(bruteForce.attach(null, primitives), ray));
    for (const { name } of ACCELERATORS) {
      it(`${name} stays within 1 kB a primitive, shares it, and finds the same hits`, async () => {
        const accelerator = await makeAccelerator(name), built = accelerator.build(primitives);
        const bytes = accelerator.bytes?.(built) ??
          arraysOf(built).reduce((sum, array) => sum + array.byteLength, 0);
        assert(bytes < 1000 * primitives.count, `${bytes} bytes`);
        assert(arraysOf(built).every(({ buffer }) => buffer instanceof SharedArrayBuffer));
        const search = accelerator.attach(built, primitives);
        assertEquals(rays.map((ray) => nearest(search, ray)), expected);
      });
    }
  });
}

describe("a tie", () => {
  const copies = many(7, () => [[0, 0, 0], [1, 0, 0], [0, 1, 0]]).flat();
  for (const { name } of ACCELERATORS) {
    it(`goes to the first id from the ray's firstId on, in ${name}`, async () => {
      const accelerator = await makeAccelerator(name), hit = new Hit();
      const primitives = new Primitives([triangles(copies)]);
      const traversal = accelerator.attach(accelerator.build(primitives), primitives);
      const winners = many(8, (firstId) => {
        const ray = Object.assign(new Ray(), { firstId });
        ray.origin.set(0.25, 0.25, 1), ray.direction.set(0, 0, -1);
        return traversal.intersect(ray, hit) && hit.id;
      });
      assertEquals(winners, [0, 1, 2, 3, 4, 5, 6, 0]);
    });
  }
});

describe("bvh2's other builds", () => {
  const work = async (split, shapes, rays) => {
    const accelerator = await makeAccelerator("bvh2", { split }),
      primitives = new Primitives(shapes);
    const traversal = accelerator.attach(accelerator.build(primitives), primitives);
    return { hits: rays.map((ray) => nearest(traversal, ray)), ...primitives.cost };
  };
  const rays = many(200, () => [[3 * random() - 1, 3 * random() - 1, 3], point()]);

  const DIAGONALS = {
    parallel: () => [0.5, 0.5, 0.5],
    crossing: () => point().map((x) => Math.sign(x - 0.5) / 2),
  };
  for (const [kind, halfLength] of Object.entries(DIAGONALS)) {
    it(`spatial saves a fifth of the visits and tests on ${kind} diagonal triangles`, async () => {
      const shapes = [triangles(
        many(2000, () => {
          const half = halfLength(), middle = point(), end = middle.map((x, i) => x + half[i]);
          return [middle.map((x, i) => x - half[i]), end, end.map((x) => x + 0.02 * random())];
        }).flat(),
      )];
      const sah = await work("sah", shapes, rays), spatial = await work("spatial", shapes, rays);
      assertEquals(spatial.hits, sah.hits);
      assert(
        spatial.nodeVisits < 0.8 * sah.nodeVisits &&
          spatial.primitiveTests < 0.8 * sah.primitiveTests,
      );
    });
  }

  it("morton finds a teapot in a stadium, which falls into one cell of its curve", async () => {
    const shapes = [spheres([...many(2000, point), [1e6, 0, 0]], 0.01)];
    const sah = await work("sah", shapes, rays), morton = await work("morton", shapes, rays);
    assertEquals(morton.hits, sah.hits);
    assert(morton.nodeVisits < 1.5 * sah.nodeVisits);
  });
});

describe("limits", () => {
  it("bvh takes no more memory each time that a copy of a tree is attached", async () => {
    const accelerator = await makeAccelerator("bvh"),
      primitives = new Primitives([spheres(many(9, point), 0.1)]);
    const tree = accelerator.build(primitives), before = tree.memory.buffer.byteLength;
    for (let frame = 0; frame < 100; frame++) accelerator.attach(structuredClone(tree), primitives);
    assertEquals(tree.memory.buffer.byteLength, before);
  });

  it("bvh2 stays under 80 levels when every split takes off one primitive", async () => {
    const accelerator = await makeAccelerator("bvh2", { split: "middle", leafSize: 1 });
    const centers = many(250, (i) => [2 ** i, 0, 0]);
    assert(accelerator.build(new Primitives([spheres(centers, 0.1)])).depth < 80);
  });

  it("a grid of too many cells is refused before it is made", async () => {
    const accelerator = await makeAccelerator("grid", { density: 1000, references: 10_000 });
    const primitives = new Primitives([spheres(many(300_000, point), 1e-6)]);
    assertThrows(() => accelerator.build(primitives), InputError, "over the limit of 268,435,456");
  });

  it("a nested grid finds a teapot in a stadium, where a uniform one cannot", async () => {
    const tests = [];
    for (const levels of [1, 4]) {
      const accelerator = await makeAccelerator("grid", { levels });
      const primitives = new Primitives([
        spheres(many(2000, point), 0.01),
        spheres([[0, 0, 0]], 500),
      ]);
      nearest(accelerator.attach(accelerator.build(primitives), primitives), [[2, 2, 2], point()]);
      tests.push(primitives.cost.primitiveTests);
    }
    assert(tests[0] > 1000 && tests[1] < 100, String(tests));
  });
});
