import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Vec3 } from "../../core/mod.ts";
import {
  Cone,
  Distribution1D,
  IndependentSampler,
  sampleCosineHemisphere,
  sampleDisk,
  sampleSphere,
  sampleTriangle,
  SphericalRectangle,
  SphericalTriangle,
} from "../../kit/sampling.ts";

const v = (x: number, y: number, z: number) => Vec3.of([x, y, z]);
const axis = v(1, 2, -2).normalize();

/** The mean of a function over a fine grid on the unit square. */
function mean(f: (square: { u: number; v: number }) => number, side = 200): number {
  let sum = 0;
  for (let i = 0; i < side * side; i++) {
    sum += f({ u: (i % side + 0.5) / side, v: (Math.floor(i / side) + 0.5) / side });
  }
  return sum / side ** 2;
}

describe("a warp has the moments of its density", () => {
  const out = new Vec3();

  it("on the disk, whose angle is 2π v", () => {
    for (let turn = 0; turn < 1; turn += 1 / 97) {
      const { x, y } = sampleDisk({ u: 1, v: turn }, out);
      assertAlmostEquals(x, Math.cos(2 * Math.PI * turn), 1e-12);
      assertAlmostEquals(y, Math.sin(2 * Math.PI * turn), 1e-12);
    }
    assertAlmostEquals(mean((s) => sampleDisk(s, out).x ** 2), 1 / 4, 1e-4);
  });

  it("on the sphere, the hemisphere, a cone and a triangle", () => {
    assertAlmostEquals(mean((s) => sampleSphere(s, out).dot(axis) ** 2), 1 / 3, 1e-4);
    assertAlmostEquals(mean((s) => sampleCosineHemisphere(s, axis, out).dot(axis)), 2 / 3, 1e-3);
    assertAlmostEquals(mean((s) => new Cone(axis, 0.6).sample(s, out).dot(axis)), 0.8, 1e-6);
    assertAlmostEquals(mean((s) => sampleTriangle(s, out).y * out.z), 1 / 12, 1e-4);
  });
});

describe("sampling by solid angle gives the integrals that sampling by area does", () => {
  const weight = (direction: Vec3) => Math.exp(2 * direction.dot(axis));
  /** What a unit of area at a point of the plane y = 1 adds, as seen from `from`. */
  const byArea = (point: Vec3, from: Vec3) => {
    const distance = point.subtract(from).length();
    return weight(point.normalize()) * Math.abs(point.y) / distance ** 2;
  };
  const origins = [v(0, 0, 0), v(1.5, 0.5, -1), v(-0.5, 1.8, 0.3)];

  it("on a triangle", () => {
    const mesh = {
      positions: Float64Array.of(-1, 1, -1, 2, 1, -1, 0, 1, 1),
      indices: Uint32Array.of(0, 1, 2),
    };
    for (const from of origins) {
      const triangle = new SphericalTriangle();
      assert(triangle.set(mesh, 0, from));
      const expected = 3 * mean((s) => {
        const { x: a, y: b, z: c } = sampleTriangle(s, new Vec3());
        return byArea(v(2 * b - a, 1, c - a - b), from);
      });
      const found = triangle.solidAngle * mean((s) => weight(triangle.sample(s, new Vec3())));
      assertAlmostEquals(found, expected, 1e-3 * expected);
    }
    assert(!new SphericalTriangle().set(mesh, 0, v(0, 50, 0)));
  });

  it("on a rectangle", () => {
    for (const from of origins) {
      const rectangle = new SphericalRectangle();
      assert(rectangle.set(v(0.5, 1, 0), v(1.5, 0, 0), v(0, 0, 1), from));
      const expected = 6 * mean((s) => byArea(v(3 * s.u - 1, 1, 2 * s.v - 1), from));
      const found = rectangle.solidAngle * mean((s) => {
        const { x, y } = rectangle.sample(s, new Vec3());
        return weight(v(0.5 + 1.5 * x, 1, y).subtract(from).normalize());
      });
      assertAlmostEquals(found, expected, 1e-3 * expected);
    }
  });
});

it("a distribution picks each index for its share of the unit interval", () => {
  const weights = [0, 3, 0, 1, 4, 0], counts = weights.map(() => 0);
  const distribution = new Distribution1D(Distribution1D.accumulate(6, (i) => weights[i]));
  for (let i = 0; i < 80; i++) counts[distribution.sample(i / 80)]++;
  assertEquals(counts, weights.map((weight) => 10 * weight));
  assertEquals(distribution.pmf(4), 0.5);
});

it("independent numbers are uniform and uncorrelated", () => {
  const sampler = new IndependentSampler();
  assertAlmostEquals(
    mean(() => (sampler.next(), sampler.u * sampler.v * sampler.choice)),
    1 / 8,
    3e-3,
  );
});
