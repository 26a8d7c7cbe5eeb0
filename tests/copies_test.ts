/** A built-in has no privilege: copied out of the checkout, it works as a stranger's plugin. */
import { assert, assertEquals } from "@std/assert";
import { join } from "@std/path";
import { it } from "@std/testing/bdd";
import { folderWith, ROOT, runCli } from "./_support/cli.ts";

const FOLDER = "accelerators/bvh2";
const SINGLES = [
  "materials/diffuse",
  "materials/glass",
  "materials/metal",
  "integrators/ao",
  "readers/stl",
]
  .map((path) => `${path}.ts`);
const FILES = [
  ...SINGLES,
  ...[...Deno.readDirSync(join(ROOT, "plugins", FOLDER))].map(({ name }) => `${FOLDER}/${name}`),
];
const MODULES = [...SINGLES, `${FOLDER}/mod.ts`];

function copyOf(path: string): string {
  return Deno.readTextFileSync(join(ROOT, "plugins", path))
    .replace(/"(\.\.\/)+core\/mod\.ts"/g, '"raydock/core"')
    .replace(/"(?:\.\.\/)+kit\/(\w+)\.ts"/g, '"raydock/kit/$1"');
}

/** Gives each copy a name of its own, so that no built-in can stand in for it. */
const RENAMED = `${MODULES.map((path, i) => `import p${i} from "./${path}";`).join("\n")}
  export default [${
  MODULES.map((_, i) => `p${i}`)
}].map((plugin) => ({ ...plugin, name: "my" + plugin.name }));`;

const STL =
  "solid a\nfacet normal 0 0 1\nouter loop\nvertex -3 -1 -2\nvertex 3 -1 -2\nvertex 0 3 -2\nendloop\nendfacet\nendsolid a\n";

const scene = (my: string, integrator: string) =>
  JSON.stringify({
    plugins: my ? ["./renamed.ts"] : [],
    accelerator: `${my}bvh2`,
    integrator,
    background: 0.5,
    image: { width: 16, height: 12, samples: 2 },
    objects: [
      { type: "mesh", file: `face.${my}stl`, material: { type: `${my}diffuse`, color: "teal" } },
      { type: "sphere", center: [-1, 0, 0], material: `${my}glass` },
      { type: "sphere", center: [1, 0, 0], material: { type: `${my}metal`, roughness: 0.3 } },
    ],
  });

it("copies of built-ins, with only their imports rewritten, render the same bytes", async () => {
  const copies = Object.fromEntries(FILES.map((path) => [path, copyOf(path)]));
  for (const text of Object.values(copies)) assert(!text.includes('from "../'));
  const cwd = folderWith({ ...copies, "renamed.ts": RENAMED, "face.stl": STL, "face.mystl": STL });
  const render = async (text: string) => {
    Deno.writeTextFileSync(join(cwd, "s.json"), text);
    const { code, stderr } = await runCli(["s.json", "-o", "s.pfm", "--threads", "1"], { cwd });
    assertEquals(code, 0, stderr);
    return Deno.readFileSync(join(cwd, "s.pfm"));
  };
  for (const [copied, own] of [["path", "path"], ["myao", "ao"]]) {
    const expected = await render(scene("", own));
    assert(new Set(expected).size > 5);
    assertEquals(await render(scene("my", copied)), expected);
  }
});
