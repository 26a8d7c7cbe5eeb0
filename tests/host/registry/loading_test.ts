import { assertEquals, assertMatch, assertRejects, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import { InputError, loadScene } from "../../../mod.ts";
import { KIT_MODULES } from "../../../host/registry/kit.ts";
import { folderWith, ROOT, runCli } from "../../_support/cli.ts";
import { needs } from "../../_support/needs.ts";
import { denoDir, sceneWith, serve, wall, WALL_WITH_KIT } from "./_plugins.ts";

/** Renders on two threads, since each loads the plugin for itself. */
async function assertRenders(cwd: string, env = {}) {
  const args = ["scene.yaml", "--threads", "2", "--size", "96x96", "--samples", "1", "--json"];
  const { code, stdout, stderr } = await runCli(args, { cwd, env });
  assertEquals(code, 0, stderr);
  assertEquals(JSON.parse(stdout).rays.eyeHits > 0, true);
}

const IMPORTING = `import * as core from "raydock/core";
  import make from "./wall.js";
  export default make(core);`;

/** The wall, with a parameter `size` between two sound ones. */
function withSchema(type: string) {
  const sound = 'schema.optional(schema.number, "Mind: a colon.", 1)';
  return wall(`parameters: { a: ${sound},\n size: ${type}, b: ${sound} }`)
    .replace("{ definePlugin }", "{ definePlugin, schema }");
}

it("every module of the kit is open to every kind of install", () => {
  const names = [...Deno.readDirSync(join(ROOT, "kit"))].filter(({ isFile }) => isFile)
    .map(({ name }) => name.slice(0, -3)).sort();
  const { imports } = JSON.parse(Deno.readTextFileSync(join(ROOT, "deno.json")));
  assertEquals(KIT_MODULES, names);
  assertEquals(
    Object.entries(imports).filter(([name]) => name.startsWith("raydock/kit/")),
    names.map((name) => [`raydock/kit/${name}`, `./kit/${name}.ts`]),
  );
});

describe("a third-party plugin loads", () => {
  it("from a path with spaces and accents, importing the core", async () => {
    const files = { "mür #1/entry.ts": IMPORTING, "mür #1/wall.js": wall() };
    await assertRenders(sceneWith('"./mür #1/entry.ts"', files));
  });

  it("from a URL, with the modules that it imports", async () => {
    await using server = serve({ "/entry.js": IMPORTING, "/wall.js": wall() });
    await assertRenders(sceneWith(`${server.url}/entry.js`));
  });

  it("from an npm package, with the kit", needs("tar"), async () => {
    const name = "@raydock-test/wall", about = { name, version: "1.0.0", type: "module" };
    const cwd = folderWith({
      "package/package.json": JSON.stringify({ ...about, exports: "./wall.js" }),
      "package/wall.js": WALL_WITH_KIT,
    });
    const tarball = new Deno.Command("tar", { args: ["cz", "package"], cwd }).outputSync().stdout;
    const shasum = new Uint8Array(await crypto.subtle.digest("SHA-1", tarball)).toHex();
    const files = { "/wall.tgz": tarball };
    await using server = serve(files);
    const versions = { "1.0.0": { ...about, dist: { tarball: `${server.url}/wall.tgz`, shasum } } };
    files[`/${name}`] = JSON.stringify({ name, versions, "dist-tags": { latest: "1.0.0" } });
    const home = folderWith({ ".npmrc": `@raydock-test:registry=${server.url}/\n` });
    await assertRenders(sceneWith(`npm:${name}@1.0.0`), { HOME: home, DENO_DIR: denoDir() });
  });

  it("from a list, which may hold functions and lists", async () => {
    const plugins = [join(
      folderWith({
        "all.js":
          'import a from "./a.js"; import b from "./b.js"; export default (c) => [a(c), [b]];',
        "a.js": wall('name: "first"'),
        "b.js": wall('name: "second"'),
      }),
      "all.js",
    )];
    const scene = await loadScene({ plugins, objects: [{ type: "first" }, { type: "second" }] });
    assertEquals(scene.primitives, 2);
  });

  it("without a parameter's description, but with a warning", async () => {
    const source = withSchema("schema.optional(schema.number)");
    const { notes } = await loadScene(
      join(sceneWith("./wall.js", { "wall.js": source }), "scene.yaml"),
    );
    assertMatch(notes[0], /warning: the shape "wall" .* parameter "size" has no description/);
  });

  it("in place of a built-in of its name", async () => {
    const plugins = [join(folderWith({ "wall.js": wall('name: "sphere"') }), "wall.js")];
    const scene = await loadScene({ plugins, objects: [{ type: "sphere" }] });
    assertEquals(scene.cast([0, 0, 5], [0, 0, -1])?.t, 5);
  });
});

describe("a faulty plugin is named, with its place", () => {
  const FAULTS = [
    [wall("api: 2"), /yaml:2:5: the plugin .\/wall.js is written for API version 2, but .* has 1/],
    [wall("api: undefined"), /yaml:2:5: .* states no API version/],
    [wall('kind: "shapes"'), /yaml:2:5: .* has the kind "shapes", which is none of shape,/],
    [wall("parameters: { size: 1 }"), /yaml:2:5: .* "size" has something else in place of a/],
    [
      withSchema("schema.integer"),
      /"wall" .*wall.js: .* "size" uses schema.integer without calling/,
    ],
    [withSchema('schema.optional(schema.integer, "", 1)'), /"size" uses schema.integer without/],
    [withSchema('schema.required(schema.list(schema.between), "")'), /"size" uses schema.between/],
    [withSchema("schema.optional(schema.number, 1)"), /wall.js: .* "size" has no description/],
    [withSchema('schema.optional("A size.", 1)'), /wall.js: .* "size" has something else in place/],
    [withSchema('schema.required(schema.float, "")'), /"size" uses a schema helper that does not/],
    [
      withSchema('schema.required(schema.betwen(0, 1), "")'),
      /wall.js cannot be loaded: .* "size" uses schema.betwen, which does not exist\n.*"between"/,
    ],
    [withSchema('schema.required(schema.number(), "")'), /"size" calls schema.number, which takes/],
    [
      withSchema('schema.optional(schema.number, "", () => null.x)'),
      /yaml:6:5: the shape plugin "wall" failed to check its parameter "size"/,
    ],
    ['export default (_, { kit }) => kit("samplng");', /no module "samplng"\n.*"sampling"/],
    ["export default [];", /wall.js exports an empty list/],
    [`${wall().replace("export default", "const a =")} export default [a, a];`, /"wall" twice/],
    [
      `${wall().replace("export default", "const a =")} export default [a, {}];`,
      /js\[1\] states no/,
    ],
    ["export const wall = 1;", /yaml:2:5: .* has no plugin as its default export/],
    ["export default {;", /yaml:2:5: the plugin .\/wall.js cannot be loaded/],
    ['throw new Error("early");', /yaml:2:5: .* cannot be loaded: early\n.*wall.js:1:7/],
    [wall("load: () => null.x"), /yaml:6:5: the shape plugin "wall" failed on objects\[0\]/],
    [wall("create: () => ({ count: 1 })"), /yaml:6:5: .*"wall" failed .* has no "bounds"/],
    [
      wall().replace("out.normal.set", "out.missing.set"),
      /yaml:6:5: .*"wall" failed on objects\[0/,
    ],
  ] as const;
  for (const [source, message] of FAULTS) {
    it(message.source, async () => {
      const file = join(sceneWith("./wall.js", { "wall.js": source }), "scene.yaml");
      const render = async () => await (await loadScene(file)).render({ threads: 1 });
      assertMatch(String(await assertRejects(render, InputError)), message);
    });
  }

  it("when its URL leads nowhere", async () => {
    await using server = serve({});
    const cwd = sceneWith(`${server.url}/gone.js`);
    const { code, stderr } = await runCli(["check", "scene.yaml"], { cwd });
    assertEquals(code, 1);
    assertStringIncludes(
      stderr,
      `scene.yaml:2:5: the plugin ${server.url}/gone.js cannot be loaded`,
    );
    assertMatch(stderr, /not found/i);
  });
});
