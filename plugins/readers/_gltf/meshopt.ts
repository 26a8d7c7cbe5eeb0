/** Unpacks EXT_meshopt_compression and KHR_meshopt_compression, with meshoptimizer's decoder. */
import { MeshoptDecoder } from "npm:meshoptimizer@1.3.0/decoder";
import { InputError } from "../../../core/mod.ts";
import type { MeshoptEntry } from "./schema.ts";

await MeshoptDecoder.ready;

/** Above what the codecs reach on data that is all the same. */
const MOST_COMPRESSION = 2048;

/** The strides that each filter, or else each mode, allows. The decoder trusts its caller in this. */
const STRIDES: Record<string, readonly number[] | undefined> = {
  OCTAHEDRAL: [4, 8],
  COLOR: [4, 8],
  QUATERNION: [8],
  TRIANGLES: [2, 4],
  INDICES: [2, 4],
};

function isPossible({ count, byteStride, byteLength, mode, filter }: MeshoptEntry): boolean {
  if (mode !== "ATTRIBUTES" && filter !== "NONE") return false;
  if (mode === "TRIANGLES" && count % 3 !== 0) return false;
  const fits = (STRIDES[filter] ?? STRIDES[mode])?.includes(byteStride) ?? byteStride % 4 === 0;
  return fits && count * byteStride <= MOST_COMPRESSION * byteLength;
}

export function decompress(bytes: Uint8Array, entry: MeshoptEntry, place: string): Uint8Array {
  const { count, byteStride, mode, filter } = entry;
  const damaged = (): InputError =>
    new InputError(`${place}: its meshopt data is damaged, or does not fit its count and stride`);
  if (!isPossible(entry)) throw damaged();
  const plain = new Uint8Array(count * byteStride);
  try {
    MeshoptDecoder.decodeGltfBuffer(plain, count, byteStride, bytes, mode, filter);
  } catch {
    throw damaged();
  }
  return plain;
}
