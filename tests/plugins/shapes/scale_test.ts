/** Nothing may depend on the unit of length. */
import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Ray, RayKind } from "../../../core/mod.ts";
import { randomDirection, seeded } from "../../_support/random.ts";
import { makeShape, renderPixels } from "../../_support/scene.ts";
import { sphereMesh } from "./_composite.ts";
import { distance, rayFrom, trace } from "./_tracing.ts";

/** A ball of radius `s` that rests on a plane, seen from low down so that the contact shows. */
function ballOnPlane(s: number, ball: Record<string, unknown>) {
  return {
    camera: { type: "pinhole", from: [0.3 * s, 0.4 * s, 5 * s], at: [0, 0.5 * s, 0], fov: 40 },
    image: { width: 64, height: 64, samples: 1 },
    lights: [{ type: "point", position: [3 * s, 6 * s, 2 * s], intensity: 100 * s * s }],
    objects: [
      { type: "plane", point: [0, 0, 0], normal: [0, 1, 0] },
      { ...ball, material: { type: "phong", reflection: 0.3, transmission: 0.3 } },
    ],
  };
}

const BALLS = {
  "its own size": (s: number) => ({ type: "sphere", center: [0, s, 0], radius: s }),
  "a transform": (s: number) => ({ type: "sphere", center: [0, 1, 0], transform: [{ scale: s }] }),
};

describe("a sphere on a plane", () => {
  for (const [how, ball] of Object.entries(BALLS)) {
    for (const scale of [1e-30, 1e-6, 1e6, 1e30]) {
      it(`looks the same when scaled by ${scale} through ${how}`, async () => {
        const expected = await renderPixels(ballOnPlane(1, ball(1)));
        const scaled = await renderPixels(ballOnPlane(scale, ball(scale)));
        assert(expected.pixels.some((value, i) => i % 4 === 0 && value > 0.1), "the scene is lit");
        const differs = (value: number, i: number) => !(Math.abs(value - scaled.pixels[i]) < 1e-5);
        assertEquals(expected.pixels.filter(differs).length, 0);
        assertEquals(scaled.rays, expected.rays);
      });
    }
  }
});

/** Shapes of about the size `s`, by their own parameters. */
function shapesOfSize(s: number): Record<string, unknown>[] {
  const scaled = (...points: number[][]) => points.map((point) => point.map((x) => x * s));
  const [min, max] = scaled([-1, -1, -1], [1, 1, 1]), ball = sphereMesh(4), spline = "catmull-rom";
  const net = Array.from({ length: 16 }, (_, i) => [i % 4 - 1.5, (i >> 2) - 1.5, Math.sin(i)]);
  return [
    { type: "box", min, max },
    { type: "cone", radius: s, height: s },
    { type: "ellipsoid", radii: [s, s / 2, s] },
    { type: "paraboloid", radius: s, height: s },
    { type: "hyperboloid", radii: [s / 2, s / 2, s / 2] },
    { type: "disk", radius: s },
    { type: "torus", majorRadius: s, minorRadius: s / 2 },
    { type: "quadric", coefficients: [1, 0, 0, 0, 2, 0, 0, 3, 0, -s * s] },
    { type: "polygon", vertices: scaled([-1, -1, 0], [0, 0, 0], [1, -1, 0], [0, 2, 0]) },
    { ...ball, positions: scaled(...ball.positions) },
    {
      type: "csg",
      operation: "difference",
      children: [{ type: "box", min, max }, { type: "sphere", radius: 1.2 * s }],
    },
    { type: "implicit", f: `x^4 + y^4 + z^4 - ${s}^4 / 2`, bounds: { min, max } },
    { type: "parametric", x: `${s}*u`, y: `${s}*v`, z: `${s}*u*v`, u: [-1, 1], v: [-1, 1] },
    {
      type: "isosurface",
      size: [2, 2, 2],
      values: [1, 0, 0, 1, 0, 0, 1, 0],
      isovalue: 0.4,
      origin: min,
      spacing: 2 * s,
    },
    { type: "particles", positions: scaled([0, 0, 0], [0.7, 0, 0]), radius: s / 2 },
    { type: "lathe", profile: scaled([0, -1], [1, -0.5], [0.4, 0.4], [0, 1]), spline },
    { type: "prism", outline: scaled([-1, -1], [1, -1], [0, 1]), height: s, spline },
    { type: "bezier", patches: [scaled(...net)] },
    {
      type: "curves",
      lines: [scaled([-1, 0, 0], [0, 0.5, 0], [1, 0, 0.5])],
      radius: s / 2,
      spline,
    },
    { type: "heightfield", size: [2, 2], values: [0, 0.5, 0.2, 0], transform: [{ scale: 2 * s }] },
  ];
}

describe("from 1e-30 to 1e30", () => {
  shapesOfSize(1).forEach(({ type }, index) => {
    it(`a ${type} is hit at the same places, and leaves no acne`, async () => {
      const unit = await makeShape(shapesOfSize(1)[index]);
      for (const size of [1e-30, 1e30]) {
        const shape = await makeShape(shapesOfSize(size)[index]),
          random = seeded(index),
          next = new Ray();
        let hits = 0;
        for (let trial = 0; trial < 40; trial++) {
          const origin = randomDirection(random).scale(3);
          const direction = randomDirection(random).scale(0.7).subtract(origin).normalize();
          const expected = trace(unit, rayFrom(origin, direction));
          const found = trace(shape, rayFrom(origin.scale(size), direction));
          assertAlmostEquals((found?.t ?? 0) / size, expected?.t ?? 0, 1e-9);
          if (!found || !expected) continue;
          hits++;
          assertAlmostEquals(found.surface.normal.dot(expected.surface.normal), 1, 1e-9);
          assert(distance(found.surface.shading, expected.surface.shading) < 1e-5, "shading");
          assert(found.surface.error < 1e-6 * size, "the error bound is loose");
          found.surface.spawn(randomDirection(random), RayKind.reflect, next);
          assert(
            (trace(shape, next)?.t ?? Infinity) > 1e-6 * size,
            "a spawned ray hit its own origin",
          );
        }
        assert(hits > 2);
      }
    });
  });
});
