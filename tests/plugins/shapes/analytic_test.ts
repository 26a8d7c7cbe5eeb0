/** What the oracle's ordinary rays do not reach: extremes, exact edges, and bad parameters. */
import { assert, assertAlmostEquals, assertEquals, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import {
  Bounds,
  Crossings,
  InputError,
  Ray,
  RayKind,
  type Triple,
  Vec3,
} from "../../../core/mod.ts";
import { randomDirection, seeded } from "../../_support/random.ts";
import { makeShape } from "../../_support/scene.ts";
import { boundsOf, distance, rayFrom, trace } from "./_tracing.ts";

type Description = Record<string, unknown>;
const { PI, SQRT1_2, sqrt } = Math;
const SQUARE = [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]];

/** Convex shapes of size `s`, which a ray that leaves outward can never meet again. */
const convex = (s: number): Description[] => [
  { type: "sphere", center: [0.1 * s, 0, 0], radius: s },
  { type: "sphere", radius: s, thetaMin: 20 },
  { type: "ellipsoid", radii: [s, s / 100, 2 * s] },
  { type: "box", min: [-s, -s, -s], max: [s, s / 2, s / 3] },
  { type: "cylinder", from: [-s, -s, 0], to: [s, s, s / 2], radius: s / 2 },
  { type: "cone", from: [-s, -s, 0], to: [s, s, s / 2], radius: s, capped: false },
  { type: "paraboloid", radius: s, height: s, capped: true },
  { type: "hyperboloid", radii: [s, s, s / 8], sheets: 2, zMin: 0, zMax: s / 2 },
  { type: "quadric", coefficients: [1, 0.2, 0, 0, 2, 0, s / 4, 3, 0, -s * s] },
  { type: "disk", radius: s, height: s / 3 },
  { type: "plane", point: [s, 0, 0], normal: [1, 2, 3] },
  { type: "polygon", vertices: [[-s, -s, -s], [s, -s, 0], [0, s, s / 3]] },
];

describe("precision", () => {
  for (const size of [1e-6, 1, 1e6]) {
    it(`shapes of size ${size} look the same from 1e8 times as far`, async () => {
      const random = seeded(1), torus = { type: "torus", majorRadius: size, minorRadius: size / 3 };
      for (const description of [...convex(size), torus]) {
        const shape = await makeShape(description);
        for (let i = 0; i < 200; i++) {
          const target = randomDirection(random).scale(size / 2), toward = randomDirection(random);
          const [near, far] = [1e2, 1e8].map((back) =>
            trace(shape, rayFrom(new Vec3().copy(target).addScaled(toward, -back * size), toward))
          );
          if (!near && description.type === "plane") continue;
          assertEquals(!far, !near, `${description.type}`);
          if (!near || !far) continue;
          const gap = distance(near.surface.point, far.surface.point);
          assert(
            gap * Math.abs(near.surface.normal.dot(toward)) < 1e-6 * size,
            `${description.type}`,
          );
        }
      }
    });

    it(`grazing rays leave shapes of size ${size} without hitting them again`, async () => {
      const random = seeded(2), ray = new Ray(), tangent = new Vec3(), other = new Vec3();
      for (const description of convex(size)) {
        const shape = await makeShape(description);
        for (let i = 0; i < 600; i++) {
          const origin = randomDirection(random).scale(size * 10 ** (i % 8 - 1));
          const target = randomDirection(random).scale(size / 2);
          const found = trace(shape, rayFrom(origin, target.subtract(origin)));
          if (!found) continue;
          const { normal } = found.surface;
          normal.basis(tangent, other);
          tangent.addScaled(other, 4 * random() - 2).addScaled(normal, 1e-9);
          found.surface.spawn(tangent.normalize(), RayKind.reflect, ray);
          assertEquals(trace(shape, ray)?.t, undefined, `${description.type}`);
        }
      }
    });
  }

  it("a wire a million times as long as it is thick keeps its radius", async () => {
    const wire = await makeShape({ type: "cylinder", radius: 1e-3, zMax: 1e3, capped: false });
    const random = seeded(3);
    for (let i = 0; i < 200; i++) {
      const toward = randomDirection(random), aim = Vec3.of([5e-4, 0, 100 + 800 * random()]);
      const { x, y } = trace(wire, rayFrom(aim.addScaled(toward, -10), toward))!.surface.point;
      assertAlmostEquals(Math.hypot(x, y), 1e-3, 1e-12);
    }
  });

  it("a thin torus is hit a hair inside its outline, and missed a hair outside", async () => {
    const minor = 1e-6, random = seeded(4);
    const torus = await makeShape({ type: "torus", majorRadius: 1, minorRadius: minor });
    for (let i = 0; i < 500; i++) {
      const phi = 2 * PI * random(), theta = 2 * random() - 1, skew = 4 * random() - 2;
      const core = Vec3.of([Math.cos(phi), Math.sin(phi), 0]),
        along = Vec3.of([-core.y, core.x, 0]);
      const normal = Vec3.of([0, 0, Math.sin(theta)]).addScaled(core, Math.cos(theta));
      const tangent = new Vec3().cross(normal, along).addScaled(along, skew);
      for (const share of [0.999, 1.001]) {
        const origin = new Vec3().copy(core).addScaled(normal, share * minor).addScaled(
          tangent,
          -5,
        );
        const found = trace(torus, rayFrom(origin, tangent));
        assertEquals(!!found, share < 1);
        if (!found) continue;
        const { x, y, z } = found.surface.point;
        assertAlmostEquals(Math.hypot(Math.hypot(x, y) - 1, z), minor, 1e-13);
      }
    }
  });
});

