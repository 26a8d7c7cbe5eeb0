import { assert, assertEquals } from "@std/assert";
import { join } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import { Ajv } from "npm:ajv@8.20.0";
import { schema } from "../../core/mod.ts";
import { notationOf } from "../../host/manifest/notation.ts";
import { parseYaml } from "../../host/manifest/yaml.ts";
import { generate, missingPictures } from "../../tools/reference.ts";
import { ROOT } from "../_support/cli.ts";

const files = await generate();

describe("the generated reference", () => {
  for (const [file, text] of files) {
    it(`${file.pathname.split("/").at(-1)} is up to date`, () => {
      assert(Deno.readTextFileSync(file) === text, "It is stale. Run: deno task reference");
    });
  }

  it("has a picture of each shape, material, texture, medium and light", async () => {
    const names = [...(await missingPictures()).values()].map(({ name }) => name);
    assertEquals(names, [], `${names} have none. Run: deno task reference`);
  });

  it("writes types in short notation", () => {
    const { between, integer, list, oneOf, optional, positive, triple, vector } = schema;
    const types = [
      optional(positive, "", 1),
      between(0, 1),
      triple(integer(1, 9)),
      list(vector, 3),
      oneOf("a", "b"),
    ];
    assertEquals(types.map(notationOf), [
      "number > 0",
      "number [0, 1]",
      "(int [1, 9])[3]",
      "vec3[3+]",
      "a | b",
    ]);
  });
});

describe("the JSON Schema, as Ajv reads it", () => {
  const accepts = new Ajv({ strict: false }).compile(JSON.parse([...files.values()][1]));

  it("accepts every example scene", () => {
    for (const { name } of Deno.readDirSync(join(ROOT, "scenes"))) {
      if (!name.endsWith(".yaml")) continue;
      const manifest = parseYaml(Deno.readTextFileSync(join(ROOT, "scenes", name)), name);
      assert(accepts(manifest), `${name}: ${JSON.stringify(accepts.errors)}`);
    }
  });

  it("refuses mistakes at any depth", () => {
    const objects = [
      { type: "sphere", raduis: 1 },
      { type: "sphere", radius: 0 },
      { type: "sphere", center: [1, 2] },
      { type: "sphere", transform: [{ rotate: { angle: 30 } }] },
      { type: "sphere", material: { type: "diffuse", color: "redd" } },
      { type: "sphere", material: { type: "diffuse", color: { type: "checker", size: -1 } } },
      { type: "group", children: [{ type: "triangle" }] },
    ];
    const scenes = [
      {},
      { objects: [], image: { tone: "warm" } },
      { objects: [], camera: { type: "pinhole", fov: 180 } },
      ...objects.map((object) => ({ objects: [object] })),
    ];
    assertEquals(scenes.filter((scene) => accepts(scene)), []);
  });
});
