import { assert, assertAlmostEquals, assertEquals, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { InputError, type Ray, Vec3 } from "../../../core/mod.ts";
import { makeShape } from "../../_support/scene.ts";
import {
  assertNear,
  boundsOf,
  checkHits,
  crossingsOf,
  randomRays,
  rayOf,
  SCALES,
  trace,
} from "./_fields.ts";

const parametric = (parameters: object) => makeShape({ type: "parametric", ...parameters });
const graph = (z: string, half: number) =>
  parametric({ x: "u", y: "v", z, u: [-half, half], v: [-half, half] });

function sphere(radius = 1, [x, y, z]: readonly number[] = [0, 0, 0]) {
  return parametric({
    x: `${x} + ${radius}*sin(u)*cos(v)`,
    y: `${y} + ${radius}*sin(u)*sin(v)`,
    z: `${z} + ${radius}*cos(u)`,
    u: [0, "pi"],
    v: [0, "2*pi"],
  });
}

/** The roots beyond 0 of a t² + 2 b t + c, in order. */
function roots(a: number, b: number, c: number): number[] {
  const root = Math.sqrt(b * b - a * c);
  return [(-b - root) / a, (-b + root) / a].filter((t) => t > 0).sort((s, t) => s - t);
}

const onUnitSphere = ({ origin: o, direction: d }: Ray) => roots(d.dot(d), o.dot(d), o.dot(o) - 1);

describe("parametric", () => {
  it("matches a sphere in t, normal and uv", async () => {
    const shape = await sphere();
    for (const ray of randomRays(1, 400, 1.3)) {
      const found = trace(shape, ray);
      assertAlmostEquals(found?.t ?? 0, onUnitSphere(ray)[0] ?? 0, 1e-10);
      if (!found) continue;
      const { normal, point, u, v, dpdv } = found.surface;
      assertNear(normal, point, 1e-10);
      assertAlmostEquals(u, Math.acos(point.z) / Math.PI, 1e-9);
      assertAlmostEquals(v, 0.5 + Math.atan2(-point.y, -point.x) / (2 * Math.PI), 1e-9);
      assertNear(dpdv, Vec3.of([-point.y, point.x, 0]).scale(2 * Math.PI), 1e-9);
    }
  });

  it("has no hole at poles, seams, the borders of patches or the silhouette", async () => {
    const shape = await sphere();
    for (let i = 0; i <= 8; i++) {
      for (let j = 0; j < 8; j++) {
        const u = i * Math.PI / 8, v = j * Math.PI / 4;
        const point = Vec3.of([Math.sin(u) * Math.cos(v), Math.sin(u) * Math.sin(v), Math.cos(u)]);
        for (const from of [[0, 0, 0], [0.3, -0.2, 0.1]] as const) {
          const { t, surface } = trace(
            shape,
            rayOf(from, new Vec3().copy(point).subtract(Vec3.of(from)).toArray()),
          )!;
          assertAlmostEquals(t, 1, 1e-10);
          assertNear(surface.normal, point, 1e-6);
        }
      }
    }
    for (const gap of [1e-3, 1e-6, 1e-9]) {
      const past = (y: number) => rayOf([-3, 0.6 * y, 0.8 * y], [1, 0, 0]);
      assertAlmostEquals(trace(shape, past(1 - gap))!.t, 3 - Math.sqrt(2 * gap - gap * gap), 1e-7);
      assertEquals(trace(shape, past(1 + gap)), undefined);
    }
  });

  it("matches a saddle, and ends at its ranges", async () => {
    const shape = await graph("u*v", 1), point = new Vec3();
    for (const ray of randomRays(2, 400, 1.5)) {
      const { origin: o, direction: d } = ray;
      const [t = 0] = roots(d.x * d.y, (o.x * d.y + o.y * d.x - d.z) / 2, o.x * o.y - o.z)
        .filter((t) => Math.max(Math.abs(ray.at(t, point).x), Math.abs(point.y)) <= 1);
      assertAlmostEquals(trace(shape, ray)?.t ?? 0, t, 1e-9);
    }
  });

  it("has no surface where a formula is undefined", async () => {
    const dome = await graph("sqrt(1 - u^2 - v^2)", 1.2), point = new Vec3();
    for (const ray of randomRays(3, 150, 1.2)) {
      const [t = 0] = onUnitSphere(ray).filter((t) => ray.at(t, point).z > 0);
      assertAlmostEquals(trace(dome, ray)?.t ?? 0, t, 1e-9);
    }
  });

  it("draws no wall at a pole, and no hole near 0 / 0", async () => {
    const hyperbola = await graph("1/u", 1);
    assertEquals(trace(hyperbola, rayOf([-2, 0.3, 0.5], [1, 0, 0])), undefined);
    assertAlmostEquals(trace(hyperbola, rayOf([-2, 0.3, 400], [1, 0, 0]))!.t, 2.0025, 1e-9);
    const hat = await graph("sin(sqrt(u^2 + v^2)) / sqrt(u^2 + v^2)", 8);
    for (const r of [5, 0.1, 1e-3]) {
      assertAlmostEquals(trace(hat, rayOf([r, 0, 2], [0, 0, -1]))!.t, 2 - Math.sin(r) / r, 1e-9);
    }
  });

  it("finds the nearest of many folds, and the two sides of a crease", async () => {
    const waves = await graph("sin(300*u)", 1), roof = await graph("abs(u - 0.1)", 1);
    const first = (Math.asin(0.5) + 2 * Math.PI) / 300;
    assertAlmostEquals(trace(waves, rayOf([0.01, 0.2, 0.5], [1, 0, 0]))!.t, first - 0.01, 1e-10);
    for (const x of [0.1, 0.1 + 1e-9, -0.4]) {
      assertAlmostEquals(
        trace(roof, rayOf([x, 0, 2], [0, 0, -1]))!.t,
        2 - Math.abs(x - 0.1),
        1e-10,
      );
    }
  });

  it("stays exact where it is small, however large it grows elsewhere", async () => {
    const { t, surface } = trace(await graph("exp(20*u)", 2), rayOf([0, 0.3, 3], [0, 0, -1]))!;
    assertAlmostEquals(t, 2, 1e-11);
    assert(surface.error < 1e-9);
  });

  it("makes one patch of a plane, and takes numbers as formulas", async () => {
    const shape = await parametric({ x: "u", y: "v", z: 0, v: [1, 0] });
    assertEquals(shape.count, 1);
    assertNear(
      trace(shape, rayOf([0.2, 0.7, -1], [0, 0, 1]))!.surface.normal,
      Vec3.of([0, 0, 1]),
      0,
    );
    checkHits(shape, randomRays(4, 100, 0.5, Vec3.of([0.5, 0.5, 0])), 1);
  });

  it("has no acne, and tight bounds, at any scale", async () => {
    for (const { size, center } of SCALES) {
      const shape = await sphere(size, center);
      checkHits(shape, randomRays(5, 60, size, Vec3.of(center)), size);
      assert(boundsOf(shape).radius() < 1.001 * Math.sqrt(3) * size);
    }
  });

  it("is a solid if it is closed, and counts a root once at poles, seams and borders", async () => {
    const ball = { x: "sin(u)*cos(v)", y: "sin(u)*sin(v)", z: "cos(u)", v: [0, "2*pi"] };
    // The second range covers the ball twice.
    for (const u of [[0, "pi"], [0, "2*pi"]]) {
      const shape = await parametric({ ...ball, u });
      for (const [x, y, z] of [[0, 0, 1], [1, 0, 0], [0, 1, 0], [0.6, 0, 0.8], [0.48, 0.6, 0.64]]) {
        const found = crossingsOf(shape, rayOf([-3 * x, -3 * y, -3 * z], [x, y, z]));
        assertEquals(found.map((t) => t.toFixed(9)), ["2.000000000", "4.000000000"]);
      }
      assertEquals(crossingsOf(shape, rayOf([1, 0, -3], [0, 0, 1])).length % 2, 0);
    }
    assertEquals((await parametric({ ...ball, u: [0, 3] })).crossings, undefined);
  });

  const SIGNED_POWERS = [
    "#/abs(#)*abs(#)^p",
    "sign(#)*abs(#)^p",
    "#*abs(#)^(p - 1)",
    "abs(#)^p*#/sqrt(#^2)",
  ];
  for (const text of SIGNED_POWERS) {
    it(`draws all of a superellipsoid, in finite boxes, from ${text}`, async () => {
      const power = (of: string) => text.replaceAll("#", of), p = 0.5;
      const shape = await parametric({
        where: { p, ring: power("cos(u)") },
        x: `ring*(${power("cos(v)")})`,
        y: `ring*(${power("sin(v)")})`,
        z: power("sin(u)"),
        u: ["-pi/2", "pi/2"],
        v: ["-pi", "pi"],
      });
      assert(boundsOf(shape).radius() < 2.5);
      for (const [index, { direction }] of randomRays(6, 60, 1).entries()) {
        if (index % 2) direction.y *= 10 ** -(index / 8);
        const t = direction.toArray().reduce((sum, x) => sum + Math.abs(x) ** (2 / p), 0) **
          (-p / 2);
        assertAlmostEquals(trace(shape, rayOf([0, 0, 0], direction.toArray()))?.t ?? 0, t, 1e-7);
      }
    });
  }

  it("draws no wall at a jump", async () => {
    const stairs = await graph("floor(3*u + 0.1)", 1);
    assertEquals(trace(stairs, rayOf([-2, 0.3, 0.5], [1, 0, 0])), undefined);
    assertAlmostEquals(trace(stairs, rayOf([0.3001, 0.3, 5], [0, 0, -1]))!.t, 4, 1e-12);
  });

  it("names the parameter at fault", async () => {
    await assertRejects(
      () => parametric({ x: "u", y: "v", z: 0, u: [1, "2/2"] }),
      InputError,
      "is empty",
    );
    await assertRejects(() => parametric({ x: "u", y: "x", z: 0 }), InputError, 'unknown name "x"');
  });
});
