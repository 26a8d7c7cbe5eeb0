/** Follows "OpenEXR File Layout", https://openexr.com/en/latest/OpenEXRFileLayout.html. */
import { convertLinearColorSpace, readExr } from "npm:hdrify@1.2.1";
import {
  definePlugin,
  type ImageAsset,
  InputError,
  type InputFile,
  shared,
} from "../../core/mod.ts";
import { viewOf } from "../../kit/parsing.ts";
import { checkSignature, checkSize, decoding, floatImage, latin1, truncated } from "./_image.ts";

/** By compression: none, RLE, ZIPS, ZIP, PIZ, PXR24, B44, B44A, DWAA, DWAB. */
const ROWS_IN_A_BLOCK = [1, 1, 1, 16, 32, 16, 32, 32, 32, 256];
const PIZ = 4, PXR24 = 5;
const UINT = 0, HALF = 1;

/** Above what DWA reaches on one flat colour. */
const MOST_PIXELS_A_BYTE = 40_000;

/** The bits of the version field that mark a layout other than one part of scanlines. */
const LAYOUTS = [[0x200, "tiled"], [0x800, "deep"], [0x1000, "multi-part"]] as const;

function unsupported(feature: string): InputError {
  return new InputError(`${feature} is not supported in EXR files`, {
    hint: "Convert it: oiiotool in.exr --ch R,G,B -d float --scanline --compression zip -o out.exr",
  });
}

/** Reads a file from its start. */
class Cursor {
  at = 0;

  constructor(readonly bytes: Uint8Array) {}

  take(length: number): Uint8Array {
    if (length > this.bytes.length - this.at) throw truncated();
    return this.bytes.subarray(this.at, this.at += length);
  }

  uint32(): number {
    return viewOf(this.take(4)).getUint32(0, true);
  }

  int32(): number {
    return this.uint32() | 0;
  }

  /** Up to 255 characters, ended by a zero. */
  name(): string {
    const name = latin1(this.bytes, this.at, this.at + 255).split("\0")[0];
    this.take(name.length + 1);
    return name;
  }
}

function readAttributes(cursor: Cursor): (name: string) => Cursor {
  const attributes = new Map<string, Uint8Array>();
  for (let name = cursor.name(); name !== ""; name = cursor.name()) {
    cursor.name();
    attributes.set(name, cursor.take(cursor.uint32()));
  }
  return (name) => {
    const value = attributes.get(name);
    if (!value) throw new InputError(`the header has no \`${name}\``);
    return new Cursor(value);
  };
}

/** The types of the channels' samples. */
function sampleTypes(list: Cursor): Set<number> {
  const types = new Set<number>();
  for (let name = list.name(); name !== ""; name = list.name()) {
    types.add(list.int32());
    list.take(4);
    if (list.int32() !== 1 || list.int32() !== 1) throw unsupported(`subsampling of ${name}`);
  }
  return types;
}

/** Refuses what the decoder gets wrong. */
function checkDecodable(
  types: Set<number>,
  compression: number,
  width: number,
  height: number,
): void {
  if (compression >= ROWS_IN_A_BLOCK.length) throw unsupported(`compression ${compression}`);
  if (compression === PIZ && (types.size > 1 || types.has(UINT))) {
    throw unsupported("PIZ compression of mixed or integer channels");
  }
  if (!types.has(HALF) || width % 2 === 0) return;
  if (types.size > 1) throw unsupported("an odd width with mixed channel types");
  if (compression === PXR24 && height % 2 === 1) {
    throw unsupported("PXR24 of halves at an odd size");
  }
}

/**
 * A copy of the file that the decoder reads rightly. It checks no sizes, passes over blocks that are
 * missing, and takes the first row to be row 0.
 */
function prepared(original: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(original), cursor = new Cursor(bytes);
  cursor.take(4);
  const version = cursor.uint32();
  const [, layout] = LAYOUTS.find(([bit]) => version & bit) ?? [];
  if (layout) throw unsupported(`the ${layout} layout`);

  const attribute = readAttributes(cursor);
  const box = attribute("dataWindow");
  const left = box.int32(), top = box.int32();
  const width = box.int32() - left + 1, height = box.int32() - top + 1;
  checkSize(width, height, MOST_PIXELS_A_BYTE * (bytes.length - cursor.at));
  const [compression] = attribute("compression").take(1);
  checkDecodable(sampleTypes(attribute("channels")), compression, width, height);

  for (let y = 0; y < height; y += ROWS_IN_A_BLOCK[compression]) {
    const block = new Cursor(bytes.subarray(cursor.uint32() + 2 ** 32 * cursor.uint32()));
    if (block.int32() !== top + y) throw new InputError(`the block at row ${y} is missing`);
    block.take(block.uint32());
    viewOf(block.bytes).setInt32(0, y, true);
  }
  return bytes;
}

function read(file: InputFile): ImageAsset {
  checkSignature(file.bytes, "exr");
  const { width, height, data } = decoding(() =>
    convertLinearColorSpace(readExr(prepared(file.bytes), { sanitize: false }), "linear-rec709")
  );
  const pixels = shared(Float32Array, 3 * width * height);
  for (let i = 0, at = 0; i < data.length; i += 4) {
    for (let c = i; c < i + 3; c++) pixels[at++] = data[c];
  }
  return floatImage(file, width, height, pixels);
}

export default definePlugin({
  api: 1,
  kind: "reader",
  name: "exr",
  description: "OpenEXR scanline images, RGB or luminance, of half or full floats. The image is " +
    "the data window; alpha is ignored. Tiled, deep and multi-part files are refused.",
  parameters: {},
  create: () => ({ read }),
});
