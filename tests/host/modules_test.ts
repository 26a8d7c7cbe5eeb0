/** Who may import whom: core ← kit ← host, core ← kit ← plugins, and the layers of the host. */
import { assert, assertEquals } from "@std/assert";
import { dirname, join } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import { Session } from "node:inspector";
import { loadScene } from "../../mod.ts";
import { ROOT } from "../_support/cli.ts";

const IMPORT =
  /(?:^(?:import|export)\b[^;"]*?\bfrom |^import |\bimport\(|\bimport\.meta\.resolve\()"([^"]+)"/gm;
const isPinned = (to: string) => /^(node:|npm:.+@\d+\.\d+\.\d+(\/|$))/.test(to);

function sourcesIn(folder: string): string[] {
  return [...Deno.readDirSync(join(ROOT, folder))].flatMap(({ name, isDirectory }) =>
    isDirectory ? sourcesIn(`${folder}/${name}`) : name.endsWith(".ts") ? `${folder}/${name}` : []
  );
}

/** The imports of some files that `isAllowed` does not pass. Paths start from the root. */
function strays(files: string[], isAllowed: (to: string, from: string) => boolean) {
  const imports = files.flatMap((from) =>
    [...Deno.readTextFileSync(join(ROOT, from)).matchAll(IMPORT)]
      .map(([, to]) => [from, to[0] === "." ? join(dirname(from), to) : to])
  );
  assert(imports.length > files.length);
  return imports.filter(([from, to]) => !isPinned(to) && !isAllowed(to, from));
}

/** The host's parts, from the bottom up. */
const LAYERS = [
  ["base"],
  ["files"],
  ["threads"],
  ["registry"],
  ["manifest"],
  ["load", "scene"],
  ["render", "structure"],
  ["diagnostics"],
  ["engine"],
  ["checkpoint", "farm", "preview", "compare", "conformance"],
  ["cli", "library.ts"],
];

describe("imports", () => {
  it("the core knows only itself", () => {
    assertEquals(strays(sourcesIn("core"), (to) => to.startsWith("core/")), []);
  });

  it("the kit knows the core and itself", () => {
    const isAllowed = (to: string) => /^(core|kit)\//.test(to);
    assertEquals(strays(sourcesIn("kit"), isAllowed), []);
  });

  it("each part of the host knows only itself and the layers below it", () => {
    const partOf = (path: string) => path.split("/")[1];
    const layerOf = (path: string) => LAYERS.findIndex((parts) => parts.includes(partOf(path)));
    assertEquals(sourcesIn("host").filter((path) => layerOf(path) < 0), []);
    const isAllowed = (to: string, from: string) =>
      !to.startsWith("host/") || partOf(to) === partOf(from) || layerOf(to) < layerOf(from);
    assertEquals(strays(sourcesIn("host"), isAllowed), []);
  });

  it("the host knows the core and the kit's modules, and no plugin", () => {
    const isAllowed = (to: string, from: string) =>
      from.startsWith("host/cli/plugin/templates/")
        ? /^raydock\/(core|kit\/[a-z]+)$/.test(to)
        : /^(core|host|@std)\/|^kit\/[a-z]+\.ts$|^deno\.json$/.test(to);
    assertEquals(strays(["mod.ts", "testing.ts", ...sourcesIn("host")], isAllowed), []);
  });

  it("a plugin knows the core's entry, its own parts and its kind's private helpers", () => {
    const isAllowed = (to: string, from: string) => {
      const [, kind, name] = from.split("/");
      return to === "core/mod.ts" || /^kit\/\w+\.ts$/.test(to) ||
        to.startsWith(`plugins/${kind}/_`) ||
        to.startsWith(`plugins/${kind}/${name}/`);
    };
    assertEquals(strays(sourcesIn("plugins"), isAllowed), []);
  });
});

it("a scene imports only the plugins that it lists or names", async () => {
  await loadScene({
    plugins: ["shapes/torus"],
    accelerator: "none",
    lights: [{ type: "point", position: [0, 0, 5] }],
    objects: [{ type: "sphere", material: "mirror" }],
  });
  // The engine's debugger lists every script that this thread has compiled.
  const session = new Session(), loaded = new Set<string>();
  session.connect();
  session.on("Debugger.scriptParsed", ({ params }) => {
    const [, plugin] = /\/plugins\/([a-z]+\/[a-z][\w-]*)(\.ts|\/mod\.ts)$/.exec(params.url) ?? [];
    if (plugin) loaded.add(plugin);
  });
  await new Promise((resolve) => session.post("Debugger.enable", resolve));
  session.disconnect();
  assertEquals([...loaded].sort(), [
    "accelerators/none",
    "cameras/pinhole",
    "integrators/whitted",
    "lights/point",
    "materials/mirror",
    "shapes/sphere",
    "shapes/torus",
  ]);
});
