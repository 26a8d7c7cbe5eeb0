/** Third-party plugins as text, and servers on loopback to load them from. */
import { folderWith } from "../../_support/cli.ts";

/** The plane z = 0 as a plugin that takes the core as an argument. `more` replaces its members. */
export function wall(more = "") {
  return `export default ({ definePlugin }) => definePlugin({
    api: 1, kind: "shape", name: "wall", description: "A wall.", parameters: {},
    create: () => ({
      count: 1,
      bounds: (_, out) => out.fill(),
      intersect(_, ray, hit) {
        const t = -ray.origin.z / ray.direction.z;
        return ray.spans(t) && hit.set(t);
      },
      surface: (_ray, _hit, out) => out.normal.set(0, 0, 1),
    }),
    ${more}
  });`;
}

/** The wall, from a function that needs the kit to make it. */
export const WALL_WITH_KIT = `${wall().replace("export default", "const make =")}
  export default async (core, { kit }) => (await kit("transform")).IDENTITY[0] === 1 && make(core);`;

/** A folder with scene.yaml, which draws a wall from the plugin at `specifier`. */
export function sceneWith(specifier: string, files: Record<string, string> = {}) {
  const scene = `plugins:\n  - ${specifier}\naccelerator: none\nimage: { width: 8, height: 8 }\n` +
    "objects:\n  - { type: wall }\n";
  return folderWith({ "scene.yaml": scene, ...files });
}

const TYPES = { js: "text/javascript", ts: "text/typescript", json: "application/json" };

/** Serves `files` by path, and notes every path that is asked for. */
export function serve(files: Record<string, string | Uint8Array>) {
  const requests: string[] = [];
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    const path = decodeURIComponent(new URL(url).pathname);
    requests.push(path);
    const headers = { "content-type": TYPES[path.replace(/.*\./, "")] ?? "text/plain" };
    return new Response(files[path], { status: path in files ? 200 : 404, headers });
  });
  const { port } = server.addr;
  return {
    url: `http://127.0.0.1:${port}`,
    requests,
    async [Symbol.asyncDispose]() {
      await server.shutdown();
      // A later server may get the same port, and must not be answered for by Deno's cache.
      for (const path of [`remote/http/127.0.0.1_PORT${port}`, `npm/127.0.0.1_${port}`]) {
        await Deno.remove(`${denoDir()}/${path}`, { recursive: true }).catch(() => {});
      }
    },
  };
}

let cache: string | undefined;

/** Where Deno keeps what it has fetched. */
export function denoDir(): string {
  const info = () => new Deno.Command(Deno.execPath(), { args: ["info", "--json"] }).outputSync();
  return cache ??= JSON.parse(new TextDecoder().decode(info().stdout)).denoDir;
}
