import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Bounds, Color, Ray, shared, srgbToLinear, Vec3 } from "../../core/mod.ts";
import { randomDirection, seeded } from "../_support/random.ts";

describe("Vec3", () => {
  it("crosses right-handedly, even into one of its operands", () => {
    const a = Vec3.of([1, 2, 3]);
    assertEquals(a.cross(a, Vec3.of([4, 5, 6])).toArray(), [-3, 6, -3]);
  });

  it("normalizes, and leaves zero alone", () => {
    assertEquals(Vec3.of([0, 0, -4]).normalize().toArray(), [0, 0, -1]);
    assertEquals(new Vec3().normalize().toArray(), [0, 0, 0]);
  });

  it("completes any unit vector to a right-handed orthonormal basis", () => {
    const random = seeded(1),
      poles = [[0, 0, 1], [0, 0, -1], [1e-9, 0, -1], [1, 0, -0]].map(Vec3.of);
    for (
      const normal of [
        ...poles,
        ...Array.from({ length: 200 }, () => randomDirection(random)),
      ]
    ) {
      const tangent = new Vec3(), bitangent = new Vec3();
      normal.basis(tangent, bitangent);
      assertAlmostEquals(tangent.length(), 1, 1e-14);
      assertAlmostEquals(tangent.dot(bitangent), 0, 1e-14);
      assertAlmostEquals(new Vec3().cross(tangent, bitangent).subtract(normal).length(), 0, 1e-14);
    }
  });
});

describe("Color", () => {
  it("has the luminance of BT.709, and finds its largest channel wherever it is", () => {
    assertAlmostEquals(new Color().fill(1).luminance(), 1, 1e-15);
    assertEquals(Color.of([0, 1, 0]).luminance(), 0.7152);
    assertEquals([[3, 1, 2], [1, 3, 2], [1, 2, 3]].map((rgb) => Color.of(rgb).max()), [3, 3, 3]);
  });

  it("decodes sRGB to the published values, with no step at the knee", () => {
    assertEquals([0, 1].map(srgbToLinear), [0, 1]);
    assertAlmostEquals(srgbToLinear(0.5), 0.214041, 1e-6);
    assertAlmostEquals(srgbToLinear(0.04045), srgbToLinear(0.04045 + 1e-12), 1e-8);
  });
});

describe("Bounds", () => {
  it("tells an empty box from a point and from all of space", () => {
    const boxes = [new Bounds(), new Bounds().include(1, 2, 3), new Bounds().fill()];
    assertEquals(boxes.map((box) => box.isEmpty()), [true, false, false]);
    assertEquals(boxes.map((box) => box.isFinite()), [false, true, false]);
  });

  it("grows by points and boxes, but not by an empty box", () => {
    const box = new Bounds().include(0, 0, 0).union(new Bounds()).union(
      new Bounds().set(1, 1, 1, 2, 4, 4),
    );
    assertEquals([box.center(new Vec3()).toArray(), box.radius()], [[1, 2, 2], 3]);
  });
});

describe("Ray", () => {
  it("spans an open interval, and never NaN", () => {
    const ray = Object.assign(new Ray(), { tMin: 1, tMax: 2 });
    assertEquals([1, 1.5, 2, NaN].map((t) => ray.spans(t)), [false, true, false, false]);
  });
});

describe("shared", () => {
  it("makes zeros or a copy, in memory that a clone still shares", () => {
    assertEquals([...shared(Int32Array, 2)], [0, 0]);
    const array = shared(Float64Array, [1, 2]), clone = structuredClone(array);
    array[1] = 5;
    assert(clone[0] === 1 && clone[1] === 5);
  });
});
