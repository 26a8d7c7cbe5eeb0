import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Bounds, Ray, Vec3 } from "../../core/mod.ts";
import { BernsteinPolynomial, Quadratic, refineRoot, Slabs } from "../../kit/geometry.ts";

describe("Quadratic", () => {
  it("keeps the digits of a root that is tiny beside the other", () => {
    const equation = new Quadratic().set(1, -(1e9 + 1e-9) / 2, 1);
    assert(equation.solve());
    assertAlmostEquals(equation.near, 1e-9, 1e-24);
    assertAlmostEquals(equation.far, 1e9, 1e-6);
  });

  it("measures the roots from its base", () => {
    const equation = new Quadratic().set(-1, 0, 4, 10);
    equation.solve();
    assertEquals([equation.near, equation.far, equation.negativeBetween], [8, 12, false]);
  });

  it("finds a small sphere and a thin cylinder from far away", () => {
    const ray = new Ray(), equation = new Quadratic(), center = Vec3.of([0, 0, 0]);
    ray.origin.set(-1e6, 3e-3, 0), ray.direction.set(2, 0, 0);
    assert(equation.setSphere(ray, center, 5e-3).solve());
    assertAlmostEquals(equation.far - equation.near, 4e-3, 1e-9);
    assert(equation.setCylinder(ray, center, Vec3.of([0.8, 0, 0.6]), 5e-3).solve());
    assertAlmostEquals(equation.far - equation.near, 4e-3 / 0.6, 1e-9);
    assert(!equation.setCylinder(ray, center, Vec3.of([1, 0, 0]), 5e-3).solve());
    assert(!equation.negativeBetween, "a line along the axis is inside all the way");
  });

  it("solves a linear equation, and reports one with no roots", () => {
    const equation = new Quadratic().set(0, 1, -6);
    assert(equation.solve());
    assertEquals([equation.near, equation.far], [-Infinity, 3]);
    assert(!equation.set(1, 0, 1).solve() && !equation.set(0, 0, 1).solve());
  });
});

describe("Slabs", () => {
  const box = new Bounds().set(0, 0, 0, 1, 2, 3), slabs = new Slabs(), ray = new Ray();

  it("names the faces by which a ray enters and leaves a box", () => {
    ray.origin.set(2, 1, 1), ray.direction.set(-1, 0, 1.25);
    assert(slabs.throughBox(ray, box));
    assertEquals({ ...slabs }, { enter: 1, leave: 1.6, enterFace: 1, leaveFace: 5 });
  });

  it("keeps a ray that lies in a face, and none beside or beyond the box", () => {
    ray.direction.set(-0, 0, 1);
    const meets = (x: number, z: number) => (ray.origin.set(x, 1, z), slabs.throughBox(ray, box));
    assertEquals([meets(0, -1), meets(1, -1), meets(1.1, -1), meets(0.5, 4)], [
      true,
      true,
      false,
      false,
    ]);
  });
});

describe("BernsteinPolynomial", () => {
  /** The product of the factors s - root, each of which is [-root, 1 - root] in this basis. */
  function withRoots(roots: number[]) {
    const polynomial = new BernsteinPolynomial(roots.length);
    polynomial.coefficients.set(roots.reduce((c, root, at) => {
      const n = at + 1;
      return [...c, 0].map((value, i) =>
        ((n - i) * -root * value + i * (1 - root) * (c[i - 1] ?? 0)) / n
      );
    }, [1]));
    return polynomial;
  }

  it("finds the roots that it was made from, in order, and no others", () => {
    for (const roots of [[0.3], [-1, 2], [0.9, 0.1, 0.5], [0.2, 0.2001, 7, 0.75, 1e-9, 0.999]]) {
      const polynomial = withRoots(roots),
        expected = roots.filter((s) => s > 0 && s < 1).sort((a, b) => a - b);
      assertEquals(polynomial.findRoots(), expected.length);
      expected.forEach((root, i) => assertAlmostEquals(polynomial.roots[i], root, 1e-11));
    }
  });

  it("counts a double root twice or not at all, and a triple one an odd number of times", () => {
    assertEquals(withRoots([1 / 3, 1 / 3]).findRoots() % 2, 0);
    assertEquals(withRoots([0.7, 0.7, 0.7]).findRoots() % 2, 1);
  });
});

describe("refineRoot", () => {
  function rootOf(f: (x: number) => number[], negativeAt: number, otherAt: number) {
    const bracket = {
      ...{ at: otherAt, negativeAt, otherAt, value: 0, slope: 0 },
      evaluate: () => void ([bracket.value, bracket.slope] = f(bracket.at)),
    };
    refineRoot(bracket);
    return bracket.at;
  }

  it("converges where plain Newton's method runs away", () => {
    assertAlmostEquals(rootOf((x) => [Math.atan(x - 1), 1 / (1 + (x - 1) ** 2)], -9, 30), 1, 1e-14);
  });

  it("bisects a function with no slope", () => {
    assertAlmostEquals(rootOf((x) => [2 - x * x, NaN], 2, 0), Math.SQRT2, 1e-15);
  });
});
