/** What a worker can load, although its threads may read only the scene's copy and Raydock's code. */
import { assertEquals } from "@std/assert";
import { join } from "@std/path";
import { afterAll, describe, it } from "@std/testing/bdd";
import { MeshoptEncoder } from "npm:meshoptimizer@1.3.0/encoder";
import { folderWith, runCli } from "../../_support/cli.ts";
import { needs } from "../../_support/needs.ts";
import { startRedis } from "../../_support/redis.ts";
import { slowFiles } from "../../_support/slow_scene.ts";
import { dataUri, GltfFile, ktx2 } from "../../plugins/readers/gltf_files.ts";
import { emptied, REDIS, startWorker } from "./_farm.ts";

const DRACO = "/usr/share/assimp/models/glTF2/draco/2CylinderEngine.gltf";
/** Four green pixels. */
const WEBP = "UklGRh4AAABXRUJQVlA4TBEAAAAvAUAAAAdQ0MIUrP+BiOh/AAA=";

async function meshoptFile() {
  await MeshoptEncoder.ready;
  const corners = new Uint8Array(Float32Array.of(0, 1, 0, 2, 1, 0, 0, 2, 0).buffer);
  const packed = MeshoptEncoder.encodeGltfBuffer(corners, 3, 12, "ATTRIBUTES");
  const EXT_meshopt_compression = {
    buffer: 0,
    byteLength: packed.length,
    byteStride: 12,
    count: 3,
    mode: "ATTRIBUTES",
  };
  return new GltfFile().text([{ attributes: { POSITION: 0 } }], {
    buffers: [{ uri: dataUri(packed) }, {
      extensions: { EXT_meshopt_compression: { fallback: true } },
    }],
    bufferViews: [{ buffer: 1, byteLength: 36, extensions: { EXT_meshopt_compression } }],
    accessors: [{ bufferView: 0, componentType: 5126, count: 3, type: "VEC3" }],
  });
}

/** Its normal map is KTX2, and it has no tangents, so MikkTSpace runs too. */
function texturedFile() {
  const file = new GltfFile();
  return file.text([file.square({}, { material: 0 })], {
    images: [{ uri: dataUri(ktx2([200, 128, 220, 255])) }, { uri: "green.webp" }],
    textures: [{ source: 0 }, { source: 1 }],
    materials: [{
      normalTexture: { index: 0 },
      pbrMetallicRoughness: { baseColorTexture: { index: 1 }, metallicFactor: 0 },
    }],
  });
}

describe("a farm's worker", () => {
  const start = async () => {
    const redis = await startRedis();
    return { redis, worker: await startWorker(redis.url) };
  };
  let started: ReturnType<typeof start> | undefined;
  afterAll(async () => {
    for (const process of Object.values(await started ?? {})) await process[Symbol.asyncDispose]();
  });

  /** Renders here and on the farm, and returns what the latter says. */
  async function assertSame(cwd: string, call: string[], pictures: string[]) {
    const { redis } = await (started ??= start());
    const render = async (...flags: string[]) => {
      const { code, stderr } = await runCli([...call, "--size=32x24", "--threads=1", ...flags], {
        cwd,
      });
      assertEquals(code, 0, stderr);
      return { stderr, files: pictures.map((name) => Deno.readFileSync(join(cwd, name))) };
    };
    const local = await render(), remote = await render("--farm", redis.url);
    assertEquals(remote.files, local.files);
    await emptied(redis);
    return remote.stderr;
  }

  it(
    "runs every WebAssembly decoder, beside a third party's plugin",
    needs("redis-server", DRACO),
    async () => {
      const objects = [
        { type: "mesh", file: DRACO, transform: [{ scale: 0.003 }] },
        { type: "mesh", file: "meshopt.gltf" },
        { type: "mesh", file: "textured.gltf" },
      ];
      const cwd = folderWith({
        ...slowFiles(),
        "scene.json": JSON.stringify({ plugins: ["./slow.ts"], objects }),
        "meshopt.gltf": await meshoptFile(),
        "textured.gltf": texturedFile(),
        "green.webp": Uint8Array.fromBase64(WEBP),
      });
      await assertSame(cwd, ["scene.json", "-o", "out.pfm"], ["out.pfm"]);
    },
  );

  it("keeps its scene from frame to frame, while the files change", REDIS, async () => {
    const face = (size: number) => `v 0 0 0\nv ${size} 0 0\nv 0 1 0\nf 1 2 3\n`;
    const cwd = folderWith({
      "scene.ts": `export default ({ frame }) => ({
        camera: { from: [1, 0.5, 5], at: [1, 0.5, 0] },
        objects: [{ type: "mesh", file: frame % 2 + ".obj" }],
      });`,
      "0.obj": face(1),
      "1.obj": face(2),
    });
    const call = ["scene.ts", "--frames=3", "--channels=depth,normal", "-o", "#.exr"];
    const stderr = await assertSame(cwd, call, ["0.exr", "1.exr", "2.exr"]);
    assertEquals(stderr.match(/^Workers: /gm)?.length, 1, stderr);
    assertEquals((await started!).worker.stderr.match(/^Built .*scene\.ts/gm)?.length, 1);
  });
});