describe("exact rays", () => {
  const DOWN: Triple = [0, 0, -1], UP: Triple = [0, 0, 1];
  const doubleCone = { type: "quadric", coefficients: [1, 0, 0, 0, 1, 0, 0, -1, 0, 0] };
  const cases: [string, Description, Triple, Triple, number, Triple][] = [
    ["an apex", { type: "cone", height: 2 }, [0, 0, 5], DOWN, 3, UP],
    ["an open apex", { type: "cone", height: 2, capped: false }, [0, 0, 5], DOWN, 3, UP],
    ["a quadric's apex", doubleCone, [-2, 0, 0], [1, 0, 0], 2, UP],
    ["beside a cone's side", { type: "cone" }, [-1, 0, 1.5], [1, 0, -1], 0.75, [
      -SQRT1_2,
      0,
      SQRT1_2,
    ]],
    ["the pole of a dome", { type: "sphere", radius: 0.3, thetaMax: 90 }, [0, 0, 7], DOWN, 6.7, UP],
    [
      "the pole of an ellipsoid",
      { type: "ellipsoid", radii: [1, 2, 0.3] },
      [0, 0, 7],
      DOWN,
      6.7,
      UP,
    ],
    ["the bottom of a bowl", { type: "paraboloid" }, [0, 0, 0.7], [0, 0, -0.3], 7 / 3, DOWN],
    ["the tip of a sheet", { type: "hyperboloid", sheets: 2, zMin: 0 }, [0, 0, -5], UP, 6, DOWN],
    [
      "the dimple of an apple",
      { type: "torus", majorRadius: 3, minorRadius: 5 },
      [0, 0, 9],
      DOWN,
      5,
      UP,
    ],
    ["a torus from its centre", { type: "torus" }, [0, 0, 0], [0, 2, 0], 0.375, [0, -1, 0]],
    ["along a face of a box", { type: "box" }, [1, 0, 5], [-0, 0, -1], 4, UP],
  ];
  for (const [name, description, origin, direction, t, normal] of cases) {
    it(`hit ${name}`, async () => {
      const { t: found, surface } = trace(
        await makeShape(description),
        rayFrom(origin, direction),
      )!;
      assertAlmostEquals(found, t, 1e-12);
      assert(distance(surface.normal, Vec3.of(normal)) < 1e-12, `${surface.normal.toArray()}`);
      const { u, v, dpdu, dpdv, error } = surface;
      assert(Number.isFinite(u + v + dpdu.norm1() + dpdv.norm1() + error));
    });
  }

  it("end at infinity when they never leave a solid", async () => {
    const endless: [Description, Triple, number[]][] = [
      [{ type: "plane", normal: [0, 0, 1] }, [1, 0, 0], [Infinity]],
      [{ type: "plane", normal: [0, 0, 1] }, UP, [2]],
      [{ type: "quadric", coefficients: [1, 0, 0, 0, 1, 0, 0, 0, 0, -1] }, UP, [Infinity]],
      [{ type: "quadric", coefficients: [1, 0, 0, 0, 1, 0, 0, 0, -0.5, 0] }, UP, [2, Infinity]],
      [{ type: "quadric", coefficients: [1, 0, 0, 0, 1, 0, 0, 0, 0.5, 0] }, UP, [2]],
    ];
    for (const [description, direction, expected] of endless) {
      const out = new Crossings();
      (await makeShape(description)).crossings!(0, rayFrom([0, 0, -2], direction), out);
      assertEquals(out.hits.map(({ t }) => t).filter((t) => t > 0), expected);
    }
  });

  it("do not slip through the rim of a cone, or between two polygons", async () => {
    const cone = await makeShape({ type: "cone", radius: 1, topRadius: 0.5 }), random = seeded(5);
    const [a, b]: Triple[] = [[0.1, 0.2, 0.3], [1.3, 0.9, 0.7]];
    const left = await makeShape({ type: "polygon", vertices: [a, b, [0, 1, 0.1]] });
    const right = await makeShape({ type: "polygon", vertices: [b, a, [1, 0, 0.2]] });
    for (let i = 0; i < 2000; i++) {
      const phi = 2 * PI * random(), share = random();
      assert(
        trace(cone, rayFrom([0.1, 0.2, 0.5], [Math.cos(phi) - 0.1, Math.sin(phi) - 0.2, -0.5])),
      );
      const origin = randomDirection(random).add(Vec3.of([0, 0, 5]));
      const onEdge = Vec3.of(a).scale(share).addScaled(Vec3.of(b), 1 - share);
      const ray = rayFrom(origin, onEdge.subtract(origin));
      assert(trace(left, ray) || trace(right, ray));
    }
  });
});

