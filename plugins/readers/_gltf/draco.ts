/** Unpacks KHR_draco_mesh_compression with Google's decoder, into plain accessors. */
import createDecoderModule from "npm:draco3dgltf@1.5.9/draco_decoder_gltf_nodejs.js";
import { checkLimit, InputError } from "../../../core/mod.ts";
import { optionsFor } from "./emscripten.ts";
import type { View } from "./buffers.ts";
import {
  type AccessorEntry,
  COMPONENT_SIZES,
  type Model,
  type PrimitiveEntry,
  WIDTHS,
} from "./schema.ts";
import { follow } from "./validation.ts";

/** The part of the decoder's module that is used. The package has no types. */
interface Draco {
  readonly HEAPU8: Uint8Array;
  readonly Decoder: new () => Decoder;
  readonly Mesh: new () => Mesh;
  readonly [type: `DT_${string}`]: number;
  _malloc(bytes: number): number;
  _free(address: number): void;
  destroy(object: object): void;
}

interface Decoder {
  DecodeArrayToMesh(bytes: Uint8Array, length: number, out: Mesh): { ok(): boolean };
  GetAttributeByUniqueId(mesh: Mesh, id: number): { ptr: number; num_components(): number };
  GetTrianglesUInt32Array(mesh: Mesh, bytes: number, address: number): boolean;
  GetAttributeDataArrayForAllPoints(
    mesh: Mesh,
    attribute: object,
    type: number,
    bytes: number,
    address: number,
  ): boolean;
}

interface Mesh {
  num_faces(): number;
  num_points(): number;
}

const DATA_TYPES = {
  5120: "DT_INT8",
  5121: "DT_UINT8",
  5122: "DT_INT16",
  5123: "DT_UINT16",
  5125: "DT_UINT32",
  5126: "DT_FLOAT32",
} as const;

/** Decodes each compressed primitive into new `views`, and points its accessors at them. */
export async function decompress(model: Model, views: View[]): Promise<void> {
  const options = await optionsFor("npm:draco3dgltf@1.5.9/draco_decoder_gltf.wasm");
  const unpacker = new Unpacker(await createDecoderModule(options), model, views);
  model.meshes.forEach(({ primitives }, m) =>
    primitives.forEach((primitive, p) => {
      const place = `meshes[${m}].primitives[${p}]`;
      try {
        unpacker.unpack(primitive, place);
      } catch (error) {
        // The decoder traps, or throws a bare number, on some damage.
        throw error instanceof InputError ? error : damaged(place);
      }
    })
  );
}

function damaged(place: string): InputError {
  return new InputError(`${place}: its Draco data is damaged, or does not fit its accessors`);
}

class Unpacker {
  readonly #decoder: Decoder;
  #bytes = 0;

  constructor(
    private readonly draco: Draco,
    private readonly model: Model,
    private readonly views: View[],
  ) {
    this.#decoder = new draco.Decoder();
  }

  unpack(primitive: PrimitiveEntry, place: string): void {
    const packed = primitive.extensions.KHR_draco_mesh_compression;
    if (!packed) return;
    const decoder = this.#decoder, mesh = new this.draco.Mesh(), { accessors } = this.model;
    const { bytes } = follow(this.views, packed.bufferView, `${place}'s Draco bufferView`);
    if (!decoder.DecodeArrayToMesh(bytes, bytes.length, mesh).ok()) throw damaged(place);

    for (const [name, index] of Object.entries(primitive.attributes)) {
      if (!Object.hasOwn(packed.attributes, name)) continue;
      const accessor = follow(accessors, index, `${place}.attributes.${name}`);
      const attribute = decoder.GetAttributeByUniqueId(mesh, packed.attributes[name]);
      if (!attribute.ptr || attribute.num_components() !== WIDTHS[accessor.type]) {
        throw damaged(place);
      }
      const type = this.draco[DATA_TYPES[accessor.componentType]];
      accessor.count = mesh.num_points();
      const copy = decoder.GetAttributeDataArrayForAllPoints.bind(decoder, mesh, attribute, type);
      this.#fill(accessor, place, copy);
    }

    // The decoder gives a list of triangles, even for what was a strip.
    primitive.mode = 4;
    const indices = follow(accessors, primitive.indices ??= this.#addIndices(), `${place}.indices`);
    Object.assign(indices, { count: 3 * mesh.num_faces(), componentType: 5125 });
    this.#fill(indices, place, decoder.GetTrianglesUInt32Array.bind(decoder, mesh));
    this.draco.destroy(mesh);
  }

  #addIndices(): number {
    const { accessors } = this.model;
    return accessors.push({ type: "SCALAR", componentType: 5125, count: 0, byteOffset: 0 }) - 1;
  }

  /** Gives an accessor a view of its own, with what `copy` writes into the decoder's memory. */
  #fill(
    accessor: AccessorEntry,
    place: string,
    copy: (bytes: number, address: number) => boolean,
  ): void {
    const { draco, views } = this, { count, type, componentType } = accessor;
    const byteLength = count * WIDTHS[type] * COMPONENT_SIZES[componentType];
    checkLimit("bytes unpacked", this.#bytes += byteLength);
    const address = draco._malloc(byteLength);
    if (!address || !copy(byteLength, address)) throw damaged(place);
    accessor.bufferView = views.push({ bytes: draco.HEAPU8.slice(address, address + byteLength) }) -
      1;
    draco._free(address);
    accessor.byteOffset = 0;
  }
}
