/**
 * A glTF file with every feature, damaged at random, must load or give an InputError.
 * RAYDOCK_FUZZ_SECONDS sets a time for each test.
 */
import { assert } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { join } from "@std/path";
import { InputError } from "../../../core/mod.ts";
import { folderWith } from "../../_support/cli.ts";
import { seeded } from "../../_support/random.ts";
import { renderPixels } from "../../_support/scene.ts";
import { read } from "./_reading.ts";
import { dataUri, GltfFile, ktx2 } from "./gltf_files.ts";

const SECONDS = Number(Deno.env.get("RAYDOCK_FUZZ_SECONDS") ?? 0);
const VALUES = [0, 1, 2, 3, 5, 7, 9, -1, 0.5, 1e-30, 1e9, 1e308, undefined, null, [], {}, "VEC4"];

function everything(): string {
  const file = new GltfFile(),
    each = (value: number[]) => Array(4).fill(value).flat(),
    use = { index: 0 };
  const skinned = file.square({
    COLOR_0: file.add("VEC4", each([1, 0, 0, 0.5])),
    JOINTS_0: file.add("VEC4", each([0, 1, 0, 0]), "Uint8"),
    WEIGHTS_0: file.add("VEC4", each([0.5, 0.5, 0, 0])),
  }, {
    material: 0,
    targets: [{ POSITION: file.add("VEC3", each([0, 0, 1])) }],
    extensions: { KHR_materials_variants: { mappings: [{ material: 0, variants: [0] }] } },
  });
  const input = file.add("SCALAR", [0, 1]), moves = file.add("VEC3", [0, 0, 0, 1, 2, 3]);
  const samplers = [moves, file.add("VEC4", [0, 0, 0, 1, 0, 1, 0, 0]), input].map((output) => ({
    input,
    output,
  }));
  const channels = ["translation", "rotation", "weights"].map((path, i) => ({
    sampler: i,
    target: { node: 2 - i, path },
  }));
  return file.text([skinned], {
    images: [{ uri: dataUri(ktx2([128, 128, 255, 200])) }],
    textures: [{ source: 0 }],
    materials: [{
      pbrMetallicRoughness: {
        baseColorTexture: {
          ...use,
          extensions: { KHR_texture_transform: { scale: [2, 2], rotation: 1 } },
        },
        metallicFactor: 0.5,
      },
      normalTexture: { ...use, scale: 1 },
      occlusionTexture: { ...use, texCoord: 1 },
      emissiveFactor: [1, 0, 0],
      alphaMode: "MASK",
      alphaCutoff: 0.1,
      extensions: {
        KHR_materials_anisotropy: { anisotropyStrength: 0.5, anisotropyRotation: 1 },
        KHR_materials_ior: { ior: 1.4 },
        KHR_materials_iridescence: {
          iridescenceFactor: 1,
          iridescenceIor: 1.3,
          iridescenceThicknessMaximum: 400,
        },
        KHR_materials_specular: { specularColorFactor: [1, 1, 1] },
        KHR_materials_transmission: { transmissionFactor: 1 },
        KHR_materials_volume: {
          thicknessFactor: 1,
          attenuationDistance: 1,
          attenuationColor: [1, 0.5, 0.5],
        },
      },
    }],
    skins: [{ joints: [1, 2] }],
    cameras: [{ perspective: { yfov: 1, aspectRatio: 1, znear: 0.1 } }],
    animations: [{ samplers, channels }],
    extensions: {
      KHR_lights_punctual: {
        lights: [{
          type: "spot",
          intensity: 9,
          range: 50,
          spot: { innerConeAngle: 0.1, outerConeAngle: 0.5 },
        }],
      },
      KHR_materials_variants: { variants: [{ name: "a" }] },
    },
    nodes: [
      { mesh: 0, skin: 0 },
      { children: [2], scale: [1, 1, 1] },
      { mesh: 0, extensions: { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: moves } } } },
      {
        camera: 0,
        translation: [0, 0, 5],
        rotation: [0, 0, 0, 1],
        extensions: { KHR_lights_punctual: { light: 0 } },
      },
    ],
  });
}

/** Each object or list within a value, with each of its keys. */
function slotsOf(value: unknown): [Record<string, unknown>, string][] {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) =>
    [[value, key], ...slotsOf(inner)] as never
  );
}

async function fuzz(
  leastRuns: number,
  attempt: (below: (n: number) => number) => Promise<unknown>,
) {
  const deadline = performance.now() + 1000 * SECONDS;
  let run = 0, refused = 0, slowest = 0;
  for (; run < leastRuns || performance.now() < deadline; run++) {
    const random = seeded(run), start = performance.now();
    await attempt((n) => Math.floor(random() * n)).catch((cause) => {
      if (!(cause instanceof InputError) || / failed/.test(cause.message)) {
        throw new Error(`Run ${run}`, { cause });
      }
      refused++;
    });
    if (run > 3) slowest = Math.max(slowest, performance.now() - start);
  }
  assert(refused > 0 && refused < run);
  if (SECONDS) console.log(`${run} files, ${refused} refused, slowest ${slowest | 0} ms`);
}

describe("damaged files", () => {
  it("of glTF are drawn or refused", async () => {
    const text = everything(), path = join(folderWith(), "a.gltf");
    await fuzz(80, (below) => {
      const json = JSON.parse(text), slots = slotsOf(json);
      do {
        const [holder, key] = slots[below(slots.length)], old = holder[key];
        if (key === "uri") {
          const bytes = Uint8Array.fromBase64(`${old}`.split(",")[1]);
          bytes.fill(255 - below(2) * below(256), below(bytes.length)).fill(
            0,
            below(4 * bytes.length),
          );
          holder[key] = dataUri(bytes);
        } else holder[key] = VALUES[below(typeof old === "number" ? 13 : VALUES.length)];
      } while (below(3) === 0);
      Deno.writeTextFileSync(path, JSON.stringify(json));
      const shot = { time: [undefined, 0.4][below(2)], view: [undefined, "auto"][below(2)] };
      return renderPixels(path, { ...shot, width: 2, height: 2, samples: 1, denoiser: false });
    });
  });

  it("of KTX2 are decoded or refused", () =>
    fuzz(200, (below) => {
      const bytes = ktx2([1, 2, 3, 4], [5, 6, 7, 8]);
      do bytes[below(bytes.length)] = [0, 1, 2, 255, below(256)][below(5)]; while (below(2));
      return read("image", { "a.ktx2": bytes });
    }));
});
