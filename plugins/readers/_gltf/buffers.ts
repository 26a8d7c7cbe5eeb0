/** From a glTF file's buffers to the plain bytes of its buffer views. */
import { checkLimit, InputError, type InputFile } from "../../../core/mod.ts";
import { quote } from "../../../kit/parsing.ts";
import { resolve } from "./container.ts";
import type { Model } from "./schema.ts";
import { checkFit, follow } from "./validation.ts";

/** A buffer view, unpacked. */
export interface View {
  readonly bytes: Uint8Array;
  /** The bytes from one element to the next, if they are not packed tightly. */
  readonly stride?: number;
}

/**
 * The file's buffer views, and then those that Draco's data unpacks into. The decoders' addresses
 * are computed, so that only a file that needs one fetches it.
 */
export async function openViews(
  file: InputFile,
  model: Model,
  binary?: Uint8Array,
): Promise<View[]> {
  const buffers = await openBuffers(file, model, binary), views: View[] = [];
  let unpacked = 0;
  for (const [i, view] of model.bufferViews.entries()) {
    const packed = view.extensions.EXT_meshopt_compression ??
      view.extensions.KHR_meshopt_compression;
    const { buffer, byteOffset, byteLength } = packed ?? view, place = `bufferViews[${i}]`;
    const whole = follow(buffers, buffer, `${place}.buffer`);
    checkFit(place, byteOffset + byteLength, `buffers[${buffer}]`, whole.length);
    let bytes = whole.subarray(byteOffset, byteOffset + byteLength);
    if (packed) {
      checkLimit("bytes unpacked", unpacked += packed.count * packed.byteStride);
      const meshopt: typeof import("./meshopt.ts") = await import(
        import.meta.resolve("./meshopt.ts")
      );
      bytes = meshopt.decompress(bytes, packed, place);
    }
    views.push({ bytes, stride: view.byteStride });
  }
  const primitives = model.meshes.flatMap((mesh) => mesh.primitives);
  if (primitives.some(({ extensions }) => extensions.KHR_draco_mesh_compression)) {
    const draco: typeof import("./draco.ts") = await import(import.meta.resolve("./draco.ts"));
    await draco.decompress(model, views);
  }
  return views;
}

async function openBuffers(
  file: InputFile,
  model: Model,
  binary?: Uint8Array,
): Promise<Uint8Array[]> {
  const buffers: Uint8Array[] = [], opened = new Map([[undefined as string | undefined, binary]]);
  let total = 0;
  for (const [index, { uri, extensions }] of model.buffers.entries()) {
    // A fallback is for readers that lack meshopt, and is usually not there at all.
    if (
      extensions.EXT_meshopt_compression.fallback || extensions.KHR_meshopt_compression.fallback
    ) {
      buffers.push(new Uint8Array());
      continue;
    }
    if (!opened.has(uri)) {
      opened.set(uri, await resolve(file, uri!));
      checkLimit("bytes in a file", total += opened.get(uri)?.length ?? 0);
    }
    const bytes = opened.get(uri);
    if (!bytes) {
      const fault = uri?.startsWith("data:") ? "not valid base64" : "missing";
      throw new InputError(`buffers[${index}]: ${quote(uri ?? "the binary chunk")} is ${fault}`);
    }
    buffers.push(bytes);
  }
  return buffers;
}
