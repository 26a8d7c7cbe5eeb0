/** Writes small glTF files from plain lists. */
import { join } from "@std/path";
import { folderWith } from "../../_support/cli.ts";
import { bytesOf, pack } from "./_reading.ts";

const WIDTHS = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT4: 16 };
const COMPONENTS = { Int8: 5120, Uint8: 5121, Int16: 5122, Uint16: 5123, Float32: 5126 };

export const dataUri = (bytes: Uint8Array) => `data:;base64,${bytes.toBase64()}`;

export class GltfFile {
  readonly #lists = {
    buffers: [] as object[],
    bufferViews: [] as object[],
    accessors: [] as object[],
  };

  /** Adds an accessor in a buffer of its own, and returns its index. */
  add(
    type: keyof typeof WIDTHS,
    values: number[],
    component: keyof typeof COMPONENTS = "Float32",
    more = {},
  ) {
    const { buffers, bufferViews, accessors } = this.#lists, bytes = pack(component, values);
    const buffer = buffers.push({ uri: dataUri(bytes), byteLength: bytes.length }) - 1;
    const bufferView = bufferViews.push({ buffer, byteLength: bytes.length }) - 1;
    const count = values.length / WIDTHS[type], componentType = COMPONENTS[component];
    return accessors.push({ bufferView, type, count, componentType, ...more }) - 1;
  }

  /** A square from -1 to 1 that faces +z, with (0, 0) of its texture at the top left. */
  square(attributes = {}, more = {}) {
    return {
      attributes: {
        POSITION: this.add("VEC3", [-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0]),
        NORMAL: this.add("VEC3", [0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1]),
        TEXCOORD_0: this.add("VEC2", [0, 1, 1, 1, 1, 0, 0, 0]),
        ...attributes,
      },
      indices: this.add("SCALAR", [0, 1, 2, 0, 2, 3], "Uint16"),
      ...more,
    };
  }

  /** The text of a file with one mesh of these primitives in one node, unless `more` says otherwise. */
  text(primitives: object[], more = {}) {
    const scene = { meshes: [{ primitives }], nodes: [{ mesh: 0 }] };
    return JSON.stringify(
      { asset: { version: "2.0" }, ...this.#lists, ...scene, ...more },
      null,
      1,
    );
  }

  /** Writes that text to a new folder, and returns its path. */
  save(primitives: object[], more = {}) {
    return join(folderWith({ "a.gltf": this.text(primitives, more) }), "a.gltf");
  }
}

/** A KTX2 file of 4 × 4 blocks of UASTC, each of one colour, in a row. */
export function ktx2(...colors: number[][]) {
  // A block's mode 8 is the five bits 10111, and then come red, green, blue and alpha.
  const blocks = colors.map((rgba) => {
    const bits = rgba.reduceRight((sum, value) => sum << 8n | BigInt(value), 0n) << 5n | 0b10111n;
    return bytesOf(pack("BigUint64", [Number(bits), 0]));
  });
  const length = 16 * blocks.length;
  const descriptor = pack("Uint32", [
    44,
    0,
    2 | 40 << 16,
    166 | 1 << 8 | 2 << 16,
    3 | 3 << 8,
    16,
    0,
    127 << 16 | 3 << 24,
    0,
    0,
    2 ** 32 - 1,
  ]);
  return bytesOf(
    Uint8Array.of(0xab),
    "KTX 20",
    Uint8Array.of(0xbb),
    "\r\n\x1a\n",
    pack("Uint32", [0, 1, 4 * blocks.length, 4, 0, 0, 1, 1, 0, 104, 44, 0, 0]),
    pack("BigUint64", [0, 0, 160, length, length]),
    descriptor,
    new Uint8Array(12),
    ...blocks,
  );
}
