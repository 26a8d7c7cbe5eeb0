import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import {
  Bounds,
  Crossings,
  Hit,
  intersectTriangle,
  Primitives,
  Ray,
  RayKind,
  Surface,
  triangleBounds,
  Vec3,
} from "../../core/mod.ts";
import { randomDirection, seeded } from "../_support/random.ts";

function rayOf(origin: Vec3, direction: Vec3) {
  const ray = new Ray();
  ray.origin.copy(origin);
  ray.direction.copy(direction);
  return ray;
}

const between = (from: Vec3, to: Vec3) => rayOf(from, new Vec3().copy(to).subtract(from));
const meshOf = (corners: Vec3[], indices: number[]) => ({
  positions: Float64Array.from(corners.flatMap((corner) => corner.toArray())),
  indices: Uint32Array.from(indices),
});

describe("intersectTriangle", () => {
  it("finds the point that a ray is aimed at, and its weights, from 1e-30 to 1e30", () => {
    const random = seeded(1), hit = new Hit();
    for (let trial = 0; trial < 300; trial++) {
      const scale = 10 ** (trial % 61 - 30),
        [a, b, c, from] = [1, 1, 1, 3].map((size) => randomDirection(random).scale(size * scale));
      const u = 0.05 + 0.4 * random(), v = 0.05 + 0.4 * random();
      const target = new Vec3().addScaled(a, 1 - u - v).addScaled(b, u).addScaled(c, v);
      assert(intersectTriangle(meshOf([a, b, c], [0, 1, 2]), 0, between(from, target), hit));
      [hit.t, hit.u, hit.v].forEach((value, i) => assertAlmostEquals(value, [1, u, v][i], 1e-9));
    }
  });

  it("lets no ray out of a tetrahedron by an edge or a corner", () => {
    const random = seeded(2), hit = new Hit();
    const corners = [[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]]
      .map((corner) => Vec3.of(corner).addScaled(randomDirection(random), 0.1));
    const mesh = meshOf(corners, [0, 1, 2, 0, 3, 1, 0, 2, 3, 1, 3, 2]);
    for (let trial = 0; trial < 3000; trial++) {
      const share = trial % 5 ? random() : 0,
        [a, b] = [corners[trial % 4], corners[(trial + 1 + trial % 3) % 4]];
      const ray = between(
        randomDirection(random).scale(0.2),
        new Vec3().addScaled(a, 1 - share).addScaled(b, share),
      );
      assert([0, 1, 2, 3].some((face) => intersectTriangle(mesh, face, ray, hit)));
    }
  });

  it("misses beside it, edge-on and out of range, and then leaves the hit alone", () => {
    const mesh = meshOf([[0, 0, 0], [1, 0, 0], [0, 2, 0]].map(Vec3.of), [0, 1, 2]), hit = new Hit();
    const down = (x: number) => rayOf(Vec3.of([x, 0.5, 1]), Vec3.of([0, 0, -1]));
    const edgeOn = rayOf(Vec3.of([-1, 0.5, 0]), Vec3.of([1, 0, 0]));
    for (const ray of [down(0.8), edgeOn, Object.assign(down(0.2), { tMax: 1 })]) {
      assert(!intersectTriangle(mesh, 0, ray, hit) && hit.t === Infinity);
    }
    const box = new Bounds();
    triangleBounds(mesh, 0, box);
    assertEquals([box.min.toArray(), box.max.toArray()], [[0, 0, 0], [1, 2, 0]]);
  });
});

/** A shape whose primitives every ray hits at the given values of t. */
const walls = (...ts: number[]) => ({
  count: ts.length,
  bounds: (primitive, out) => out.set(0, 0, 0, 1, 1, ts[primitive]),
  intersect: (primitive, ray, hit) => ray.spans(ts[primitive]) && hit.set(ts[primitive]),
  surface() {},
});

