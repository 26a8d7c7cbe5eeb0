import { assertAlmostEquals, assertEquals, assertMatch } from "@std/assert";
import { join } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import { folderWith } from "../../_support/cli.ts";
import { build, renderPixels } from "../../_support/scene.ts";
import { load, refusalOf } from "../_host.ts";
import { wall } from "../registry/_plugins.ts";

const FACE = "v -1 -1 0\nv 1 -1 0\nv 0 1 0\nf 1 2 3\n";
const inFolder = (files) => join(folderWith(files), "s.yaml");

describe("include", () => {
  it("gives the picture of the same scene written in one file", async () => {
    const room = `image: { width: 12, height: 9, samples: 9 }
background: [0.1, 0.2, 0.3]
camera: { from: [0, 1, 6], at: [0, 0, 0], fov: 20 }
integrator: { type: path, maxDepth: 2 }
materials: { paint: { type: phong, color: red, shininess: 5 }, floor: { type: phong, shininess: 9 } }
lights: [{ type: ambient, intensity: 0.2 }]
objects: [{ type: plane, point: [0, -1, 0], normal: [0, 1, 0], material: floor }]`;
    const scene = `include: [parts/room.yaml]
image: { samples: 1 }
background: [0.3, 0.2, 0.1]
camera: { fov: 50 }
integrator: { type: raycast }
materials: { paint: { color: blue }, floor: { type: diffuse } }
lights: [{ type: point, position: [3, 4, 5], intensity: 90 }]
objects: [{ type: sphere, material: paint }]`;
    const whole = {
      image: { width: 12, height: 9, samples: 1 },
      background: [0.3, 0.2, 0.1],
      camera: { from: [0, 1, 6], at: [0, 0, 0], fov: 50 },
      integrator: "raycast",
      lights: [{ type: "ambient", intensity: 0.2 }, {
        type: "point",
        position: [3, 4, 5],
        intensity: 90,
      }],
      objects: [
        { type: "plane", point: [0, -1, 0], normal: [0, 1, 0], material: "diffuse" },
        { type: "sphere", material: { type: "phong", color: [0, 0, 1], shininess: 5 } },
      ],
    };
    const { pixels } = await renderPixels(inFolder({ "s.yaml": scene, "parts/room.yaml": room }));
    assertEquals(pixels, (await renderPixels(whole)).pixels);
  });

  it("starts each path from the file that names it, and merges a shared file once", async () => {
    const { description } = await build(inFolder({
      "s.yaml": "include: [a/a.yaml, b.json]",
      "a/a.yaml": "include: [../c/c.yaml]\nplugins: [./wall.js]\nobjects: [wall]",
      "a/wall.js": wall(),
      "b.json": '{ "include": ["c/c.yaml"], "objects": ["sphere"] }',
      "c/c.yaml": "objects: [{ type: mesh, file: face.obj }]",
      "c/face.obj": FACE,
    }));
    assertEquals(description.objects.map(({ type }) => type), ["mesh", "wall", "sphere"]);
  });

  it("takes modules and scenes in other formats", async () => {
    const scene = await load("include: [ball.ts, ball.nff]", {
      "ball.ts": 'export default { objects: [{ type: "sphere", center: [5, 0, 0] }] };',
      "ball.nff":
        "v\nfrom 0 0 9\nat 0 0 0\nup 0 1 0\nangle 40\nhither 1\nresolution 8 8\nf 1 1 1 1 0 1 0 1\ns 0 0 0 2\n",
    });
    assertAlmostEquals(scene.cast([5, 0, 9], [0, 0, -1])!.t, 8, 1e-12);
    assertAlmostEquals(scene.cast([0, 0, 9], [0, 0, -1])!.t, 7, 1e-12);
  });

  const OWN = "include: [p.yaml]\nobjects:\n  - sphere\n";
  const FAULTS = [
    [
      OWN,
      "objects:\n  - box\n  - { type: sphere, raduis: 1 }",
      /^p.yaml:3:21: sphere has no "raduis"/,
    ],
    [`${OWN}  - { type: box, mni: 1 }`, "objects: [box, box]", /^s.yaml:4:18: box has no "mni"/],
    [`${OWN}camera: { fov: 9 }`, "camera: { from: 3 }", /^p.yaml:1:17: "from"/],
    [OWN, "objects: 3", /^p.yaml:1:10: "objects".*must be a list/],
    [
      OWN,
      "\nlights: [{ type: spot, position: [0, 0, 0], at: [0, 0, 0] }]",
      /^p.yaml:2:49: `at` is/,
    ],
    [OWN, "plugins: [./no.js]", /^p.yaml:1:11: there is no plugin file/],
    [OWN, "a: [", /^p.yaml:1:\d+: not valid YAML/],
    [OWN, "include: [no.yaml]", /^p.yaml:1:11: there is no file no.yaml/],
    [OWN, "include: [./s.yaml]", /^p.yaml:1:11: .*in a cycle: s.yaml → p.yaml → s.yaml/],
    ["include: [s.yaml]", "", /^s.yaml:1:11: s.yaml includes itself/],
    ["include: p.yaml", "", /^s.yaml:1:10: "include".*must be a list/],
    ["include: [f.obj]", "", /^f.obj: .*no scene\n.*type: mesh/],
  ] as const;
  for (const [own, included, message] of FAULTS) {
    it(`names the place: ${message.source}`, async () =>
      assertMatch(await refusalOf(own, { "p.yaml": included, "f.obj": FACE }), message));
  }
});
