import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { decode } from "npm:fast-png@8.0.0";
import { Bounds, Hit, Ray, Vec3 } from "../../../core/mod.ts";
import { Hierarchy } from "../../../host/structure/hierarchy.ts";
import { measure } from "../../../host/structure/measure.ts";
import { evaluate, filmRay, fitProjection } from "../../../host/structure/projection.ts";
import { traceViewport } from "../../../host/structure/viewport.ts";
import { walk } from "../../../host/structure/walk.ts";
import { drawBoxes } from "../../../host/structure/wireframe.ts";
import { ACCELERATORS } from "../../_support/accelerators.ts";
import { seeded } from "../../_support/random.ts";
import { build } from "../../_support/scene.ts";

const random = seeded(3), point = () => [random(), random(), random()];
const cube = (x) => ({ type: "box", min: [x, 0, 0], max: [x + 1, 1, 1] });
const BALLS = Array.from(
  { length: 150 },
  () => ({ type: "sphere", center: point(), radius: 0.05 }),
);
const BVH2 = { type: "bvh2", leafSize: 1 };

function* leavesOf(node) {
  if (node.children) { for (const child of node.children()) yield* leavesOf(child); }
  else yield node;
}

describe("a structure's figures", () => {
  it("are those worked out on paper for two cubes", async () => {
    const { builder } = await build({ accelerator: BVH2, objects: [cube(0), cube(3)] });
    const { structure: { sahCost, ...counts }, histograms } = measure(Hierarchy.of(builder));
    assertEquals(counts, { nodes: 3, leaves: 2, depth: 1, references: 2 });
    assertEquals(histograms, { leafSize: { 1: 2 }, leafDepth: { 1: 2 } });
    // The root has an area of 18. Each leaf has 6, and costs a visit and a test.
    assertAlmostEquals(sahCost, 1 + 2 * 2 * 6 / 18, 1e-5);
  });

  it("tell apart groups that start with the same instance", async () => {
    const post = { type: "instance", of: "post" };
    const objects = [3, 6].map((x) => ({ type: "group", children: [post, cube(x)] }));
    const { builder } = await build({ accelerator: BVH2, definitions: { post: cube(0) }, objects });
    assertEquals(measure(Hierarchy.of(builder)).structure.nodes, 9);
  });

  it("count an instance's nodes once, and its cost for each copy", async () => {
    const definitions = { pair: { type: "group", children: [cube(0), cube(3)] } };
    const objects = [0, 2].map((y) => ({
      type: "instance",
      of: "pair",
      transform: [{ translate: [0, y, 0] }],
    }));
    const { builder } = await build({ accelerator: BVH2, definitions, objects });
    const { sahCost, ...counts } = measure(Hierarchy.of(builder)).structure;
    assertEquals(counts, { nodes: 6, leaves: 4, depth: 3, references: 4 });
    assertAlmostEquals(sahCost, 1 + 2 * (2 + 7 / 3) * 18 / 38, 1e-5);
  });
});

describe("what the accelerators show", () => {
  for (const { name } of ACCELERATORS) {
    it(`${name} has each ball in a leaf at its centre, and a walk tests what its traversal does`, async () => {
      const { builder } = await build({ accelerator: name, objects: BALLS });
      const hierarchy = Hierarchy.of(builder), { root, primitives } = hierarchy.top;
      const leaves = [...leavesOf(root)];
      BALLS.forEach(({ center }, id) => {
        const holds = ({ bounds }) =>
          new Bounds().copy(bounds).include(...center).radius() === bounds.radius();
        assert(leaves.some((leaf) => [...leaf.ids].includes(id) && holds(leaf)), `ball ${id}`);
      });

      const traversal = builder.accelerator.attach(builder.structures[0].built, primitives);
      const intersect = primitives.intersect.bind(primitives);
      for (let i = 0; i < 50; i++) {
        const ray = new Ray(), tested = [];
        ray.origin.set(4 * random() - 1.5, 4 * random() - 1.5, i % 2 ? 3 : -2);
        ray.direction.copy(Vec3.of(point())).subtract(ray.origin);
        const shown = [...walk(hierarchy, new Ray().copy(ray))]
          .flatMap(({ action }) => action.type === "test" ? action.id : []);
        primitives.intersect = (id, ...rest) => (tested.push(id), intersect(id, ...rest));
        traversal.intersect(ray, new Hit());
        primitives.intersect = intersect;
        // The kernel of bvh tests a ball's hull itself, and asks the shape only about those it meets.
        assertEquals(name === "bvh" ? shown.filter((id) => tested.includes(id)) : shown, tested);
      }
    });
  }
});

describe("the picture of boxes", () => {
  const view = { from: [3, 2, 5], at: [0, 0.5, 0] };
  for (
    const camera of [{ type: "pinhole" }, { type: "orthographic", height: 3 }, {
      type: "thin-lens",
      aperture: 0.2,
    }]
  ) {
    it(`has the matrix of a ${camera.type} camera`, async () => {
      const scene = await build({ camera: { ...camera, ...view }, objects: [cube(0)] });
      const { x, y, w } = fitProjection(scene.camera, 1);
      const seen = filmRay(scene.camera, 0.3, -0.6).at(7, new Vec3());
      assertAlmostEquals(evaluate(x, seen) / evaluate(w, seen), 0.3, 1e-9);
      assertAlmostEquals(evaluate(y, seen) / evaluate(w, seen), -0.6, 1e-9);
    });
  }

  it("is refused for a fish eye", () => {
    const generate = ({ x, y }, _, ray) =>
      ray.direction.set(Math.sin(x), Math.sin(y), Math.cos(Math.hypot(x, y)));
    assertEquals(fitProjection({ generate }, 1), undefined);
  });

  it("has lines where the edges are", async () => {
    const camera = { type: "orthographic", from: [2, 0.5, 9], at: [2, 0.5, 0], height: 8 };
    const image = { width: 10, height: 10 };
    const scene = await build({ accelerator: BVH2, camera, image, objects: [cube(0), cube(3)] });
    const inked = (depth) => {
      const { data } = decode(
        drawBoxes(Hierarchy.of(scene.builder), traceViewport(scene, 84), depth),
      );
      return [...data.subarray(42 * 84, 43 * 84)].flatMap((ink, x) =>
        ink ? Math.round((x + 0.5) / 10.5 - 2) + 0 : []
      );
    };
    assertEquals([inked(0), inked(1)], [[0, 4], [0, 1, 3, 4]]);
  });
});
