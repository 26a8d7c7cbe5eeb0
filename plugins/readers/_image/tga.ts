/** Follows Truevision's TGA File Format Specification 2.0. */
import { type ImageAsset, InputError, type InputFile } from "../../../core/mod.ts";
import { viewOf } from "../../../kit/parsing.ts";
import { latin1 } from "../_binary/bytes.ts";
import { checkSize, truncated } from "./checks.ts";
import { integerImage } from "./pixels.ts";

const HEADER_BYTES = 18, LONGEST_RUN = 128;

/** The low bits of the image type, and the bit that marks run-length encoding. */
const PALETTE = 1, GREY = 3, RUN_LENGTH = 8;

/** Bits of the image descriptor. */
const ALPHA_BITS = 15, FROM_RIGHT = 16, FROM_TOP = 32;

/** The attribute types of the extension area that make the spare bits an alpha. */
const STRAIGHT = 3, PREMULTIPLIED = 4;

/** Undoes run-length encoding. A packet may run on into the next row. */
function expandRuns(packed: Uint8Array, length: number, size: number): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let from = 0, to = 0; to < length;) {
    const head = packed[from++], count = size * (head % LONGEST_RUN + 1);
    const stored = head >= LONGEST_RUN ? size : count;
    if (!(from + stored <= packed.length)) throw truncated();
    for (let i = 0; i < count && to < length; i++) bytes[to++] = packed[from + i % stored];
    from += stored;
  }
  return bytes;
}

/** Turns stored colours into RGBA: grey and any alpha, 5 bits a channel, or blue first. */
function toRgba(bytes: Uint8Array, size: number, grey: boolean): Uint8Array {
  const rgba = new Uint8Array(4 * bytes.length / size);
  for (let from = 0, to = 0; to < rgba.length; from += size, to += 4) {
    if (grey) {
      rgba[to] = rgba[to + 1] = rgba[to + 2] = bytes[from];
      rgba[to + 3] = size === 2 ? bytes[from + 1] : 255;
    } else if (size === 2) {
      const word = bytes[from] | bytes[from + 1] << 8;
      for (let c = 0; c < 3; c++) rgba[to + c] = Math.round((word >> 10 - 5 * c & 31) * 255 / 31);
      rgba[to + 3] = 255 * (word >> 15);
    } else {
      for (let c = 0; c < 3; c++) rgba[to + c] = bytes[from + 2 - c];
      rgba[to + 3] = size === 4 ? bytes[from + 3] : 255;
    }
  }
  return rgba;
}

function lookUp(indices: Uint8Array, size: number, palette: Uint8Array, first: number): Uint8Array {
  const colors = new Uint32Array(palette.buffer), pixels = new Uint32Array(indices.length / size);
  for (let i = 0; i < pixels.length; i++) {
    const index = size === 1 ? indices[i] : indices[2 * i] | indices[2 * i + 1] << 8;
    if (index < first || index - first >= colors.length) {
      throw new InputError(`colour ${index} is not in the palette of ${colors.length}`);
    }
    pixels[i] = colors[index - first];
  }
  return new Uint8Array(pixels.buffer);
}

/** What the extension area says that the spare bits mean, if there is one. */
function attributeType(bytes: Uint8Array): number | undefined {
  const footer = bytes.length - 26;
  if (footer < 0 || latin1(bytes, footer + 8, footer + 24) !== "TRUEVISION-XFILE") return undefined;
  const extension = viewOf(bytes).getUint32(footer, true);
  return extension > 0 ? bytes[extension + 494] : undefined;
}

/** Makes alpha straight. Many programs fill unused bits with zeros, so all clear means opaque. */
function settleAlpha(rgba: Uint8Array, type: number | undefined): void {
  const used = (type ?? STRAIGHT) >= STRAIGHT && rgba.some((value, i) => i % 4 === 3 && value > 0);
  for (let at = 0; at < rgba.length; at += 4) {
    if (!used) rgba[at + 3] = 255;
    else if (type === PREMULTIPLIED && rgba[at + 3] > 0) {
      for (let c = at; c < at + 3; c++) rgba[c] = Math.min(255 * rgba[c] / rgba[at + 3] + 0.5, 255);
    }
  }
}

function turnUpright(rgba: Uint8Array, width: number, descriptor: number): void {
  const pixels = new Uint32Array(rgba.buffer), fromBottom = !(descriptor & FROM_TOP);
  if (fromBottom) pixels.reverse();
  if (fromBottom === Boolean(descriptor & FROM_RIGHT)) return;
  for (let at = 0; at < pixels.length; at += width) pixels.subarray(at, at + width).reverse();
}

export function decode({ bytes }: InputFile): ImageAsset {
  if (bytes.length < HEADER_BYTES) throw truncated();
  const word = (at: number): number => viewOf(bytes).getUint16(at, true);
  const [idLength, hasPalette, type] = bytes, kind = type & ~RUN_LENGTH;
  const width = word(12), height = word(14), descriptor = bytes[17];
  const size = Math.ceil(bytes[16] / 8), entrySize = hasPalette * Math.ceil(bytes[7] / 8);
  const colorSize = kind === PALETTE ? entrySize : size;
  if (kind === GREY ? size > 2 : colorSize < 2 || colorSize > 4 || (kind === PALETTE && size > 2)) {
    throw new InputError(`there is no TGA of type ${type} with ${8 * colorSize} bits a colour`);
  }
  const paletteAt = HEADER_BYTES + idLength, bodyAt = paletteAt + word(5) * entrySize;
  const body = bytes.subarray(bodyAt), length = width * height * size;
  checkSize(width, height, body.length / size * (type & RUN_LENGTH ? LONGEST_RUN : 1));
  const stored = type & RUN_LENGTH ? expandRuns(body, length, size) : body.subarray(0, length);
  const rgba = kind === PALETTE
    ? lookUp(stored, size, toRgba(bytes.subarray(paletteAt, bodyAt), entrySize, false), word(3))
    : toRgba(stored, size, kind === GREY);
  const spareBit = kind !== GREY && colorSize === 2 && !(descriptor & ALPHA_BITS);
  settleAlpha(rgba, spareBit ? 0 : attributeType(bytes));
  turnUpright(rgba, width, descriptor);
  return integerImage(width, height, rgba);
}
