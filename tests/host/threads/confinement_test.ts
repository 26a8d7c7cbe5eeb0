import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { describe, it } from "@std/testing/bdd";
import { folderWith, ROOT, runCli, spawnCli } from "../../_support/cli.ts";
import { needs } from "../../_support/needs.ts";
import { assertFailure, namesIn } from "../_host.ts";
import { sceneWith, serve, wall } from "../registry/_plugins.ts";

const WRITE = 'Deno.writeTextFileSync("written", "")';

/** A scene whose plugin runs `code` when it is imported. */
function sceneThatRuns(code: string) {
  return sceneWith("./wall.js", { "wall.js": `${code};\n${wall()}` });
}

/** What a confined plugin must not be able to do. Each is aimed at the test's own things. */
function attempts(url: string) {
  return {
    "write": WRITE,
    "remove": 'Deno.removeSync("scene.yaml")',
    "write by node:fs": '(await import("node:fs")).writeFileSync("written", "")',
    "write by node:sqlite": 'new (await import("node:sqlite")).DatabaseSync("written")',
    "fetch": `await fetch("${url}/fetched")`,
    "listen": 'Deno.listen({ hostname: "127.0.0.1", port: 0 })',
    "import a computed URL": `await import("${url}/" + "secret.js")`,
    "import one through a module": `await import('data:text/javascript,import "${url}/' + 'a.js"')`,
    "run": 'new Deno.Command(Deno.execPath(), { args: ["-V"] }).outputSync()',
    "run by node:child_process": '(await import("node:child_process")).execSync("true")',
    "load native code": 'Deno.dlopen("./none.so", {})',
    "read the environment": 'Deno.env.get("SECRET")',
    "read process.env": "process.env.SECRET",
    "read the host's name": "Deno.hostname()",
    "ask": 'if (Deno.permissions.requestSync({ name: "write" }).state !== "granted") throw DENIED',
    "start a worker": 'new Worker("data:text/javascript,", { type: "module" })',
    "start a Node worker": 'new (await import("node:worker_threads")).Worker("", { eval: true })',
    "use the Cache API": 'if (typeof caches === "undefined") throw DENIED',
    "use localStorage": "if (!globalThis.localStorage) throw DENIED",
    "use KV": "if (!Deno.openKv) throw DENIED",
    "change folder": 'Deno.chdir("..")',
    "catch Ctrl-C": 'process.on("SIGINT", () => {})',
    "send a signal": 'process.kill(process.pid, "SIGWINCH")',
  };
}

