import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertRejects,
  assertStringIncludes,
} from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { InputError, Ray, RayKind, Vec3 } from "../../../core/mod.ts";
import { build, makeShape } from "../../_support/scene.ts";
import {
  assertNear,
  boundsOf,
  checkAgainstField,
  checkHits,
  crossingsOf,
  type Field,
  randomRays,
  rayOf,
  SCALES,
  trace,
} from "./_fields.ts";

const cube = (half: number) => ({ min: [-half, -half, -half], max: [half, half, half] });
const implicit = (f: string, half = 2, more = {}) =>
  makeShape({ type: "implicit", f, bounds: cube(half), ...more });
const { sin, cos, cbrt, abs, hypot, max } = Math;

function assertCrossings(actual: number[], expected: number[], tolerance = 1e-10) {
  assertEquals(actual.length, expected.length, `crossings at ${actual}`);
  expected.forEach((t, index) => assertAlmostEquals(actual[index], t, tolerance));
}

describe("implicit", () => {
  const solids: [string, Field][] = [
    ["(sqrt(x^2 + y^2) - 1)^2 + z^2 - 0.16", (x, y, z) => hypot(hypot(x, y) - 1, z) - 0.4],
    [
      "x^4 + y^4 + z^4 - x^2 - y^2 - z^2 + 0.4",
      (x, y, z) => x ** 4 + y ** 4 + z ** 4 - x * x - y * y - z * z + 0.4,
    ],
    [
      "max(abs(x), abs(y), abs(z), 2.2 - sqrt(x*x + y*y + z*z)) - 1",
      (x, y, z) => max(abs(x), abs(y), abs(z), 2.2 - hypot(x, y, z)) - 1,
    ],
    [
      "sin(5*x)*cos(5*y) + sin(5*z)",
      (x, y, z) => max(sin(5 * x) * cos(5 * y) + sin(5 * z), abs(x) - 2, abs(y) - 2, abs(z) - 2),
    ],
    [
      "x^(2/3) + y^(2/3) + z^(2/3) - 1.5",
      (x, y, z) => cbrt(x * x) + cbrt(y * y) + cbrt(z * z) - 1.5,
    ],
    [
      "(mod(x, 1) - 0.5)^2 + (mod(y, 2) - 1)^2 + z^2 - 0.2",
      (x, y, z) =>
        max(hypot((x + 9) % 1 - 0.5, (y + 8) % 2 - 1, z) - Math.sqrt(0.2), abs(x) - 2, abs(y) - 2),
    ],
    [
      "sqrt(x^2 + y^2 + z^2) - 1.3 - 0.3*sin(3*atan2(y, x))",
      (x, y, z) => hypot(x, y, z) - 1.3 - 0.3 * sin(3 * Math.atan2(y, x)),
    ],
  ];
  for (const [f, field] of solids) {
    it(`agrees with small steps through ${f}`, async () => {
      const rays = randomRays(1, 200, 1.6);
      rays.forEach((ray) => ray.direction.normalize().scale(2.5));
      checkAgainstField(await implicit(f, 2, { capped: true }), field, rays);
    });
  }

  it("has no acne at any scale", async () => {
    for (const { size, center } of SCALES) {
      const [x, y, z] = center.map((at, axis) => `(${"xyz"[axis]} - ${at})`);
      const f = `(${x}^2 + ${y}^2 + ${z}^2 + 0.5*${size}^2)^2 - 2.56*${size}^2*(${x}^2 + ${y}^2)`;
      const bounds = { min: center.map((at) => at - size), max: center.map((at) => at + 2 * size) };
      const shape = await makeShape({ type: "implicit", f, bounds, capped: true });
      checkHits(shape, randomRays(2, 150, size, Vec3.of(center)), size);
    }
  });

  it("cannot step over a thin shell, a speck or a sheet", async () => {
    const ray = rayOf([-3, 0.6, 0], [1, 0, 0]), gap = 1e-9 / 1.6;
    const shell = await implicit("(x^2 + y^2 + z^2 - 1)^2 - 1e-18");
    assertCrossings(crossingsOf(shell, ray), [2.2 - gap, 2.2 + gap, 3.8 - gap, 3.8 + gap], 1e-12);
    const speck = await implicit("(x - 0.3)^2 + (y - 0.6)^2 + z^2 - 1e-14", 100);
    assertCrossings(crossingsOf(speck, ray), [3.3 - 1e-7, 3.3 + 1e-7]);
    for (const f of ["abs(x^2 + y^2 + z^2 - 1)", "(x^2 + y^2 + z^2 - 1)^2"]) {
      const sheet = await implicit(f), { t, surface } = trace(sheet, ray)!;
      assertAlmostEquals(t, 2.2, 1e-10);
      assertAlmostEquals(abs(surface.normal.x), 0.8, 1e-9);
      assertEquals(crossingsOf(sheet, ray).length % 2, 0);
      checkHits(sheet, randomRays(3, 40, 1), 1);
    }
  });

  it("finds a root at which the sign does not change, however it is written", async () => {
    const sheets: [string, number][] = [
      ["z^2", 0],
      ["-z^2", 0],
      ["z^4", 0],
      ["abs(z)", 0],
      ["z^(2/3)", 0],
      ["sqrt(abs(z - 0.3))", 0.3],
      ["z^2 - 0.6*z + 0.09", 0.3],
      ["1 - cos(z - 0.3)", 0.3],
      ["(z - 1)^2 * (2 + sin(x))", 1],
    ];
    for (const [f, height] of sheets) {
      const shape = await implicit(f);
      for (const { origin: { x, y } } of randomRays(6, 40, 0.3)) {
        const found = trace(shape, rayOf([0.3, 0.2, 5], [x / 5, y / 5, -5]));
        assertAlmostEquals(found?.t ?? 9, 1 - height / 5, 1e-7, f);
        assertAlmostEquals(abs(found!.surface.normal.z), 1, 1e-6, f);
        const next = new Ray();
        found!.surface.spawn(Vec3.of([x, y, y < 0 ? 0.2 : -0.2]), RayKind.reflect, next);
        assertEquals(trace(shape, next), undefined, `${f} has acne`);
      }
    }
  });

  it("has a surface where the field reaches 0 and stays there, or jumps over it", async () => {
    const where = { r: "sqrt(x^2 + y^2 + z^2)", d: "r - 1" }, ray = rayOf([-3, 0.6, 0], [1, 0, 0]);
    for (
      const f of ["max(d, 0)", "min(d, 0)", "max(d, 0)^2", "floor(r)", "sign(d)", "floor(r) - 0.5"]
    ) {
      const shape = await implicit(f, 2, { where });
      assertCrossings(crossingsOf(shape, ray), [2.2, 3.8]);
      assertNear(trace(shape, ray)!.surface.normal, Vec3.of([-0.8, 0.6, 0]), 1e-6);
      const outward = trace(shape, rayOf([0, 0.6, 0], [1, 0, 0]))!;
      assertNear(outward.surface.normal, Vec3.of([0.8, 0.6, 0]), 1e-6);
      checkHits(shape, randomRays(7, 20, 1), 1);
    }
  });

  it("refuses a name that is taken, or is used before it is given", async () => {
    await assertRejects(() => implicit("x", 1, { where: { y: 1 } }), InputError, "already in use");
    await assertRejects(
      () => implicit("a", 1, { where: { a: "b", b: 1 } }),
      InputError,
      'name "b"',
    );
  });

  it("finds every root of a fast wave", async () => {
    const crossings = crossingsOf(await implicit("cos(1000*pi*x)"), rayOf([-3, 0, 0], [1, 0, 0]));
    assertCrossings(crossings, Array.from({ length: 4000 }, (_, n) => 1 + (n + 0.5) / 1000));
  });

  it("draws a surface that lies in a face of its bounds", async () => {
    const shape = await implicit("max(abs(x), abs(y), abs(z)) - 0.7", 0.7);
    for (const { origin } of randomRays(4, 100, 3)) {
      const ray = rayOf(origin.toArray(), [-origin.x, -origin.y, -origin.z]);
      const share = 0.7 / max(...origin.toArray().map(abs));
      assertAlmostEquals(trace(shape, ray)!.t, share < 1 ? 1 - share : 1 + share, 1e-9);
    }
  });

  it("is closed by its bounds, poles and gaps, but draws them only when capped", async () => {
    const cases: [string, number[], number | undefined][] = [
      ["x - 0.5", [1, 3.5], 3.5],
      ["1/x + 1", [2, 3], 2],
      ["1/x", [1, 3], undefined],
      ["tan(x) - 100", [
        1,
        3 - Math.PI + Math.atan(100),
        3 - Math.PI / 2,
        3 + Math.atan(100),
        3 + Math.PI / 2,
        5,
      ], 3 - Math.PI + Math.atan(100)],
      ["sqrt(x) - 1", [3, 4], 4],
      ["log(x)", [3, 4], 4],
      ["atan(1/x)", [1, 3], undefined],
    ];
    const ray = rayOf([-3, 0.1, 0.2], [1, 0, 0]);
    for (const [f, crossings, first] of cases) {
      const open = await implicit(f), capped = trace(await implicit(f, 2, { capped: true }), ray)!;
      assertCrossings(crossingsOf(open, ray), crossings);
      assertAlmostEquals(trace(open, ray)?.t ?? 0, first ?? 0, 1e-10, f);
      assertAlmostEquals(capped.t, crossings[0], 1e-10, f);
      assertNear(capped.surface.normal, Vec3.of([-1, 0, 0]), 1e-9);
    }
  });

  it("gives the edge of its domain that edge's own normal", async () => {
    const shape = await implicit("min(sqrt(1 - x^2 - y^2), z)", 2, { capped: true });
    const { t, surface } = trace(shape, rayOf([-3, 0.6, -1], [1, 0, 0]))!;
    assertAlmostEquals(t, 2.2, 1e-10);
    assertNear(surface.normal, Vec3.of([-0.8, 0.6, 0]), 1e-6);
    checkHits(shape, randomRays(5, 40, 1), 1);
  });

  it("finds a root at which the slope is infinite", async () => {
    const shape = await implicit("sqrt(max(x, 0)) - sqrt(max(-x, 0)) + y");
    assertAlmostEquals(trace(shape, rayOf([-3, 0, 0], [1, 0, 0]))!.t, 3, 1e-9);
  });

  it("has a normal where an idle part of the formula has no slope", async () => {
    const shape = await implicit("z + x + sqrt(max(x, 0))");
    assertNear(
      trace(shape, rayOf([-1, 0, 3], [0, 0, -1]))!.surface.normal,
      Vec3.of([1, 0, 1]).normalize(),
      1e-12,
    );
  });

  it("comes to an end on formulas that are zero all along a ray", async () => {
    const ray = rayOf([-3, 0.1, 0], [1, 0, 0]);
    for (const f of ["z", "0 * x", "0"]) assertEquals(trace(await implicit(f), ray), undefined);
    assertEquals(crossingsOf(await implicit("sin(x)^2 + cos(x)^2 - 1"), ray).length % 2, 0);
  });

  it("comes to an end on a formula with no last root", async () => {
    const crossings = crossingsOf(await implicit("sin(1/x)"), rayOf([-3, 0, 0], [1, 0, 0]));
    assertAlmostEquals(crossings[1], 3 - 1 / Math.PI, 1e-12);
    assertEquals(crossings.length % 2, 0);
  });

  it("shrinks generous bounds", async () => {
    const { min, max } = boundsOf(await implicit("(x - 3)^2 + y^2 + z^2 - 1", 100));
    assertNear(min, Vec3.of([2, -1, -1]), 0.15);
    assertNear(max, Vec3.of([4, 1, 1]), 0.15);
    assert(min.x <= 2 && max.x >= 4);
  });

  it("explains wrong bounds and an empty surface", async () => {
    await assertRejects(() => implicit("x", -1), InputError, "must be below max");
    const { notes } = await build({
      objects: [{ type: "implicit", f: "x^2 + 1", bounds: cube(1) }],
    });
    assertStringIncludes(notes.join(), "nowhere 0 or less");
  });
});
