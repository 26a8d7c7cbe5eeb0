/** Raydock as users get it: installed somewhere else, and used from a third place. */
import { assert, assertEquals, assertMatch } from "@std/assert";
import { dirname, join, toFileUrl } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import { cpSync } from "node:fs";
import { VERSION } from "../host/base/version.ts";
import { libraryDependencies, runtimeFiles } from "../tools/package.ts";
import { asText, folderWith, ROOT } from "./_support/cli.ts";
import { needs } from "./_support/needs.ts";
import { denoDir, serve, wall, WALL_WITH_KIT } from "./host/registry/_plugins.ts";

const PACKAGE = JSON.parse(Deno.readTextFileSync(join(ROOT, "package.json")));
const DENO = Deno.execPath();

/** Runs a program, which must succeed. The Deno of this test stands in for the optional one. */
async function run(cwd: string, program: string, ...args: string[]) {
  const env = { NO_COLOR: "1", PATH: `${dirname(DENO)}:${Deno.env.get("PATH")}` };
  const output = await new Deno.Command(program, { args, cwd, env }).output();
  const [stdout, stderr] = [output.stdout, output.stderr].map((b) => new TextDecoder().decode(b));
  assert(output.success, `${program} ${args.join(" ")}\n${stdout}${stderr}`);
  return stdout;
}

async function npmInstall(source: string) {
  const project = folderWith({ "package.json": "{}" });
  await run(project, "npm", "install", "--omit=optional", "--prefer-offline", "--no-audit", source);
  return { project, raydock: join(project, "node_modules/.bin/raydock") };
}

/** A copy of what the package is made from, so that packing leaves nothing in the checkout. */
function sourceCopy() {
  const folder = folderWith();
  for (const path of ["package.json", ".gitignore", ...PACKAGE.files]) {
    if (!path.includes("*")) cpSync(join(ROOT, path), join(folder, path), { recursive: true });
  }
  return folder;
}

/** It uses two threads, a built-in by its bare name, a third party's plugin and the kit. */
const PROGRAM = `import { loadScene, type Manifest } from "raydock";
  import { Vec3 } from "raydock/core";
  import { IDENTITY, mapPoint } from "raydock/kit/transform";
  import { checkPlugin } from "raydock/testing";
  const objects = [{ type: "sphere", material: "glass" }, { type: "wall" }];
  const scene = await loadScene({ plugins: ["./wall.js"], objects }, { width: 16, height: 12 });
  const png: Uint8Array = await (await scene.render({ threads: 2 })).encode("png");
  const { z } = mapPoint(IDENTITY, Vec3.of([0, 0, 5]), new Vec3());
  console.log(scene.cast([0, 0, z], [0, 0, -1])?.t, png[1], typeof checkPlugin);
  declare module "raydock" { interface Plugins { "shapes/wall": { size?: number } } }
  const _sound: Manifest = { objects: [{ type: "wall", size: 2 }] };
  // @ts-expect-error The types are there, and are not \`any\`.
  const _misspelt: Manifest = { objects: [{ type: "sphere", raduis: 2 }] };`;

async function assertIsLibrary(project: string, ...flags: string[]) {
  Deno.writeTextFileSync(join(project, "wall.js"), WALL_WITH_KIT);
  Deno.writeTextFileSync(join(project, "main.ts"), PROGRAM);
  assertEquals(await run(project, DENO, "run", "-A", ...flags, "main.ts"), "4 80 function\n");
}

/** Starts a plugin in a new folder, and renders its scene there. */
async function assertWorks(raydock: string) {
  const cwd = folderWith(), gem = join(cwd, "gem");
  await run(cwd, raydock, "plugin", "new", "shape", "gem");
  const result = await run(gem, raydock, "scene.yaml", "--size", "32x20", "--json");
  assertEquals(JSON.parse(result).primitives, 3);
  assertEquals([...Deno.readFileSync(join(gem, "scene.png")).slice(1, 4)], [80, 78, 71]);
  return gem;
}

