import { assert, assertAlmostEquals, assertEquals, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { fromFileUrl } from "@std/path";
import { Bounds, InputError, Vec3 } from "../../../core/mod.ts";
import { randomDirection, seeded } from "../../_support/random.ts";
import { build, cast, makeShape } from "../../_support/scene.ts";
import { asked } from "./_beads.ts";
import {
  ACCELERATORS,
  assertVector,
  boxMesh,
  markAt,
  marked,
  rayOf,
  surfaceAt,
} from "./_composite.ts";

const BEADS = fromFileUrl(new URL("./_beads.ts", import.meta.url));

const csg = (operation: string, ...children: object[]) => ({ type: "csg", operation, children });
const box = (min: number[], max: number[]) => ({ type: "box", min, max });
const sphere = (center: number[], radius: number) => ({ type: "sphere", center, radius });

/** A solid's description, and the oracle: whether it holds a point. */
interface Model {
  object: object;
  holds(point: readonly number[]): boolean;
}

/** A primitive on the whole-number grid, so that many faces coincide. */
function randomPrimitive(pick: (n: number) => number): Model {
  const min = [0, 1, 2].map(() => pick(3) - 2), max = min.map((low) => low + 1 + pick(3));
  const inBox = (p: readonly number[]) => p.every((x, axis) => x > min[axis] && x < max[axis]);
  const mesh = boxMesh(min, max), radius = 1 + pick(2);
  const distance = (p: readonly number[]) => Math.hypot(...p.map((x, axis) => x - min[axis]));
  const normal = [[0, 1, 0], [-1, 0, 0], [1, 1, -1]][pick(3)];
  const coefficients = [-1, 0, 0, 0, -1, 0, 0, -1, 0, 4];
  const choices: Model[] = [
    { object: box(min, max), holds: inBox },
    { object: box(min, max), holds: inBox },
    { object: mesh, holds: inBox },
    { object: { ...mesh, indices: mesh.indices.map((face) => face.toReversed()) }, holds: inBox },
    { object: sphere(min, radius), holds: (p) => distance(p) < radius },
    {
      object: { type: "plane", point: min, normal },
      holds: (p) => p.reduce((sum, x, axis) => sum + (x - min[axis]) * normal[axis], 0) < 0,
    },
    { object: { type: "quadric", coefficients }, holds: (p) => Math.hypot(...p) > 2 },
  ];
  return choices[pick(choices.length)];
}

function randomModel(pick: (n: number) => number, depth: number, definitions: object[]): Model {
  const child = (): Model => {
    const { object, holds } = depth > 0 && pick(3) === 0
      ? randomModel(pick, depth - 1, definitions)
      : randomPrimitive(pick);
    if (pick(3) > 0) return { object, holds };
    const placed = pick(2) ? object : { type: "instance", of: `d${definitions.push(object) - 1}` };
    const transform = [{ scale: [-1, 1, 1] }, { rotate: { axis: [0, 0, 1], angle: 90 } }];
    return { object: { ...placed, transform }, holds: ([x, y, z]) => holds([-y, -x, z]) };
  };
  const operation = ["union", "intersection", "difference", "group"][pick(depth === 2 ? 3 : 4)];
  const models = Array.from({ length: 2 + pick(operation === "intersection" ? 2 : 6) }, child);
  const children = models.map(({ object }) => object);
  return {
    object: operation === "group" ? { type: "group", children } : csg(operation, ...children),
    holds(p) {
      const [first, ...rest] = models.map(({ holds }) => holds(p));
      if (operation === "intersection") return first && !rest.includes(false);
      return operation === "difference"
        ? first && !rest.includes(true)
        : first || rest.includes(true);
    },
  };
}

describe("csg", () => {
  it("agrees with point membership on random trees, alike under every accelerator", async () => {
    const random = seeded(1), pick = (n: number) => Math.floor(random() * n);
    let hits = 0;
    for (let tree = 0; tree < 60; tree++) {
      const list: object[] = [], { object, holds } = randomModel(pick, 2, list);
      const definitions = Object.fromEntries(list.map((entry, at) => [`d${at}`, entry]));
      const scenes = [];
      for (const accelerator of ACCELERATORS) {
        scenes.push(await build({ accelerator, definitions, objects: [object] }));
      }
      for (let trial = 0; trial < 120; trial++) {
        const origin = randomDirection(random).scale(4 * random());
        const direction = randomDirection(random).subtract(origin).normalize();
        const [hit, ...others] = scenes.map((s) => cast(s, origin.toArray(), direction.toArray()));
        for (const other of others) assertEquals(other, hit);
        const holdsAt = (t: number) =>
          holds(new Vec3().copy(origin).addScaled(direction, t).toArray());
        const inside = holdsAt(0), end = hit ? hit.t - 1e-7 : 20;
        for (let step = 1; step <= 40; step++) assertEquals(holdsAt(end * step / 40), inside);
        if (!hit) continue;
        hits++;
        assertEquals(holdsAt(hit.t + 1e-7), !inside);
        const beside = (by: number) => holds(hit.point.map((x, axis) => x + by * hit.normal[axis]));
        assert(beside(-1e-7) && !beside(1e-7), "the normal points out");
      }
    }
    assert(hits > 2000, `${hits} hits`);
  });

  it("has no skin or inner wall where separately turned faces meet, at any scale", async () => {
    const random = seeded(2);
    for (const scale of [1e-6, 1, 1e6]) {
      const axis = randomDirection(random), [side, other] = [new Vec3(), new Vec3()];
      axis.basis(side, other);
      const at = (t: number) => new Vec3().copy(axis).scale(t * scale);
      const rod = (from: number, to: number, radius: number) => ({
        type: "cylinder",
        from: at(from).toArray(),
        to: at(to).toArray(),
        radius: radius * scale,
      });
      const washer = await build({ objects: [csg("difference", rod(0, 1, 2), rod(1, 0, 1))] });
      const joined = await build({ objects: [csg("union", rod(0, 1, 1), rod(2, 1, 1))] });
      for (let trial = 0; trial < 500; trial++) {
        const along = randomDirection(random).scale(0.1).add(axis).scale(scale);
        assertEquals(cast(washer, at(-3).toArray(), along.toArray()), null);
        const { t } = cast(joined, at(0.5).toArray(), along.toArray())!;
        assertAlmostEquals(t, 1.5 * scale / along.dot(axis), 1e-9);
      }
    }
  });

  it("is entered and left in turn by a ray that passes through, as in glass", async () => {
    const slabs = csg("union", box([0, -1, -1], [1, 1, 1]), boxMesh([1, -1, -1], [4, 1, 1]));
    const built = await build({ objects: [csg("difference", slabs, sphere([2, 0, 0], 0.5))] });
    const ray = rayOf([-1, 0, 0], [1, 0, 0]), met = [];
    for (let surface; (surface = surfaceAt(built, ray.origin.toArray(), [1, 0, 0]));) {
      met.push(surface.point.x, surface.normal.x);
      surface.spawn(ray.direction, 2, ray);
    }
    assertVector(met, [0, -1, 1.5, 1, 2.5, -1, 4, 1]);
  });

  it("keeps each child's material, and the earlier one's where faces coincide", async () => {
    const block = csg(
      "union",
      { ...box([0, 0, 0], [2, 1, 1]), material: marked(1) },
      box([1, 0, 0], [6, 1, 1]),
    );
    const bite = { ...sphere([5, 0.5, 1], 0.4), material: marked(3) };
    const built = await build({
      objects: [{ ...csg("difference", block, bite), material: marked(2) }],
    });
    const marks = [0.5, 1.5, 3, 5].map((x) => markAt(built, [x, 0.5, 5], [0, 0, -1]));
    assertEquals(marks, [1, 1, 2, 3]);
  });

  it("hands each level's material down to the faces below it", async () => {
    const bite = (x: number) => sphere([x, 0, 1], 0.4);
    const inner = {
      ...csg("union", bite(1), { ...bite(2), material: marked(1) }),
      material: marked(2),
    };
    const bites = { ...csg("union", inner, bite(3)), material: marked(3) };
    const bar = { ...csg("difference", box([0, -1, 0], [7, 1, 1]), bite(4)), material: marked(4) };
    const built = await build({
      objects: [{ ...csg("difference", bar, bites, bite(5)), material: marked(5) }],
    });
    const marks = [1, 2, 3, 4, 5, 6].map((x) => markAt(built, [x, 0, 5], [0, 0, -1]));
    assertEquals(marks, [2, 1, 3, 4, 5, 4]);
  });

  it("takes an isosurface", async () => {
    const values = [0, 1, 0, 1, 0, 1, 0, 1];
    const field = { type: "isosurface", isovalue: 0.25, size: [2, 2, 2], values };
    const built = await build({
      objects: [csg("difference", box([-1, 0, 0], [0.75, 1, 1]), field)],
    });
    const { t, normal } = cast(built, [2, 0.5, 0.5], [-1, 0, 0])!;
    assertVector([t, ...normal], [1.75, 1, 0, 0]);
  });

  it("has tight bounds", async () => {
    const ball = sphere([0, 0, 0], 2),
      floor = { type: "plane", point: [0, 1, 0], normal: [0, 1, 0] };
    const cases: [object, number[]][] = [
      [csg("union", ball, box([0, 0, 0], [3, 1, 1])), [-2, -2, -2, 3, 2, 2]],
      [csg("intersection", ball, box([0, 0, 0], [3, 1, 1])), [0, 0, 0, 2, 1, 1]],
      [csg("difference", ball, sphere([0, 0, 9], 8)), [-2, -2, -2, 2, 2, 2]],
      [csg("difference", ball, floor), [-2, 1, -2, 2, 2, 2]],
      [csg("intersection", floor, ball), [-2, -2, -2, 2, 1, 2]],
    ];
    const out = new Bounds();
    for (const [object, expected] of cases) {
      (await makeShape(object)).bounds(0, out);
      assertVector([...out.min.toArray(), ...out.max.toArray()], expected);
    }
    (await makeShape(csg("intersection", ball, sphere([9, 0, 0], 1)))).bounds(0, out);
    assert(out.isEmpty());
  });

  it("takes a third party's solid of many primitives", async () => {
    const objects = [csg("difference", box([0, -1, -1], [9, 1, 1]), { type: "beads", count: 20 })];
    for (const accelerator of ACCELERATORS) {
      const built = await build({ plugins: [BEADS], accelerator, objects });
      const { t, normal } = cast(built, [3, 0, 0], [1, 0, 0])!;
      assertVector([t, ...normal], [0.25, -1, 0, 0]);
    }
  });

  it("asks few of 1,000 holes for their crossings, listed or grouped", async () => {
    const holes = Array.from({ length: 1000 }, (_, at) => ({
      type: "beads",
      count: 1,
      transform: [{ scale: [1, 1, 8] }, { translate: [at % 40, Math.floor(at / 40), 0] }],
    }));
    const random = seeded(3), block = box([-1, -1, -1], [40, 25, 1]), rays = 500;
    for (const drills of [holes, [{ type: "group", children: holes }]]) {
      const objects = [csg("difference", block, ...drills)];
      const built = await build({ plugins: [BEADS], objects });
      assertEquals(cast(built, [7, 9, 5], [0, 0, -1]), null);
      asked.crossings = 0;
      for (let ray = 0; ray < rays; ray++) {
        cast(built, [40 * random(), 25 * random(), 0], randomDirection(random).toArray());
      }
      assert(asked.crossings > 0 && asked.crossings < 5 * rays, `${asked.crossings} tests`);
    }
  });

  it("says which child is no solid, and why", async () => {
    const disk = { type: "disk", radius: 1 }, ball = sphere([0, 0, 0], 1);
    const open = { ...boxMesh(), indices: boxMesh().indices.slice(1) };
    const cases: [object, string][] = [
      [disk, "child 2 of the csg is not a solid: it has an open surface"],
      [{ ...ball, phiMax: 90 }, "open surface"],
      [open, "mesh that is not closed: an edge at [-1, -1, -1]"],
      [{ type: "group", children: [ball, ball, disk] }, "has a child, number 3, that has an open"],
    ];
    for (const [child, text] of cases) {
      await assertRejects(() => makeShape(csg("union", ball, child)), InputError, text);
    }
  });
});

describe("what a csg hands on", () => {
  const DOWN = [0, 0, -1], fog = (absorption: number) => ({ type: "homogeneous", absorption });

  it("is each face's own medium, or that of the nearest level, flattened or not", async () => {
    const own = { ...sphere([0, 0, 0], 1), medium: fog(1) };
    const inner = { ...csg("union", own, sphere([3, 0, 0], 1)), medium: fog(2) };
    const moved = { ...csg("union", sphere([0, 0, 0], 1), sphere([0, 1, 0], 1)), medium: fog(3) };
    const children = [
      inner,
      { ...moved, transform: [{ translate: [6, 0, 0] }] },
      sphere([9, 0, 0], 1),
    ];
    for (const whole of [csg("union", ...children), { type: "group", children }]) {
      const built = await build({ objects: [{ ...whole, medium: fog(4) }] });
      const media = [0, 3, 6, 9].map((x) => surfaceAt(built, [x, 0, 5], DOWN)!.medium);
      assertEquals(new Set([...media, undefined]).size, 5);
      assert(media[3] === built.objects[0].medium);
    }
  });

  it("is the space of the object that has the material", async () => {
    const shift = (x: number) => ({ transform: [{ translate: [x, 0, 0] }] }),
      ball = sphere([0, 0, 0], 1);
    const flattened = {
      ...csg("union", { ...ball, ...shift(3) }, { ...ball, ...shift(6), material: marked(1) }),
      material: marked(2),
    };
    const whole = { ...csg("union", flattened, { ...ball, ...shift(9) }), ...shift(100) };
    const instance = { type: "instance", of: "whole", ...shift(1000), material: marked(3) };
    const built = await build({ definitions: { whole }, objects: [instance] });
    for (const [x, local] of [[1103, 3], [1106, 0], [1109, 109]]) {
      const surface = surfaceAt(built, [x, 0, 5], DOWN)!;
      assertVector(surface.toObjectSpace(surface.point, 1), [local, 0, 1]);
    }
  });
});

it("an intersection of many solids, some hollow, agrees with their own insides", async () => {
  const random = seeded(9),
    centers = Array.from({ length: 60 }, () => randomDirection(random).scale(0.5));
  const children = centers.map((center, index) => {
    const ball = sphere([...center.toArray()], 2);
    return index % 10 ? ball : csg("difference", ball, sphere([...center.toArray()], 0.3));
  });
  const built = await build({ objects: [csg("intersection", ...children)] });
  const holds = (point: Vec3) =>
    centers.every((center, index) => {
      const distance = new Vec3().copy(point).subtract(center).length();
      return distance < 2 && (index % 10 > 0 || distance > 0.3);
    });
  for (let trial = 0; trial < 200; trial++) {
    const origin = randomDirection(random).scale(3 * random()).toArray();
    const ray = rayOf(
      origin,
      randomDirection(random).subtract(Vec3.of(origin)).normalize().toArray(),
    );
    const holdsAt = (t: number) => holds(ray.at(t, new Vec3()));
    const t = cast(built, origin, ray.direction.toArray())!.t;
    assert(holdsAt(t - 1e-9) !== holdsAt(t + 1e-9));
    for (let step = 1; step < 20; step++) assertEquals(holdsAt(t * step / 20), holdsAt(0));
  }
});