describe("Primitives", () => {
  it("finds the shape of every id, among empty, small and large shapes", () => {
    const counts = [0, 1, 700, 0, 0, 3, 90, 1, 0];
    const primitives = new Primitives(counts.map((count) => walls(...Array(count).fill(1))));
    const expected = counts.flatMap((count, shape) => Array(count).fill(shape));
    assertEquals(
      Array.from({ length: primitives.count }, (_, id) => primitives.shapeOf(id)),
      expected,
    );
  });

  it("keeps the nearest hit, and of equals the lowest id, in any order", () => {
    const primitives = new Primitives([walls(3, 2), walls(2, 5)]);
    for (const order of [[0, 1, 2, 3], [3, 2, 1, 0], [2, 0, 2, 1, 1, 3]]) {
      const ray = new Ray(), hit = new Hit();
      for (const id of order) primitives.intersect(id, ray, hit);
      assertEquals([hit.id, hit.shape, hit.primitive, hit.t, ray.tMax], [1, 0, 1, 2, 2]);
    }
    assertEquals(primitives.cost.primitiveTests, 14);
  });

  it("pads a box by far less than its size, and remembers what blocked a ray", () => {
    const primitives = new Primitives([walls(1, 4)]), box = new Bounds();
    primitives.bounds(1, box);
    assert(box.max.z > 4 && box.max.z < 4 + 1e-9 && box.min.x < 0);
    const ray = Object.assign(new Ray(), { tMin: 2 });
    assertEquals([primitives.occludes(0, ray), primitives.occludes(1, ray), primitives.blocker], [
      false,
      true,
      1,
    ]);
  });
});

describe("Hit and Crossings", () => {
  it("nests a deep copy, which later searches cannot change", () => {
    const leaf = new Hit(), part = new Hit(), whole = new Hit();
    leaf.set(2, 0.25, 0.5);
    part.nest(leaf);
    whole.nest(part);
    leaf.set(9);
    part.nest(leaf);
    assertEquals([whole.t, whole.inner!.inner!.u], [2, 0.25]);
  });

  it("reuses the entries of an emptied list", () => {
    const crossings = new Crossings(), first = crossings.add(1, 0.5);
    crossings.length = 0;
    assert(crossings.add(2) === first);
    assertEquals([crossings.length, first.t, first.u], [1, 2, 0]);
  });
});

describe("Surface", () => {
  function seen(direction: number[], shading = [0, 0, 0]) {
    const surface = new Surface(),
      hit = new Hit(),
      ray = rayOf(Vec3.of(direction).scale(-2), Vec3.of(direction));
    hit.set(2);
    surface.reset(ray, hit);
    surface.normal.set(0, 0, 1);
    surface.shading.set(...shading);
    surface.face(ray, hit);
    return surface;
  }

  it("turns the shading normal to the viewer, and measures true distance", () => {
    const front = seen([0, 0, -3], [0.6, 0, 0.8]), back = seen([0, 0, 3], [0.6, 0, 0.8]);
    assertEquals([front.front, front.shading.z, front.distance], [true, 0.8, 6]);
    assertEquals([back.front, back.shading.z, back.normal.z], [false, -0.8, 1]);
  });

  it("falls back on the true normal where a smoothed one faces away", () => {
    assertEquals(seen([1, 0, -0.1], [0.6, 0, 0.8]).shading.z, 1);
  });

  it("starts a new ray off the surface, on the side that it leaves by", () => {
    const surface = seen([0, 0, -1]), ray = new Ray();
    for (const side of [1, -1]) {
      surface.spawn(Vec3.of([0, 0, side]), RayKind.reflect, ray);
      assert(surface.error > 0);
      assertEquals([ray.origin.z, ray.depth, ray.tMax], [side * surface.error, 2, Infinity]);
    }
  });

  it("takes the material of the innermost object that has one", () => {
    const [inner, outer] = [{}, {}], surface = new Surface();
    const holding = (material) => ({
      material: outer,
      shape: { surface: (ray, hit, out) => out.describe({ shape: walls(1), material }, ray, hit) },
    });
    for (const [own, expected] of [[inner, inner], [undefined, outer]]) {
      surface.describe(holding(own), new Ray(), new Hit());
      assert(surface.material === expected);
    }
  });
});