it("no cap mirrors its picture, seen from outside", async () => {
  const square = [[-1, -1], [1, -1], [1, 1], [-1, 1]];
  const field = { type: "heightfield", size: [2, 2], values: [1, 1, 1, 1], base: 0, capped: true };
  for (
    const object of [{ type: "cylinder" }, { type: "cone", topRadius: 0.9 }, {
      type: "prism",
      outline: square,
    }, field]
  ) {
    for (const side of [1, -1]) {
      const { dpdu, dpdv } =
        trace(await makeShape(object), rayFrom([0.2, 0.3, 5 * side], [0, 0, -side]))!.surface;
      assertEquals([Math.sign(dpdu.x), Math.sign(dpdv.y)], [side, 1]);
    }
  }
});

describe("measures", () => {
  it("areas match their closed forms", async () => {
    const areas: [Description, number][] = [
      [{ type: "sphere", radius: 2 }, 16 * PI],
      [{ type: "sphere", thetaMax: 60, phiMax: 90 }, PI / 4],
      [{ type: "box", min: [0, 0, 0], max: [1, 2, 3] }, 22],
      [{ type: "cylinder", radius: 2, zMax: 3 }, 20 * PI],
      [{ type: "cone", radius: 3, height: 4 }, 24 * PI],
      [{ type: "cone", radius: 1, topRadius: 4, height: 4, capped: false }, 25 * PI],
      [{ type: "paraboloid" }, PI * (5 * sqrt(5) - 1) / 6],
      [{ type: "disk", radius: 2, innerRadius: 1, phiMax: 120 }, PI],
      [{ type: "torus", majorRadius: 2, minorRadius: 0.5 }, 4 * PI * PI],
      [{ type: "polygon", vertices: [[0, 0, 0], [2, 1, 0], [4, 0, 0], [2, 3, 0]] }, 4],
    ];
    for (const [description, area] of areas) {
      assertAlmostEquals(
        (await makeShape(description)).area!(0),
        area,
        1e-12,
        `${description.type}`,
      );
    }
  });

  it("bounds are the least that hold the shape", async () => {
    const boxes: [Description, Triple, Triple][] = [
      [{ type: "sphere", thetaMax: 90, phiMax: 90 }, [0, 0, 0], [1, 1, 1]],
      [{ type: "ellipsoid", radii: [1, 2, 3], phiMin: 90, phiMax: 270 }, [-1, -2, -3], [0, 2, 3]],
      [{ type: "cone", from: [0, 0, 0], to: [3, 4, 0] }, [-0.8, -0.6, -1], [3, 4, 1]],
      [{ type: "hyperboloid", sheets: 2, zMin: 0 }, [-sqrt(3), -sqrt(3), 1], [sqrt(3), sqrt(3), 2]],
      [{ type: "torus", phiMin: -45, phiMax: 45 }, [0.75 * SQRT1_2, -1.25 * SQRT1_2, -0.25], [
        1.25,
        1.25 * SQRT1_2,
        0.25,
      ]],
      [{ type: "quadric", coefficients: [1, 0, 0, -3, 4, 0, 0, 16, 0, 5] }, [1, -1, -0.5], [
        5,
        1,
        0.5,
      ]],
    ];
    for (const [description, low, high] of boxes) {
      const { min, max } = boundsOf(await makeShape(description));
      assert(
        distance(min, Vec3.of(low)) + distance(max, Vec3.of(high)) < 1e-12,
        `${description.type}`,
      );
    }
  });

  it("a plane square to an axis has flat bounds", async () => {
    const floor = await makeShape({ type: "plane", point: [1, 2, 3], normal: [0, -7, 0] });
    const { min, max } = boundsOf(floor);
    assertEquals([min.toArray(), max.toArray()], [[-Infinity, 2, -Infinity], [
      Infinity,
      2,
      Infinity,
    ]]);
  });

  it("a slanted rod or polygon stays out of the far corners of its bounds", async () => {
    const rod = await makeShape({ type: "cylinder", from: [0, 0, 0], to: [9, 9, 9], radius: 0.1 });
    const sheet = await makeShape({ type: "polygon", vertices: [[0, 0, 0], [9, 0, 9], [9, 9, 9]] });
    for (const shape of [rod, sheet]) {
      assertEquals(shape.overlaps!(0, new Bounds().set(6, 3, 3, 7, 4, 4)), false);
      assertEquals(shape.overlaps!(0, new Bounds().set(4, 4, 4, 5, 5, 5)), true);
    }
  });
});

