import { InputError } from "../../../core/mod.ts";
import { viewOf } from "../../../kit/parsing.ts";
import type { View } from "./buffers.ts";
import { type AccessorEntry, type AccessorType, COMPONENT_SIZES, WIDTHS } from "./schema.ts";
import { follow } from "./validation.ts";

type Numbers = Float32Array | Uint32Array;
type Component = AccessorEntry["componentType"];

/** How each type of component is read, and the value that stands for 1 when it is normalized. */
const COMPONENTS: Record<Component, [read: (data: DataView, at: number) => number, one: number]> = {
  5120: [(data, at) => data.getInt8(at), 127],
  5121: [(data, at) => data.getUint8(at), 255],
  5122: [(data, at) => data.getInt16(at, true), 32767],
  5123: [(data, at) => data.getUint16(at, true), 65535],
  5125: [(data, at) => data.getUint32(at, true), 4294967295],
  5126: [(data, at) => data.getFloat32(at, true), 1],
};

/** Unpacks accessors that have passed `checkAccessors`: interleaved, quantized and sparse ones too. */
export class Accessors {
  readonly #floats = new Map<AccessorEntry, Float32Array>();

  constructor(
    private readonly entries: readonly AccessorEntry[],
    private readonly views: readonly View[],
  ) {}

  /** The accessor that `place` names, which must be of one of the types. */
  entry(index: number, place: string, ...types: AccessorType[]): AccessorEntry {
    const entry = follow(this.entries, index, place);
    if (types.includes(entry.type)) return entry;
    const expected = types.join(" or ");
    throw new InputError(`${place}: expected an accessor of ${expected}, found ${entry.type}`);
  }

  /** Its values. They are kept for the next call, so they must not be changed. */
  floats(index: number, place: string, ...types: AccessorType[]): Float32Array {
    const entry = this.entry(index, place, ...types);
    if (!this.#floats.has(entry)) {
      const values = this.#unpack(entry, place, Float32Array);
      if (entry.normalized && entry.componentType !== 5126) normalize(values, entry.componentType);
      this.#floats.set(entry, values);
    }
    return this.#floats.get(entry)!;
  }

  indices(index: number, place: string): Uint32Array {
    return this.#unpack(this.entry(index, place, "SCALAR"), place, Uint32Array);
  }

  #unpack<T extends Numbers>(
    entry: AccessorEntry,
    place: string,
    type: new (length: number) => T,
  ): T {
    const { count, componentType, sparse } = entry, width = WIDTHS[entry.type];
    const values = this.#read(entry, componentType, width, new type(count * width));
    if (!sparse) return values;
    const places = new Uint32Array(sparse.count), changes = new type(sparse.count * width);
    this.#read(sparse.indices, sparse.indices.componentType, 1, places);
    this.#read(sparse.values, componentType, width, changes);
    places.forEach((at, i) => {
      if (at >= count) throw new InputError(`${place}: its sparse index ${at} is past its end`);
      values.set(changes.subarray(i * width, (i + 1) * width), at * width);
    });
    return values;
  }

  #read<T extends Numbers>(
    { bufferView, byteOffset }: { bufferView?: number; byteOffset: number },
    component: Component,
    width: number,
    out: T,
  ): T {
    if (bufferView === undefined) return out;
    const { bytes, stride } = this.views[bufferView], data = viewOf(bytes);
    const [read] = COMPONENTS[component], size = COMPONENT_SIZES[component];
    for (let at = 0, start = byteOffset; at < out.length; start += stride || width * size) {
      for (let i = 0; i < width; i++) out[at++] = read(data, start + i * size);
    }
    return out;
  }
}

function normalize(values: Float32Array, component: Component): void {
  const [, one] = COMPONENTS[component];
  for (let at = 0; at < values.length; at++) values[at] = Math.max(values[at] / one, -1);
}