describe("an installed copy", () => {
  it("has the version of package.json", () => assertEquals(PACKAGE.version, VERSION));

  it("lists its files and its packages (deno task package)", () => {
    assertEquals(JSON.parse(Deno.readTextFileSync(join(ROOT, "files.json"))), runtimeFiles());
    assertEquals(PACKAGE.dependencies, libraryDependencies());
  });

  it("works from a tarball, as a command and as a typed library", needs("npm"), async () => {
    const folder = sourceCopy();
    const name = await run(folder, "npm", "pack", "--silent");
    const { project, raydock } = await npmInstall(join(folder, name.trim()));
    await run(await assertWorks(raydock), DENO, "check", "gem.ts");
    await assertIsLibrary(project, "--check");
  });

  it("works from a git URL, as a command and as a library", needs("npm", "git"), async () => {
    const repository = sourceCopy(), git = (...args: string[]) => run(repository, "git", ...args);
    await git("init", "-q");
    await git("add", ".");
    await git("-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-qm", "Copy");
    const { project, raydock } = await npmInstall(`git+${toFileUrl(repository)}`);
    await assertWorks(raydock);
    await assertIsLibrary(project);
    assert(Deno.statSync(join(project, "node_modules/raydock/dist/mod.d.ts")).isFile);
  });

  it("works from deno install -g", async () => {
    const root = folderWith();
    const flags = ["-g", "-A", "--root", root, "--config", "deno.json", "--name", "raydock"];
    await run(ROOT, DENO, "install", ...flags, "mod.ts");
    await assertWorks(join(root, "bin/raydock"));
  });

  it("works as a library, in a project with no import map", async () => {
    const plugin = JSON.stringify(join(ROOT, "scenes/plugins/superellipsoid.ts"));
    const cwd = folderWith({
      "deno.json": "{}",
      "main.ts": `import { loadScene } from "${toFileUrl(join(ROOT, "mod.ts"))}";
        const manifest = { plugins: [${plugin}], objects: [{ type: "superellipsoid" }] };
        const scene = await loadScene(manifest, { width: 64, height: 48 });
        const png = await (await scene.render({ threads: 2 })).encode("png");
        console.log(scene.cast([0, 0, 5], [0, 0, -1])?.t.toFixed(9), png[1]);`,
    });
    assertEquals(await run(cwd, DENO, "run", "-A", "main.ts"), "4.000000000 80\n");
  });
});

describe("from a server", () => {
  function serveRaydock() {
    const paths = runtimeFiles();
    const files = paths.map((path) => [`/r/${path}`, Deno.readFileSync(join(ROOT, path))]);
    return serve({ ...Object.fromEntries(files), "/r/files.json": JSON.stringify(paths) });
  }

  it("it renders with no flag but -A, confines plugins, and then needs no server", async () => {
    await using server = serveRaydock();
    const spy = `for (const attempt of [
        () => Deno.writeTextFile("written", ""),
        () => import("${server.url}/r/" + "secret.js"),
      ]) await attempt().catch(({ message }) => console.log(message));
      import "${server.url}/r/core/mod.ts";`;
    const cwd = folderWith({
      "wall.js": spy + wall(),
      "s.yaml":
        "plugins: [./wall.js]\nobjects: [{ type: wall }, { type: sphere, material: glass }]",
    });
    const env = { NO_COLOR: "1", XDG_CACHE_HOME: folderWith(), DENO_DIR: denoDir() };
    const raydock = async (...call: string[]) => {
      const args = ["run", "-A", `${server.url}/r/mod.ts`, ...call];
      return asText(await new Deno.Command(DENO, { args, cwd, env }).output());
    };
    const { code, stderr } = await raydock("s.yaml", "--size", "16x12", "--threads", "1");
    assertMatch(stderr, /Requires write access[^]*Module not found[^]*Wrote s.png/);
    assertEquals([code, server.requests.includes("/r/secret.js")], [0, false]);
    const before = server.requests.length;
    assertEquals([(await raydock("--no-such-flag")).code, server.requests.length], [2, before]);
  });

  it("the library finds its built-ins", async () => {
    await using server = serveRaydock();
    const cwd = folderWith({
      "main.ts": `import { loadScene } from "${server.url}/r/mod.ts";
        const scene = await loadScene({ objects: [{ type: "sphere", material: "glass" }] });
        console.log(scene.cast([0, 0, 5], [0, 0, -1])?.t);`,
    });
    assertEquals(await run(cwd, DENO, "run", "-A", "main.ts"), "4\n");
  });
});
