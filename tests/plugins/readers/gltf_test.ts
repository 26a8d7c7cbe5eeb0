import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { MeshoptEncoder } from "npm:meshoptimizer@1.3.0/encoder";
import { type Choice, Vec3 } from "../../../core/mod.ts";
import { seeded } from "../../_support/random.ts";
import { dataUri, GltfFile, ktx2 } from "./gltf_files.ts";
import { areaVectors, corners, pack, read, refuses } from "./_reading.ts";
import { glb, gltf, gltf1 } from "./_samples.ts";

/** A PNG file's signature. Reading a model decodes no image. */
const PNG = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);

const model = (changes = {}) => read("mesh", { "a.gltf": gltf(changes), "my paint.png": PNG });

function assertClose(actual: ArrayLike<number>, expected: number[]) {
  assertEquals(actual.length, expected.length);
  expected.forEach((value, i) => assertAlmostEquals(actual[i], value, 1e-6, `at ${i}`));
}

describe("gltf", () => {
  it("reads .glb as it reads .gltf, with v running up", async () => {
    const found = await read("mesh", { "a.glb": glb(), "my paint.png": PNG });
    assertEquals(corners(found), [[[0, 0, 0], [1, 0, 0], [0, 1, 1]]]);
    assertEquals(corners(await model()), corners(found));
    assertEquals([...found.uvs!.values], [0, 1, 1, 1, 0.5, 0.75]);
  });

  it("scales, turns and moves a child, and then applies its parent", async () => {
    const quarterTurn = [0, 0, Math.SQRT1_2, Math.SQRT1_2];
    const nodes = [
      { children: [1], matrix: [2, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 5, 1] },
      { mesh: 0, scale: [3, 1, 1], rotation: quarterTurn, translation: [10, 0, 0] },
    ];
    assertClose((await model({ nodes })).positions, [20, 0, 5, 20, 3, 5, 18, 0, 6]);
  });

  it("keeps the winding and the normals on one side under any matrix, mirrored too", async () => {
    const random = seeded(3);
    for (let i = 0; i < 40; i++) {
      const matrix = Array.from(
        { length: 16 },
        (_, at) => at % 4 < 3 ? random() - 0.5 : +(at > 14),
      );
      const found = await model({ nodes: [{ mesh: 0, matrix }] }),
        [x, y, z] = found.normals!.values;
      const normal = Vec3.of([x, y, z]);
      assertAlmostEquals(areaVectors(found)[0].normalize().dot(normal), 1, 1e-6);
      // The point (0, 0, 1) lies in front of the triangle, and must stay there.
      assert(normal.dot(Vec3.of([matrix[8], matrix[9], matrix[10]])) > 0);
    }
  });

  it("draws a mesh once for each node of the chosen scene", async () => {
    const nodes = [{ mesh: 0 }, { mesh: 0, translation: [1, 0, 0] }, {
      mesh: 0,
      translation: [2, 0, 0],
    }];
    const found = await model({ nodes, scenes: [{ nodes: [0] }, { nodes: [1, 2] }], scene: 1 });
    assertEquals(corners(found).map(([[x]]) => x), [1, 2]);
    assertEquals([found.materials!.length, ...found.materialIndices!], [1, 0, 0]);
  });

  it("unpacks interleaved, quantized and sparse positions", async () => {
    const bytes = pack("Uint8", [0, 0, 0, 9, 255, 0, 0, 9, 0, 0, 0, 9, 2, 0, 255, 51]);
    const sparse = {
      count: 1,
      indices: { bufferView: 1, componentType: 5121 },
      values: { bufferView: 1, byteOffset: 1 },
    };
    const found = await model({
      buffers: [{ uri: `data:;base64,${bytes.toBase64()}` }],
      bufferViews: [{ buffer: 0, byteLength: 12, byteStride: 4 }, {
        buffer: 0,
        byteOffset: 12,
        byteLength: 4,
      }],
      accessors: [{
        bufferView: 0,
        componentType: 5121,
        normalized: true,
        count: 3,
        type: "VEC3",
        sparse,
      }],
      meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
      extensionsRequired: ["KHR_mesh_quantization"],
    });
    assertClose(found.positions, [0, 0, 0, 1, 0, 0, 0, 1, 0.2]);
  });

  it("maps materials to pbr, with roughness in green and metal in blue", async () => {
    const use = { index: 0 }, file = { name: "a.gltf#images[0].png", bytes: PNG };
    const image = { type: "image", file, wrap: ["clamp", "repeat"] };
    const materials = [{
      pbrMetallicRoughness: {
        baseColorFactor: [1, 0.5, 0, 1],
        metallicRoughnessTexture: use,
        roughnessFactor: 0.5,
      },
      normalTexture: { ...use, scale: 2 },
      emissiveFactor: [1, 0, 0],
      extensions: { KHR_materials_emissive_strength: { emissiveStrength: 4 } },
    }];
    assertEquals<Choice>((await model({ materials })).materials![0], {
      type: "pbr",
      color: [1, 0.5, 0],
      metallic: { ...image, factor: 1, channel: "b", encoding: "linear" },
      roughness: { ...image, factor: 0.5, channel: "g", encoding: "linear" },
      emission: [4, 0, 0],
      normalMap: { ...image, encoding: "linear" },
      normalScale: 2,
      emissionSide: "front",
      singleSided: true,
    });
  });

  it("warns of a missing texture, and keeps the colour", async () => {
    const { materials, warnings } = await read("mesh", { "a.gltf": gltf() });
    assertEquals(materials![0].color, [1, 1, 1]);
    assertEquals(warnings, ['a.gltf:: the texture "my%20paint.png" is missing']);
  });

  it("reads version 1.0, with several meshes in a node", async () => {
    const found = await read("mesh", { "a.gltf": gltf1() });
    const triangle = [[0, 0, 5], [2, 0, 5], [0, 2, 7]];
    assertEquals(corners(found), [triangle, triangle]);
    assertEquals(found.materials![0].color, [1, 0, 0]);
    assertEquals(found.warnings.length, 1);
    await refuses({ "a.gltf": gltf1({ scene: "gone" }) }, '"gone" is not among the file\'s scenes');
  });

  it("names the place of a fault", async () => {
    const accessors = [{ componentType: 5126, count: 1e9, type: "VEC3" }];
    const extensions = { KHR_draco_mesh_compression: { bufferView: 0, attributes: {} } };
    const faults: [object, string][] = [
      [
        { meshes: [{ primitives: [{ attributes: {}, extensions }] }] },
        "meshes[0].primitives[0]: its Draco data is damaged",
      ],
      [{ asset: { version: "3.0" } }, 'version "3.0" is not read'],
      [{ accessors }, "accessors[0] counts 1,000,000,000 values"],
      [
        { accessors: [{ ...accessors[0], bufferView: 0 }] },
        "accessors[0] ends at byte 12,000,000,000",
      ],
      [{ nodes: [{ mesh: 1 }] }, "nodes[0].mesh is 1"],
      [{ nodes: [{ children: [0] }] }, "the parents of nodes[0] form a cycle"],
      [{ nodes: [{ scale: [1, 1] }] }, "nodes[0].scale: expected a list of 3 numbers"],
      [{ materials: [{ pbrMetallicRoughness: [] }] }, "pbrMetallicRoughness: expected an object"],
      [{ buffers: [{ uri: "gone.bin" }] }, 'buffers[0]: "gone.bin" is missing'],
      [{ extensionsRequired: ["EXT_new_compression"] }, '"EXT_new_compression"'],
    ];
    for (const [changes, expected] of faults) await refuses({ "a.gltf": gltf(changes) }, expected);
    await refuses({ "a.gltf": '{\n "asset" 2' }, "2:10: the JSON is broken");
    await refuses({ "a.glb": glb().slice(0, -4) }, "cut short");
  });
});