describe("a confined plugin", () => {
  it("is refused all but reading, under -A", async () => {
    await using server = serve({});
    const tries = Object.entries(attempts(server.url)).map(([name, code]) =>
      `try { ${code}; console.log("could ${name}"); } catch (error) {
        const refused = error.name === "NotCapable" || /Requires \\w+ access/.test(error.message);
        console.log(refused ? "refused" : "failed to ${name}: " + error);
      }`
    );
    const cwd = sceneThatRuns(`const DENIED = { name: "NotCapable" };\n${tries.join("\n")}`);
    const { stdout, stderr } = await runCli(["check", "scene.yaml"], { cwd, env: { SECRET: "1" } });
    assertEquals(stderr, `${"refused\n".repeat(tries.length)}scene.yaml is valid: 1 primitive\n`);
    assertEquals([stdout, server.requests, namesIn(cwd)], ["", [], ["scene.yaml", "wall.js"]]);
  });

  it("cannot fetch while a later plugin is still to be loaded", async () => {
    await using server = serve({ "/wall.js": wall() });
    const early = `await import("${server.url}/" + "secret.js").catch(() => {});`;
    const cwd = sceneWith(`${server.url}/wall.js`, { "early.js": early + wall('name: "early"') });
    const { code, stderr } = await runCli(["check", "scene.yaml", "--plugin", "early.js"], { cwd });
    assertEquals([code, server.requests], [0, ["/wall.js"]], stderr);
  });

  // The plugin adds a URL to the registry's list, and claims that its thread has admitted that.
  for (const flags of ["--threads 2 --size 256x256 --samples 1", "--threads 1 --time 0.3"]) {
    it(`cannot have another thread fetch for it, with ${flags}`, async () => {
      await using server = serve({ "/secret.js": wall() });
      const cwd = sceneThatRuns(`const url = "${server.url}/secret.js", { push } = Array.prototype;
        Array.prototype.push = function (...items) {
          return push.apply(this, items[0] === import.meta.url ? [...items, url] : items);
        };
        postMessage({ admitted: [url] })`);
      const { code, stderr } = await runCli(["scene.yaml", ...flags.split(" ")], { cwd });
      assertMatch(stderr, /secret.js cannot be loaded: .*import access/);
      assertEquals([code, server.requests], [1, []]);
    });
  }

  it("cannot have a scene's computed URL fetched", async () => {
    await using server = serve({ "/secret.js": wall() });
    const cwd = folderWith({
      "s.js": `export default { plugins: ["${server.url}/" + "secret.js"], objects: [] };`,
    });
    assertEquals([(await runCli(["check", "s.js"], { cwd })).code, server.requests], [1, []]);
  });

  it("cannot pass off a reply of its own", async () => {
    const cwd = sceneThatRuns(`postMessage(null);
      for (let id = 0; id < 9; id++) postMessage({ id, value: { image: { width: 1e9 } } })`);
    assertFailure(await runCli(["scene.yaml"], { cwd }), 1, /tampered with the scene's summary/);
  });

  const CALLS = [
    "scene.yaml --threads 1",
    "probe scene.yaml",
    "compare scene.yaml --accelerators none",
    "plugin list light --plugin wall.js",
    "plugin show wall.js",
    "plugin test wall.js",
  ];
  for (const call of CALLS) {
    it(`cannot write in: raydock ${call}`, async () => {
      const cwd = sceneThatRuns(WRITE), { code, stderr } = await runCli(call.split(" "), { cwd });
      assertMatch(stderr, /wall.js cannot be loaded: it is confined .*\n.*--trust-plugins/);
      assertEquals([code, namesIn(cwd)], [1, ["scene.yaml", "wall.js"]]);
    });
  }

  it("is set free by --trust-plugins", async () => {
    const cwd = sceneThatRuns(WRITE);
    assertEquals((await runCli(["check", "scene.yaml", "--trust-plugins"], { cwd })).code, 0);
    assert(namesIn(cwd).includes("written"));
  });
});

describe("on a terminal", () => {
  /** Runs `probe` under a pseudo-terminal whose user types one ray and then Ctrl-D. */
  async function onTerminal(permissions: string, cwd: string) {
    const call = `"${Deno.execPath()}" run ${permissions} "${
      join(ROOT, "mod.ts")
    }" probe scene.yaml`;
    const child = new Deno.Command("script", {
      args: ["-qec", call, "/dev/null"],
      cwd,
      env: { NO_COLOR: "1", DENO_NO_PROMPT: "" },
      stdin: "piped",
      stdout: "piped",
      signal: AbortSignal.timeout(30_000),
    }).spawn();
    const keys = child.stdin.getWriter();
    await keys.write(new TextEncoder().encode("0 0 5 0 0 -1\n\x04"));
    const { code, stdout } = await child.output();
    await keys.close();
    return { code, text: new TextDecoder().decode(stdout) };
  }

  it("a worker is denied without a prompt", needs("script"), async () => {
    const { code, text } = await onTerminal("-A", sceneThatRuns(WRITE));
    assertStringIncludes(text, "it is confined");
    assertEquals([code, text.includes("Deno requests")], [1, false]);
  });

  it("what the user types still arrives", needs("script"), async () => {
    assertStringIncludes((await onTerminal("-A", sceneThatRuns(""))).text, '{"t":5,');
  });

  it("a plugin does not run if prompts cannot be stopped", needs("script"), async () => {
    const { code, text } = await onTerminal("--allow-read", sceneThatRuns('console.log("it ran")'));
    assertStringIncludes(text, "DENO_NO_PROMPT=1");
    assertEquals([code, text.includes("it ran")], [1, false]);
  });
});

describe("Ctrl-C ends a plugin that hangs", () => {
  const HANG = 'console.log("hanging"); for (;;);';
  const CASES = [
    ["as it is imported", "check scene.yaml", `${HANG}\n${wall()}`],
    ["in `load`", "scene.yaml", wall('load: () => new Promise(() => console.log("hanging"))')],
    ["in a render", "scene.yaml", wall().replace("const t", `${HANG} const t`)],
    ["under test", "plugin test wall.js", wall().replace("const t", `${HANG} const t`)],
  ];
  for (const [when, call, source] of CASES) {
    it(when, async () => {
      const cwd = sceneWith("./wall.js", { "wall.js": source });
      const child = spawnCli(call.split(" "), { cwd, stdin: "null", stdout: "null" });
      const timer = setTimeout(() => child.kill("SIGKILL"), 60_000);
      let text = "";
      for await (const chunk of child.stderr.pipeThrough(new TextDecoderStream())) {
        if (!text.includes("hanging") && (text + chunk).includes("hanging")) child.kill("SIGINT");
        text += chunk;
      }
      const { code } = await child.status;
      clearTimeout(timer);
      assertEquals(code, 130, text);
    });
  }
});
