import { assertEquals, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { refusalOf } from "../_host.ts";

const BALL = "objects: [sphere]\n", ITEM = "objects:\n  - type: sphere\n    ";
const moved = (step: string) => `${ITEM}transform: [{ translate: [1, 0, 0] }, ‸${step}]`;

/** Each manifest has ‸ where the message must point. */
const FAULTS: [manifest: string, message: RegExp][] = [
  ["‸", /must be a map, not empty/],
  [`${ITEM}‸raduis: 1`, /no "raduis"\n {2}Did you mean "radius"/],
  ["objects:\n  - type: ‸Sphere", /Did you mean "sphere"/],
  ["objects:\n  - ‸Type: sphere", /Did you mean "type"/],
  [`${BALL}‸--size: 8x8`, /the manifest has no "--size"/],
  ["‸Objects: []", /Did you mean "objects"/],
  [`${ITEM}radius: 1\n    ‸radius: 2`, /"radius" is given twice\n.*line 3/],
  ['{"objects": [{"type": "sphere",\n ‸"type": "box"}]}', /"type" is given twice\n.*line 1/],
  ['{\r\n\t"objects": [{}, {"type": "sphere", ‸"raduis": 1}]}'.replace("{}", '"box"'), /"radius"/],
  ['{"objects": ["box", {"type": "sphere", "center": [0, ‸1e999, 0]}]}', /finite.*Infinity/],
  ['{\n\t"objects": [{"type": "sphere" ‸"radius": 1}]}', /not valid JSON: missed comma/],
  ["objects:\n‸\t- type: sphere", /a tab is used as indentation/],
  [`${BALL}background: ‸#ff0000`, /Quote the colour: "#ff0000"/],
  [`${BALL}background: ‸#f00\n`, /Quote the colour: "#f00"/],
  [`${ITEM}material: { type: diffuse, color: ‸#f00 }\n`, /Quote the colour/],
  [`${BALL}background: ‸skyblu`, /Did you mean "skyblue"/],
  [`${BALL}background: ‸ff8800`, /Did you mean "#ff8800"/],
  [`${BALL}background: ‸"#ff00"`, /must be a colour/],
  [`${BALL}background: ‸constructor`, /must be a colour/],
  [`${ITEM}material: ‸red`, /no "red" in "materials"\n.*color: "red"/],
  [`${ITEM}name: ball\n    ‸raduis: 1`, /in "ball": sphere has no "raduis"/],
  [`${ITEM}name: ‸[a]`, /"name" must be text/],
  [`${ITEM}‸nmae: a`, /Did you mean "name"/],
  [`${BALL}"background": ‸#ff0000`, /Quote the colour/],
  [`${ITEM}material: { type: diffuse, color: ‸#ff0000 }\n`, /Quote the colour/],
  [`# background: #ff0000\n${ITEM}radius: 1\n   ‸a: 2`, /bad indentation/],
  [`${ITEM}center: [\n      0, 0, 0\n    ] ‸x`, /not valid YAML/],
  [`‸\`\`\`yaml\n${BALL}\`\`\``, /cannot start with ```/],
  [`${BALL}---\n---\n‸${BALL}`, /second YAML document/],
  ["objects: ‸!include a.yaml", /tag !include is not known/],
  ["x-a: &ball sphere\nobjects: [‸*bal]", /Did you mean "ball"/],
  ["x-a: &a { ‸raduis: 1 }\nobjects: [{ type: sphere, <<: *a }]", /Did you mean "radius"/],
  [`${ITEM}‸__proto__: {}`, /no "__proto__"/],

  [`${ITEM}radius: ‸.nan`, /"radius" of sphere must be a number, not NaN/],
  [`${ITEM}center: [0, ‸-.inf, 0]`, /"center\[1\]".*finite number, not -Infinity/],
  [`${ITEM}radius: ‸1,5`, /decimals with a point/],
  ["objects: [{ type: sphere, radius: 1,‸5 }]", /decimals with a point/],
  [`${ITEM}radius: ‸"2"`, /without quotes/],
  [`${ITEM}center: [‸0 1 2]`, /commas between numbers/],
  [`${ITEM}center: ‸(0, 1, 2)`, /square brackets/],
  [`${ITEM}center: [0, ‸−1, 2]`, /minus sign/],
  ["objects: [{ type: sphere, ‸radius:1 }]", /space after the colon/],
  ["objects:\n  - ‸type:sphere", /space after the colon/],
  [`${ITEM}‸color: 1`, /Put "color" within "material"/],
  [`${ITEM}material: ‸"#ff0000"`, /type: diffuse, color/],
  [`materials: { red: diffuse }\n${ITEM}material: ‸rde`, /Did you mean "red"/],
  [`${ITEM}material: ‸toString`, /no "toString" in "materials"/],
  [`${BALL}image: ‸[800, 600]`, /"image".*must be a map, not \[800, 600\]/],
  [`${BALL}‸lights:`, /lights: \[\]/],
  [`${BALL}writers: { jpg: ‸90 }`, /must be a map/],
  [`${BALL}version: ‸2`, /only format/],
  [`${BALL}plugins: [shapes/box, ‸shapes/spere]`, /Did you mean "sphere"/],
  [`${BALL}camera: { from: [0, 5, 0], at: [0, 0, 0], up: ‸[0, 1, 0] }`, /`up`/],
  ["objects: [{ type: mesh, file: ‸nope.obj }]", /there is no file nope.obj/],
  ['objects: [{ type: mesh, file: ‸"" }]', /must be a path/],

  [moved("{ scale: [1, 0, 1] }"), /singular/],
  [moved("{ scale: 1e200 }"), /too large or small/],
  [moved("{ matrix: [.1,.2,.3,0, .4,.5,.6,0, .7,.8,.9,0, 0,0,0,1] }"), /singular/],
  [moved("{ scale: 2, translate: [1, 1, 1] }"), /its own list item/],
  [`${ITEM}transform: { matrix: ‸[1,0,0,0, 0,1,0,0, 0,0,1,0, 5,0,0,1] }`, /row by row/],
  [`${ITEM}transform: { rotate: ‸90 }`, /three angles, or a map of axis and angle/],
  [`${ITEM}transform: { rotate: ‸[0, 90] }`, /three numbers/],
  [`${ITEM}transform: { rotate: { axis: [0, 1, 0], ‸angel: 9 } }`, /Did you mean "angle"/],
  [`${ITEM}transform: { rotate: { axis: ‸[0, 0, 0], angle: 1 } }`, /not zero/],
  ["objects: &a [‸*a]", /no anchor "a" ends before/],
  [
    `definitions:\n  a: { type: instance, of: b }\n  b: { type: instance, of: ‸a }\n${BALL}`,
    /cycle: definitions.a → definitions.b → definitions.a/,
  ],
];

describe("a fault is named with its line and column", () => {
  for (const [marked, message] of FAULTS) {
    it(JSON.stringify(marked), async () => {
      const lines = marked.split("‸")[0].split("\n");
      const refusal = await refusalOf(marked.replace("‸", ""));
      assertMatch(refusal, message);
      assertEquals(refusal.split(": ")[0], `s.yaml:${lines.length}:${lines.at(-1)!.length + 1}`);
    });
  }
});
