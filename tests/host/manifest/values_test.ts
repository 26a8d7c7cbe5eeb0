/** Names, and the short forms of rotations. */
import { assertAlmostEquals, assertEquals, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { checkTransform } from "../../../host/manifest/transform.ts";
import { load, refusalOf } from "../_host.ts";

describe("rotate: [x, y, z]", () => {
  it("turns y to z for a quarter turn about x, exactly", () => {
    const matrix = checkTransform({ rotate: [90, 0, 0] }, []).map((value) => value + 0);
    assertEquals(matrix, [1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0]);
  });

  it("is three turns about the fixed axes, in that order", () => {
    const steps = [[1, 0, 0], [0, 1, 0], [0, 0, 1]].map((axis, i) => ({
      rotate: { axis, angle: [20, -50, 110][i] },
    }));
    const expected = checkTransform(steps, []);
    checkTransform({ rotate: [20, -50, 110] }, []).forEach((value, i) =>
      assertAlmostEquals(value, expected[i], 1e-15)
    );
  });
});

describe("an object's name", () => {
  it("is the innermost on a hit, through instances, transforms and CSG", async () => {
    const scene = await load(`definitions:
  pair:
    type: csg
    operation: union
    children: [{ type: sphere, name: left }, { type: sphere, center: [1.5, 0, 0] }]
objects:
  - { type: instance, of: pair, name: both, transform: { scale: 2 } }
  - { type: sphere, center: [9, 0, 0] }`);
    const names = [0, 3, 9].map((x) => scene.cast([x, 0, 9], [0, 0, -1])!.name);
    assertEquals(names, ["left", "both", undefined]);
  });

  const shape = (parameters, create) =>
    `export default ({ schema }) => ({ api: 1, kind: "shape", name: "own", description: "A trial.",
      parameters: { ${parameters} }, create: ${create} });`;

  it("is in the message when its plugin fails", async () => {
    const files = { "p.js": shape("", "() => null.x") };
    const refusal = await refusalOf(
      "plugins: [./p.js]\nobjects: [{ type: own, name: lid }]",
      files,
    );
    assertMatch(refusal, /^s.yaml:2:11: in "lid": the shape plugin "own" failed/);
  });

  it("still reaches a shape that has `name` and `medium` as its own parameters", async () => {
    const word = 'schema.required(schema.oneOf("a", "b"), "A word.")';
    const create = "({ name, medium }) => { throw new Error(name + medium); }";
    const files = { "p.js": shape(`name: ${word}, medium: ${word}`, create) };
    assertMatch(
      await refusalOf("plugins: [./p.js]\nobjects: [{ type: own, name: a, medium: b }]", files),
      /: ab\n/,
    );
  });
});