describe("gltf geometry", () => {
  const mesh = (text: string) => read("mesh", { "a.gltf": text, "p.png": PNG });
  const bumpy = (transform = {}) => ({
    images: [{ uri: "p.png" }],
    textures: [{ source: 0 }],
    materials: [{ normalTexture: { index: 0, extensions: { KHR_texture_transform: transform } } }],
  });

  it("is flat without normals, and has white for the colours that a primitive lacks", async () => {
    const file = new GltfFile(), { attributes: { POSITION }, indices } = file.square();
    const COLOR_0 = file.add("VEC3", Array(4).fill([255, 0, 51]).flat(), "Uint8", {
      normalized: true,
    });
    const found = await mesh(
      file.text([{ attributes: { POSITION, COLOR_0 }, indices }, {
        attributes: { POSITION },
        indices,
      }]),
    );
    assertEquals([found.flat, found.normals, ...found.materialIndices!], [
      true,
      undefined,
      0,
      0,
      -1,
      -1,
    ]);
    assertClose(found.colors!.values.subarray(12, 20), [1, 0, 0.2, 1, 1, 1, 1, 1]);
  });

  it("gets tangents along u, with green toward the top of the map", async () => {
    const file = new GltfFile(), square = file.square({}, { material: 0 });
    const cases: [object, number[]][] = [
      [bumpy(), [1, 0, 0, 1]],
      [bumpy({ scale: [-1, 1] }), [-1, 0, 0, -1]],
      [bumpy({ rotation: Math.PI / 2 }), [0, -1, 0, 1]],
      [{ ...bumpy(), nodes: [{ mesh: 0, scale: [-2, 1, 1] }] }, [-1, 0, 0, -1]],
    ];
    for (const [more, expected] of cases) {
      const { values, indices } = (await mesh(file.text([square], more))).tangents!;
      for (const at of indices!) assertClose(values.subarray(4 * at, 4 * at + 4), expected);
    }
  });

  it("adds morph targets by the node's weights, or else the mesh's", async () => {
    const file = new GltfFile();
    const targets = [[0, 0, 1], [4, 0, 0]].map((move) => ({
      POSITION: file.add("VEC3", Array(4).fill(move).flat()),
    }));
    const meshes = [{ primitives: [file.square({}, { targets })], weights: [0.5, 0] }];
    const found = await mesh(
      file.text([], { meshes, nodes: [{ mesh: 0 }, { mesh: 0, weights: [1, 0.25] }] }),
    );
    assertEquals([corners(found)[0][0], corners(found)[2][0]], [[-1, -1, 0.5], [0, -1, 1]]);
  });

  it("blends a skin's joints, and ignores the transform of the mesh's own node", async () => {
    const file = new GltfFile();
    const square = file.square({
      JOINTS_0: file.add("VEC4", Array(4).fill([0, 1, 0, 0]).flat(), "Uint8"),
      WEIGHTS_0: file.add("VEC4", [1, 0, 0, 0, 0.25, 0.75, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0]),
    });
    const moved = (y: number) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, y, 0, 1];
    const skins = [{
      joints: [1, 2],
      inverseBindMatrices: file.add("MAT4", [...moved(0), ...moved(-1)]),
    }];
    const nodes = [
      { mesh: 0, skin: 0, translation: [100, 0, 0] },
      { children: [2], translation: [0, 0, 5] },
      { translation: [0, 1, 0], rotation: [Math.SQRT1_2, 0, 0, Math.SQRT1_2] },
    ];
    const { positions, normals } = await mesh(file.text([square], { skins, nodes }));
    assertClose(positions, [-1, -1, 5, 1, 0.5, 3.5, 1, 1, 5, -1, 1, 5]);
    assertClose(normals!.values.subarray(6, 9), [0, -1, 0]);
    await refuses(
      { "a.gltf": file.text([square], { skins: [{ joints: [1] }], nodes }) },
      "its skin has no joint 1",
    );
  });

  it("places GPU instances within their node, and leaves out a hidden node", async () => {
    const file = new GltfFile(), square = file.square();
    const attributes = {
      TRANSLATION: file.add("VEC3", [0, 0, 0, 5, 0, 0]),
      SCALE: file.add("VEC3", [1, 1, 1, 3, 1, 1]),
    };
    const nodes = [
      { mesh: 0, scale: [2, 2, 2], extensions: { EXT_mesh_gpu_instancing: { attributes } } },
      { children: [2], extensions: { KHR_node_visibility: { visible: false } } },
      { mesh: 0 },
    ];
    assertEquals(corners(await mesh(file.text([square], { nodes }))).map(([[x]]) => x), [
      -2,
      -2,
      4,
      4,
    ]);
  });

  it("shares a mesh that many nodes use, and still has all its triangles on request", async () => {
    const file = new GltfFile(), square = file.square();
    const nodes = Array.from({ length: 600 }, (_, i) => ({ mesh: 0, translation: [0, 0, i] }));
    const found = await mesh(file.text([square], { nodes }));
    assertEquals([found.objects!.length, new Set(found.objects!.map(({ file }) => file)).size], [
      600,
      1,
    ]);
    assertEquals(corners(found)[1199][0], [-1, -1, 599]);
  });

  it("refuses a few bytes that ask for billions of copies", async () => {
    const file = new GltfFile(), square = file.square();
    const TRANSLATION = file.add("VEC3", [], "Float32", { bufferView: undefined, count: 60_000 });
    const node = {
      mesh: 0,
      extensions: { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION } } },
    };
    await refuses({
      "a.gltf": file.text(Array(200).fill(square), { nodes: Array(200).fill(node) }),
    }, "place 2,400,000,000 primitives");
  });

  it("unpacks meshopt, and refuses a count that its data cannot hold", async () => {
    await MeshoptEncoder.ready;
    const plain = [0, 0, 0, 1, 0, 0, 0, 1, 0.5];
    const packed = MeshoptEncoder.encodeGltfBuffer(pack("Float32", plain), 3, 12, "ATTRIBUTES");
    const text = (changes = {}) => {
      const EXT_meshopt_compression = {
        buffer: 0,
        byteLength: packed.length,
        byteStride: 12,
        count: 3,
        mode: "ATTRIBUTES",
        ...changes,
      };
      return new GltfFile().text([{ attributes: { POSITION: 0 } }], {
        buffers: [{ uri: dataUri(packed) }, {
          extensions: { EXT_meshopt_compression: { fallback: true } },
        }],
        bufferViews: [{ buffer: 1, byteLength: 36, extensions: { EXT_meshopt_compression } }],
        accessors: [{ bufferView: 0, componentType: 5126, count: 3, type: "VEC3" }],
        extensionsRequired: ["EXT_meshopt_compression"],
      });
    };
    assertClose((await mesh(text())).positions, plain);
    for (const changes of [{ count: 1e8 }, { count: 300 }, { byteStride: 6 }, { byteLength: 20 }]) {
      await refuses({ "a.gltf": text(changes) }, "bufferViews[0]: its meshopt data is damaged");
    }
  });
});

describe("ktx2", () => {
  it("decodes colour and alpha", async () => {
    const image = await read("image", { "a.ktx2": ktx2([255, 128, 0, 255], [1, 2, 3, 40]) });
    assertEquals([image.width, image.height], [8, 4]);
    assertEquals([...image.pixels.subarray(9, 15), ...image.alpha!.subarray(3, 5)], [
      255,
      128,
      0,
      1,
      2,
      3,
      255,
      40,
    ]);
  });

  it("refuses a file that is cut short, too large for its bytes or not Basis", async () => {
    const changed = (at: number, ...values: number[]) => {
      const bytes = ktx2([0, 0, 0, 0]);
      bytes.set(pack("Uint32", values), at);
      return { "a.ktx2": bytes };
    };
    await refuses({ "a.ktx2": ktx2([0, 0, 0, 0]).slice(0, -1) }, "cut short");
    await refuses(changed(20, 16_000, 16_000), "16000");
    await refuses(changed(20, 64, 64), "damaged");
    await refuses(changed(12, 37), "Vulkan format 37");
  });
});