describe("bad parameters", () => {
  const faults: [Description, string][] = [
    [
      { type: "sphere", thetaMin: 90, thetaMax: 30 },
      "thetaMin (90) must be less than thetaMax (30)",
    ],
    [{ type: "sphere", phiMin: 270, phiMax: 90 }, "phiMin 270 to phiMax 90"],
    [{ type: "torus", phiMin: -90 }, "phiMin -90 to phiMax 360"],
    [{ type: "box", min: [0, 2, 0], max: [1, 1, 1] }, "along y"],
    [{ type: "cylinder", zMin: 2 }, "zMin (2) must be less than zMax (1)"],
    [{ type: "cylinder", from: [0, 0, 0] }, "from is given without to"],
    [{ type: "cylinder", from: [1, 2, 3], to: [1, 2, 3] }, "the same point"],
    [{ type: "cone", from: [0, 0, 0], to: [0, 1, 0], height: 2 }, "height cannot be combined"],
    [{ type: "cone", radius: 0 }, "both 0"],
    [{ type: "disk", innerRadius: 2 }, "innerRadius (2) must be less than radius (1)"],
    [{ type: "hyperboloid", sheets: 2, zMin: -0.5, zMax: 0.5 }, "the gap between the sheets"],
    [{ type: "quadric", coefficients: [0, 0, 0, 0, 0, 0, 0, 0, 0, 1] }, "no surface"],
    [{ type: "quadric", coefficients: [1, 2, 3] }, "ten numbers"],
    [{ type: "polygon", vertices: [[0, 0, 0], [1, 1, 1], [2, 2, 2]] }, "no area"],
    [{ type: "polygon", vertices: [...SQUARE, [0, 0.5, 0.5]] }, "off the polygon's plane"],
    [
      { type: "polygon", vertices: SQUARE, holes: [[[2, 0, 0], [3, 0, 0], [3, 1, 0]]] },
      "hole 1 lies outside",
    ],
  ];
  for (const [description, message] of faults) {
    it(`${description.type}: ${message}`, async () => {
      await assertRejects(() => makeShape(description), InputError, message);
    });
  }
});
