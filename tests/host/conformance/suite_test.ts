import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { InputError, schema, Vec3 } from "../../../core/mod.ts";
import { builtIns, KINDS } from "../../../host/registry/built_in.ts";
import { checkPlugin } from "../../../testing.ts";
import { catchesEach, plugin } from "./_planting.ts";

const GREY = { evaluate: (_, out) => out.fill(0.5) };
const grey = (more = {}) => plugin("texture", () => GREY, more);

describe("whatever its kind, the suite catches", () =>
  catchesEach({
    "a `load` that returns a class": [
      plugin("texture", (_p, _c, data) => data.length() && GREY, {
        load: () => Vec3.of([1, 0, 0]),
      }),
      "plain data",
    ],
    "a product that lacks a method": [plugin("texture", () => ({})), "loads"],
    "an example that its schema refuses": [grey({ examples: [{ radius: 1 }] }), "loads"],
    "a parameter with no description": [
      grey({ parameters: { n: schema.optional(schema.number) } }),
      "description",
    ],
  }));

describe("the conformance suite", () => {
  it("says which parameters it needs, and takes them from the caller", async () => {
    const parameters = { size: schema.required(schema.positive, "The size.") };
    const needy = grey({ parameters });
    assertStringIncludes((await checkPlugin(needy))[0].example, "examples: [{ size: … }]");
    assertEquals(await checkPlugin(() => needy, [{ size: 1 }]), []);
  });

  it("tries every plugin of a list, each with the parameters that are its own", async () => {
    const parameters = { shade: schema.optional(schema.number, "The shade.", 1) };
    const create = ({ shade }) => ({ evaluate: (_, out) => out.fill(shade) });
    const list = [grey(), plugin("texture", create, { name: "shaded", parameters })];
    assertEquals(await checkPlugin(list), []);
    const findings = await checkPlugin(list, [{ shade: -1 }]);
    assertEquals(findings.map((found) => [found.plugin, found.parameters]), [["shaded", {
      shade: -1,
    }]]);
  });

  it("rejects what is no plugin", async () => {
    await assertRejects(() => checkPlugin(GREY), InputError, "states no API version");
  });
});

describe("every plugin that ships conforms", () => {
  const examples = new URL("../../../scenes/plugins/", import.meta.url);
  const modules = [
    ...KINDS.flatMap((kind) => [...builtIns(kind).values()]),
    ...[...Deno.readDirSync(examples)].map(({ name }) => new URL(name, examples).href),
  ];
  // `oidn` needs a native library, and has a test of its own.
  for (const module of modules.filter((module) => !module.includes("/oidn"))) {
    it(module.split("plugins/").at(-1), async () => {
      const { default: shipped } = await import(module);
      // The accelerators' own tests put their examples to the same check.
      const isCovered = module.includes("/accelerators/");
      assertEquals(await checkPlugin(shipped, isCovered ? [{}] : []), []);
    });
  }
});
