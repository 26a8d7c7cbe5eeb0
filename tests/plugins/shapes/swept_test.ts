/** Lathes, prisms, height fields, patches and curves, on the rays that random ones never are. */
import { assertAlmostEquals, assertEquals, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { join } from "@std/path";
import { InputError, type Shape, type Triple, Vec3 } from "../../../core/mod.ts";
import { folderWith } from "../../_support/cli.ts";
import { randomDirection, seeded } from "../../_support/random.ts";
import { build, cast, makeShape } from "../../_support/scene.ts";
import { assertNear, boundsOf, crossingsOf } from "./_fields.ts";
import { rayFrom, trace } from "./_tracing.ts";

function assertCrossings(
  shape: Shape,
  origin: Triple,
  direction: Triple,
  expected: number[],
  within = 1e-12,
) {
  const found = crossingsOf(shape, rayFrom(origin, direction)).filter((t) => t > 0);
  assertEquals(found.length, expected.length, `from ${origin}, crossings at ${found}`);
  expected.forEach((t, i) => assertAlmostEquals(found[i], t, within));
}

/** Points of the unit circle from -90 degrees on, a turn / `parts` apart. */
const circle = (count: number, parts: number) =>
  Array.from(
    { length: count },
    (_, i) => [Math.sin, (a: number) => -Math.cos(a)].map((f) => f(2 * Math.PI * i / parts)),
  );

describe("lathe", () => {
  const spindle = { type: "lathe", profile: [[0, 0], [1, 0], [1, 1], [2, 2], [0, 3]] };

  it("is exact for level rays, rays along the axis, and rays through its joints", async () => {
    for (const shape of [spindle, { ...spindle, profile: spindle.profile.toReversed() }]) {
      const lathe = await makeShape(shape);
      for (const climb of [0, 1e-20, -1e-16, 1e-14]) {
        assertCrossings(lathe, [-5, 0.6, 0.5], [1, 0, climb], [4.2, 5.8]);
        assertCrossings(lathe, [-5, 0, 1], [1, 0, climb], [4, 6]);
        assertCrossings(lathe, [-5, 1.2, 2], [2, 0, climb], [1.7, 3.3]);
        assertCrossings(lathe, [0, 0, 1.5], [0, 1, climb], [1.5]);
      }
      assertCrossings(lathe, [0, 0, 5], [0, 0, -1], [2, 5]);
      assertCrossings(lathe, [1.5, 0, -1], [0, 0, 1], [2.5, 3.25]);
      assertNear(
        trace(lathe, rayFrom([0.2, 0, -1], [0, 0, 1]))!.surface.normal,
        Vec3.of([0, 0, -1]),
        0,
      );
    }
  });

  it("lets no ray out through a joint or a pole", async () => {
    const profile = circle(9, 16), random = seeded(1);
    const lathe = await makeShape({ type: "lathe", profile, spline: "catmull-rom" });
    for (let trial = 0; trial < 3000; trial++) {
      const [r, z] = profile[trial % 9], angle = trial % 2 * 7 * random();
      const from = randomDirection(random).scale(0.5);
      if (trial % 5 === 0) from.set(0, 0, 0.9 * z + 10 ** -(trial % 17) * 0.01);
      const ray = rayFrom(
        from,
        Vec3.of([r * Math.cos(angle), r * Math.sin(angle), z]).subtract(from),
      );
      assertAlmostEquals(trace(lathe, ray)!.t, 1, 1e-9);
      assertEquals(crossingsOf(lathe, ray).filter((t) => t > 0).length, 1);
    }
  });

  it("is a solid only if it is closed and whole", async () => {
    const isSolid = async (more: object) => !!(await makeShape({ ...spindle, ...more })).crossings;
    assertEquals(await isSolid({ phiMax: 90 }), false);
    assertEquals(await isSolid({ profile: [[0, 0], [1, 1]] }), false);
    assertEquals(await isSolid({ profile: circle(9, 8).map(([r, z]) => [r + 2, z]) }), true);
  });
});

describe("splines", () => {
  const radiusAt = async (spline: string, outline: number[][], [x, y]: number[]) =>
    trace(await makeShape({ type: "prism", outline, spline }), rayFrom([0, 0, 0.5], [x, y, 0]))!;

  it("pass through their points, or by the B-spline's weights, and close smoothly", async () => {
    const outline = circle(12, 12);
    for (const point of outline) {
      const { t, surface } = await radiusAt("catmull-rom", outline, point);
      assertAlmostEquals(t, 1, 1e-12);
      assertNear(surface.normal, surface.point.set(point[0], point[1], 0), 1e-5);
      assertAlmostEquals(
        (await radiusAt("b-spline", outline, point)).t,
        (4 + Math.sqrt(3)) / 6,
        1e-12,
      );
    }
    // Half way, even points have the weights (-1, 9, 9, -1) / 16.
    const { t } = await radiusAt("catmull-rom", outline, circle(2, 24)[1]);
    assertAlmostEquals(t, (9 * Math.cos(Math.PI / 12) - Math.cos(Math.PI / 4)) / 8, 1e-12);
  });

  it("keep a corner at a point that is given twice, and have exact bounds", async () => {
    const doubled = [[-1, -1], [1, -1], [1, 1], [-1, 1]].flatMap((point) => [point, point]);
    assertAlmostEquals((await radiusAt("catmull-rom", doubled, [1, 0.9])).t, 1, 1e-12);
    const arch = await makeShape({
      type: "prism",
      spline: "bezier",
      outline: [[0, 0], [2, 4], [-2, 4]],
    });
    assertNear(boundsOf(arch).max, Vec3.of([1 / Math.sqrt(3), 3, 1]), 1e-12);
  });
});

describe("prism", () => {
  it("is exact for rays along z, in a cap's height, and through its corners", async () => {
    const outline = [[2, 0], [0, 2], [-2, 0], [0, -2]],
      holes = [outline.map(([x, y]) => [x / 2, y / 2])];
    const prism = await makeShape({ type: "prism", outline, holes, height: 2 });
    assertCrossings(prism, [-1.5, 0, 5], [0, 0, -1], [3, 5]);
    assertCrossings(prism, [0, 0, 5], [0, 0, -1], []);
    assertCrossings(prism, [1.5, 0, 1], [0, 0, 1], [1]);
    assertCrossings(prism, [-5, 0, 1], [1, 0, 0], [3, 4, 6, 7]);
    assertCrossings(prism, [-3, 0, 3], [1, 0, -1], [1, 2]);
    assertCrossings(prism, [-5, 0, 3], [1, 0, 0], []);
  });
});

describe("heightfield", () => {
  it("stands an image upright, with its numbers as they are stored", async () => {
    const rows = Float32Array.of(0, 0.25, 0.5, 1, 1, 3),
      header = new TextEncoder().encode("Pf\n3 2\n-1\n");
    // A PFM file starts with its bottom row.
    const folder = folderWith({
      "a.pfm": Uint8Array.of(...header, ...new Uint8Array(rows.buffer)),
    });
    const field = await makeShape({ type: "heightfield", file: join(folder, "a.pfm") });
    rows.forEach((height, i) => {
      const found = trace(field, rayFrom([i % 3 / 2, Math.floor(i / 3), 5], [0, 0, -1]))!;
      assertAlmostEquals(found.t, 5 - height, 1e-12);
      assertEquals([found.surface.u, found.surface.v], [i % 3 / 2, Math.floor(i / 3)]);
    });
  });

  it("agrees with a mesh of the same triangles, and shades as smoothly as its function", async () => {
    const [nx, ny] = [70, 37],
      random = seeded(2),
      height = (x: number, y: number) => Math.sin(9 * x) * y * 0.2;
    const positions = Array.from(
      { length: nx * ny },
      (_, i) => [i % nx / (nx - 1), Math.floor(i / nx) / (ny - 1)],
    )
      .map(([x, y]) => [x, y, height(x, y)]);
    const indices = positions.flatMap(([x, y], a) =>
      x < 1 && y < 1 ? [[a, a + 1, a + nx + 1], [a, a + nx + 1, a + nx]] : []
    );
    const mesh = await build({ objects: [{ type: "mesh", positions, indices }] });
    const field = await makeShape({
      type: "heightfield",
      size: [nx, ny],
      values: positions.map((p) => p[2]),
    });
    for (let trial = 0; trial < 2000; trial++) {
      const origin = Vec3.of([random(), random(), 0.6 * random() - 0.3]),
        direction = randomDirection(random);
      if (trial % 4 === 0) direction[(["x", "y", "z"] as const)[trial % 3]] = 0;
      if (trial % 4 === 1) {
        direction.copy(Vec3.of(positions[nx + 1 + trial % 60 + nx * (trial % 33)] as never))
          .subtract(origin.add(Vec3.of([0, 0, 3])));
      }
      const found = trace(field, rayFrom(origin, direction));
      assertAlmostEquals(
        found?.t ?? 0,
        cast(mesh, origin.toArray(), direction.toArray())?.t ?? 0,
        1e-9,
      );
      if (!found) continue;
      const { point: { x, y }, shading } = found.surface;
      assertNear(
        shading,
        Vec3.of([-1.8 * Math.cos(9 * x) * y, -0.2 * Math.sin(9 * x), 1]).normalize(),
        0.04,
      );
    }
  });

  it("has a surface where it is flat", async () => {
    const flat = await makeShape({ type: "heightfield", size: [2, 2], values: [0, 0, 0, 0] });
    for (const z of [1, -1]) assertEquals(trace(flat, rayFrom([0.3, 0.3, z], [0.1, 0, -z]))!.t, 1);
  });
});

describe("bezier", () => {
  it("has a normal and no hole where an edge shrinks to a point", async () => {
    const k = 0.5523, arc = [[1, 0], [1, k], [k, 1], [0, 1]];
    const dome = [[1, 1], [-1, 1], [-1, -1], [1, -1]].map(([a, b]) =>
      arc.flatMap(([r, z]) => arc.map(([x, y]) => [a * r * x, b * r * y, z]))
    );
    const ball = await makeShape({
      type: "bezier",
      patches: [...dome, ...dome.map((patch) => patch.map(([x, y, z]) => [x, y, -z]))],
    });
    for (const axis of [[0, 0, 1], [0, 0, -1], [1, 0, 0], [0, -1, 0]] as const) {
      assertNear(trace(ball, rayFrom([0, 0, 0], axis))!.surface.normal, Vec3.of(axis), 1e-6);
      assertCrossings(ball, [-3 * axis[0], -3 * axis[1], -3 * axis[2]], axis, [2, 4], 1e-10);
    }
  });
});

describe("curves", () => {
  it("have no wall inside, however short their segments, and close into a ring", async () => {
    const line = Array.from({ length: 21 }, (_, i) => [i / 10, 0, 0]);
    for (const spline of ["linear", "catmull-rom"]) {
      const rod = await makeShape({ type: "curves", lines: [line], radius: 0.5, spline });
      assertAlmostEquals(trace(rod, rayFrom([-0.2, 0.3, 0], [1, 0, 0]))!.t, 2.6, 1e-12);
      assertAlmostEquals(trace(rod, rayFrom([1, 0.3, 2], [0, 0, -1]))!.t, 1.6, 1e-12);
      const loop = circle(25, 24).map(([x, y]) => [x, y, 0]);
      const ring = await makeShape({ type: "curves", lines: [loop], radius: 0.3, spline });
      assertAlmostEquals(
        trace(ring, rayFrom([-0.5, -1, 0], [1, 0, 0]))!.t,
        0.5 + Math.sqrt(1.3 ** 2 - 1),
        0.015,
      );
    }
  });

  it("keep the shape of a hair that is far thinner than it is long", async () => {
    const points = [[0, 0, 0], [1, 1, 0], [2, 1, 0], [3, 0, 0]], radius = 1e-6;
    const hair = await makeShape({ type: "curves", lines: [points], radius, spline: "bezier" });
    for (const s of [0.1, 0.37, 0.5, 0.93]) {
      const { t } = trace(hair, rayFrom([3 * s, 9, 0.6 * radius], [0, -1, 0]))!;
      assertAlmostEquals(t, 9 - 3 * s * (1 - s) - 0.8 * radius * Math.hypot(1, 1 - 2 * s), 1e-9);
    }
  });

  it("take their lines from a file, and a radius for each point from a list", async () => {
    const file = join(
      folderWith({ "a.csv": "0,0,0\n1,0,0\n3,0,0\n0,5,0\n1,5,0\n3,5,0\n" }),
      "a.csv",
    );
    const shape = await makeShape({
      type: "curves",
      file,
      pointsPerLine: 3,
      radius: [0.1, 0.4, 0.2],
    });
    assertEquals([shape.count, boundsOf(shape).max.toArray()], [4, [3.2, 5.4, 0.4]]);
    assertAlmostEquals(trace(shape, rayFrom([1, 5, 2], [0, 0, -1]))!.t, 1.6, 1e-12);
  });
});

describe("the swept shapes", () => {
  it("name what is wrong with their parameters", async () => {
    const line = [[0, 0, 0], [1, 0, 0], [1, 1, 0]];
    const mistakes: [object, string][] = [
      [{ type: "lathe", profile: [[1, 0], [-1, 1]] }, "radius -1 is negative"],
      [{ type: "lathe", profile: [[0, 0], [0, 1]] }, "no surface"],
      [{ type: "lathe", profile: [[1, 1], [1, 1]] }, "no surface"],
      [{ type: "lathe", profile: [[1, 0], [1, 1]], spline: "bezier" }, "not 2"],
      [{ type: "prism", outline: [[0, 0], [1, 1], [2, 2]] }, "one line"],
      [{ type: "prism", outline: circle(4, 4), spline: "bezier" }, "not 4"],
      [{ type: "heightfield", size: [2, 2] }, '"size" and "values"'],
      [{ type: "heightfield", size: [2, 2], values: [1, 2, 3] }, "needs 4 values, not 3"],
      [{ type: "heightfield", size: [2, 2], values: [1, 2, 3, 4], base: 2 }, "above the lowest"],
      [{ type: "bezier" }, '"file" or "patches"'],
      [{ type: "bezier", patches: [line] }, "16 points"],
      [{ type: "curves", lines: [line], spline: "b-spline" }, "4 or more points"],
      [{ type: "curves", lines: [[[0, 0, 0, 1], [1, 0, 0]]] }, "or none"],
      [{ type: "curves", lines: [[[0, 0], [1, 0]]] }, "three numbers"],
    ];
    for (const [object, text] of mistakes) {
      await assertRejects(() => makeShape(object), InputError, text);
    }
  });
});
