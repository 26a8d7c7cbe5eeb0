/** Follows "OpenEXR File Layout", https://openexr.com/en/latest/OpenEXRFileLayout.html. */
import { InputError } from "../../../../core/mod.ts";
import { viewOf } from "../../../../kit/parsing.ts";
import { latin1 } from "../../_binary/bytes.ts";
import type { Chromaticities } from "../../_color/primaries.ts";
import { truncated } from "../checks.ts";

export const UINT = 0, HALF = 1, FLOAT = 2;

/** Bits of the version field. */
const TILED = 0x200, DEEP = 0x800, MULTI_PART = 0x1000;

/** The members have the names that the decompressors ask for. */
export interface Channel {
  readonly name: string;
  readonly pixelType: number;
  readonly pLinear: number;
  readonly reserved: number;
  readonly xSampling: number;
  readonly ySampling: number;
}

/** One image of a file. */
export interface Part {
  /** Empty in a file of one part. */
  readonly name: string;
  readonly deep: boolean;
  readonly channels: readonly Channel[];
  readonly compression: number;
  /** The first row of the data window. */
  readonly top: number;
  readonly width: number;
  readonly height: number;
  /** The width and height of a tile, unless the part is stored as scanlines. */
  readonly tile: readonly [number, number] | undefined;
  readonly chromaticities: Chromaticities | undefined;
  /** The length of its table of offsets. Only a file of several parts states it. */
  readonly chunkCount: number | undefined;
}

export function sampleBytes({ pixelType }: Channel): number {
  return pixelType === HALF ? 2 : 4;
}

export function unsupported(feature: string): InputError {
  return new InputError(`${feature} is not supported in EXR files`, {
    hint: "Convert it: oiiotool in.exr --flatten --ch R,G,B -d float --compression zip -o out.exr",
  });
}

/** Reads little-endian values one after another. */
export class Cursor {
  readonly #bytes: Uint8Array;
  #at = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  take(length: number): Uint8Array {
    if (length > this.#bytes.length - this.#at) throw truncated();
    return this.#bytes.subarray(this.#at, this.#at += length);
  }

  uint32(): number {
    return viewOf(this.take(4)).getUint32(0, true);
  }

  int32(): number {
    return this.uint32() | 0;
  }

  /** Up to 255 characters, ended by a zero. */
  name(): string {
    const name = latin1(this.#bytes, this.#at, this.#at + 255).split("\0")[0];
    this.take(name.length + 1);
    return name;
  }
}

function readChannels(list: Cursor): Channel[] {
  const channels: Channel[] = [];
  for (let name = list.name(); name !== ""; name = list.name()) {
    const pixelType = list.uint32(), [pLinear] = list.take(4);
    if (pixelType > FLOAT) throw new InputError(`there is no EXR pixel type ${pixelType}`);
    const xSampling = list.int32(), ySampling = list.int32();
    channels.push({ name, pixelType, pLinear, reserved: 0, xSampling, ySampling });
  }
  return channels;
}

/** Undefined at the empty header that ends a list of them. */
function readPart(cursor: Cursor, version: number): Part | undefined {
  const attributes = new Map<string, Uint8Array>();
  for (let name = cursor.name(); name !== ""; name = cursor.name()) {
    cursor.name();
    attributes.set(name, cursor.take(cursor.uint32()));
  }
  if (attributes.size === 0 && version & MULTI_PART) return undefined;
  const value = (name: string): Cursor => {
    if (!attributes.has(name)) throw new InputError(`the header has no \`${name}\``);
    return new Cursor(attributes.get(name)!);
  };
  const text = (name: string): string => latin1(attributes.get(name) ?? new Uint8Array(), 0, 255);
  const multiPart = Boolean(version & MULTI_PART);
  const tiles = (multiPart ? text("type") === "tiledimage" : version & TILED) && value("tiles");
  const primaries = attributes.has("chromaticities") && viewOf(value("chromaticities").take(32));
  const box = value("dataWindow"), left = box.int32(), top = box.int32();
  return {
    name: multiPart ? text("name") : "",
    deep: multiPart ? text("type").startsWith("deep") : Boolean(version & DEEP),
    channels: readChannels(value("channels")),
    compression: value("compression").take(1)[0],
    top,
    width: box.int32() - left + 1,
    height: box.int32() - top + 1,
    tile: tiles ? [tiles.uint32(), tiles.uint32()] : undefined,
    chromaticities: primaries
      ? Array.from({ length: 8 }, (_, i) => primaries.getFloat32(4 * i, true))
      : undefined,
    chunkCount: multiPart ? value("chunkCount").uint32() : undefined,
  };
}

/** Reads the headers, and leaves the cursor at the first table of offsets. */
export function readParts(cursor: Cursor): Part[] {
  cursor.take(4);
  const version = cursor.uint32(), parts: Part[] = [];
  for (let part; (part = readPart(cursor, version));) {
    parts.push(part);
    if (!(version & MULTI_PART)) break;
  }
  return parts;
}
