/** Raydock as users get it: installed somewhere else, and used from a third place. */
import { assert, assertEquals } from "@std/assert";
import { dirname, join, toFileUrl } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import { cpSync } from "node:fs";
import { VERSION } from "../host/base/version.ts";
import { folderWith, ROOT } from "./_support/cli.ts";
import { needs } from "./_support/needs.ts";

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
  return join(project, "node_modules/.bin/raydock");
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

  it("works from a tarball, and gives a new plugin its types", needs("npm"), async () => {
    const folder = folderWith();
    await run(ROOT, "npm", "pack", "--silent", "--pack-destination", folder);
    const gem = await assertWorks(await npmInstall(join(folder, `raydock-${VERSION}.tgz`)));
    await run(gem, DENO, "check", "gem.ts");
  });

  it("works from a git URL", needs("npm", "git"), async () => {
    const repository = folderWith(), git = (...args: string[]) => run(repository, "git", ...args);
    for (const path of ["package.json", ".gitignore", ...PACKAGE.files]) {
      if (!path.includes("*")) {
        cpSync(join(ROOT, path), join(repository, path), { recursive: true });
      }
    }
    await git("init", "-q");
    await git("add", ".");
    await git("-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-qm", "Copy");
    await assertWorks(await npmInstall(`git+${toFileUrl(repository)}`));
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
