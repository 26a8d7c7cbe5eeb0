/** The warnings for natural mistakes, and their absence from sound scenes. */
import { assert, assertEquals, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { folderWith, runCli } from "../_support/cli.ts";
import { load } from "./_host.ts";

const BALL = "objects:\n  - type: sphere\n",
  SIZE = "\nimage: { width: 24, height: 18, samples: 1 }\n";
const FLOOR = "  - { type: plane, point: [0, -1, 0], normal: [0, 1, 0] }\n";
const made = (material: string) => `${BALL}    material: ${material}\n`;
const lamp = (keys: string) => `lights: [{ type: point, ${keys} }]\n`;
const ROOM =
  "camera: { from: [0, 0, 4], at: [0, 0, 0] }\nobjects: [sphere, { type: box, min: [-5, -5, -5], max: [5, 5, 5] }]\n";

async function warningsOf(text: string, name = "s.yaml") {
  const scene = await load(
    name === "s.yaml" && !text.includes("image:") ? text + SIZE : text,
    {},
    name,
  );
  const { notes } = await scene.render({ threads: 1 });
  return [...scene.notes, ...notes].map((note) => note.replace(/\S*raydock-test-\w+\//, ""));
}

/** Each manifest has ‸ where its one warning must point. */
const MISTAKES: [manifest: string, message: RegExp][] = [
  [made("{ type: diffuse, color: ‸[255, 0, 0] }"), /albedo over 1.*\n.*"#ff0000"/],
  [made("{ type: pbr, color: ‸0xff8000 }"), /albedo over 1.*\n.*"#ff8000"/],
  [made("{ type: diffuse, color: ‸1.5 }"), /albedo over 1.*\n.*"emission"/],
  [made("{ type: phong, specular: ‸200 }"), /albedo over 1/],
  [made("{ type: diffuse, color: { type: checker, odd: ‸[0, 0, 255] } }"), /"#0000ff"/],
  [`background: ‸[135, 206, 235]\n${BALL}`, /"#87ceeb"/],
  [`camera: ‸{ from: [0, 0, 5], at: [0, 0, 9] }\n${BALL}`, /sees nothing.*behind it\n.*"at"/],
  [`camera: ‸{ from: [0, 0, 5], at: [9, 0, 0] }\n${BALL}`, /sees nothing.*out of view/],
  [
    `camera: ‸{ from: [0, 0, 0.5], at: [0, 0, 0] }\n${BALL}`,
    /inside of the sphere at objects\[0\]/,
  ],
  [
    `lights: [‸{ type: point, position: [0, 0.2, 0] }]\n${BALL}    name: bulb\n${FLOOR}`,
    /inside the sphere "bulb".*\n.*"emission"/,
  ],
  ["objects: ‸[{ type: sphere, material: glass }]", /black: glass.*\n.*"background"/],
  [
    lamp("position: [9, 9, 9], intensity: ‸1") + BALL + FLOOR,
    /black.*too weak\n.*square of the distance/,
  ],
  [lamp("position: [4, 5, 3], intensity: ‸1e5") + BALL + FLOOR, /burnt out.*too strong/],
  [
    `lights: [{ type: directional, direction: [0, -1, -1], color: ‸[255, 240, 200] }]\n${BALL}`,
    /"#fff0c8"/,
  ],
  [
    `lights: [‸{ type: point, position: [0, -5, 0], intensity: 99 }]\n${BALL}${FLOOR}`,
    /under the floor/,
  ],
  [`lights: ‸[]\n${BALL}`, /there is no light/],
];

const SOUND = {
  "the defaults": BALL,
  "a bright lamp": `${made("{ type: diffuse, color: 0, emission: [50, 40, 30] }")}`,
  "an index of refraction above 1": `background: 0.5\n${
    made("{ type: conductor, eta: [1.5, 1.5, 1.5], k: [4, 3, 2] }")
  }`,
  "glass before a sky": `background: skyblue\n${made("glass")}`,
  "a black silhouette": `background: 1\n${made("{ type: diffuse, color: 0 }")}`,
  "a light in a room that is one solid": lamp("position: [2, 3, 3], intensity: 50") + ROOM,
  "a light in a glass globe": lamp("position: [0, 0, 0], intensity: 20") + made("glass") + FLOOR,
  "a strong light with a low exposure": `${
    lamp("position: [4, 5, 3], intensity: 1e5")
  }${BALL}image: { width: 24, exposure: -9 }`,
  "a small pool of light":
    `lights: [{ type: spot, position: [0, 5, 0], angle: 15, intensity: 90 }]\n${BALL}${FLOOR}`,
  "a picture of depths with no light": `integrator: depth\nlights: []\n${ROOM}`,
  "a sky alone": "lights: [environment]\nobjects: []",
  "a small object far away": `camera: { from: [0, 0, 25], at: [0, 0, 0] }\n${BALL}`,
};

describe("a warning names the place and the fix", () => {
  for (const [marked, message] of MISTAKES) {
    it(JSON.stringify(marked), async () => {
      const lines = marked.split("‸")[0].split("\n"),
        warnings = await warningsOf(marked.replace("‸", ""));
      assertEquals(warnings.length, 1, warnings.join("\n"));
      assertMatch(warnings[0], message);
      assertEquals(
        warnings[0].split(": warning: ")[0],
        `s.yaml:${lines.length}:${lines.at(-1)!.length + 1}`,
      );
    });
  }

  it("and the intensity that it proposes mends the picture", async () => {
    for (const intensity of [1, 1e6]) {
      const scene = (value) => lamp(`position: [9, 9, 9], intensity: ${value}`) + BALL + FLOOR;
      const [, proposed] = /"intensity: ([\d.]+)"/.exec((await warningsOf(scene(intensity)))[0])!;
      assertEquals(await warningsOf(scene(proposed)), []);
    }
  });

  it("in a module's data", async () => {
    const text =
      `export default { image: { width: 8 }, objects: [{ type: "sphere", material: { type: "diffuse", color: 0xff0000 } }] };`;
    assertMatch(
      (await warningsOf(text, "s.ts"))[0],
      /^s.ts: warning: objects\[0\].material.color: /,
    );
  });

  it("on the command line, but not of brightness in a linear format", async () => {
    const cwd = folderWith({ "s.yaml": lamp("position: [4, 5, 3], intensity: 1e5") + BALL + SIZE });
    const [shown, linear] = await Promise.all(
      ["a.png", "a.exr"].map((file) => runCli(["s.yaml", "-o", file], { cwd })),
    );
    assertEquals([shown.code, linear.code], [0, 0]);
    assertMatch(shown.stderr, /^s.yaml:1:\d+: warning: the objects come out burnt out/);
    assert(!linear.stderr.includes("warning"), linear.stderr);
  });
});

describe("there is no warning for", () => {
  for (const [what, text] of Object.entries(SOUND)) {
    it(what, async () => assertEquals(await warningsOf(text), []));
  }
});
