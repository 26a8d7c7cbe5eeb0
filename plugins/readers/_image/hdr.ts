/** Greg Ward's RGBE format: "Real Pixels", Graphics Gems II, 1991. */
import { type ImageAsset, InputError, type InputFile, shared } from "../../../core/mod.ts";
import { quote } from "../../../kit/parsing.ts";
import { latin1 } from "../_binary/bytes.ts";
import { CIE_XYZ, convertColors, toSrgb } from "../_color/primaries.ts";
import { checkSize, truncated } from "./checks.ts";
import { floatImage } from "./pixels.ts";

/** Well above what runs reach in real files. */
const MOST_PIXELS_A_BYTE = 1000;
const LONGEST_HEADER = 1 << 16;

/** Radiance's lumens a watt. Its XYZ pictures are photometric, and their EXPOSURE includes this. */
const EFFICACY = 179;

/** The order of the pixels along one axis, such as `-Y 512`. */
interface Axis {
  readonly name: string;
  readonly count: number;
  readonly ascending: boolean;
}

interface Header {
  /** The scanlines follow one another along the first axis, and run along the second. */
  readonly axes: readonly [Axis, Axis];
  /** What the red, green and blue radiances have been multiplied by. */
  readonly gains: readonly number[];
  /** Whether the channels are CIE X, Y and Z. */
  readonly xyz: boolean;
  readonly length: number;
}

function gainsOf(lines: readonly string[]): number[] {
  const gains = [1, 1, 1];
  for (const line of lines) {
    const factors = /^(?:EXPOSURE|COLORCORR)=(.*)/.exec(line)?.[1].trim().split(/\s+/).map(Number);
    // Some programs write an exposure of 0 to mean none.
    if (!factors?.every((factor) => factor > 0 && factor < Infinity)) continue;
    for (let c = 0; c < 3; c++) gains[c] *= factors[c] ?? factors[0];
  }
  return gains;
}

function readHeader(bytes: Uint8Array): Header {
  const text = latin1(bytes, 0, LONGEST_HEADER);
  const size = /\n\r?\n([-+])([XY]) +(\d+) +([-+])(?!\2)([XY]) +(\d+) *\r?\n/.exec(text);
  if (!size) throw new InputError("the header does not end in a size such as `-Y 512 +X 1024`");
  const lines = text.slice(0, size.index).split("\n").map((line) => line.trim());
  const line = lines.findIndex((line) => /^FORMAT=(?! *32-bit_rle_(rgb|xyz)e$)/.test(line));
  if (line >= 0) {
    throw new InputError(`${quote(lines[line])} is not supported`, {
      line: line + 1,
      hint: "Convert the image to 32-bit_rle_rgbe.",
    });
  }
  const axis = (at: number): Axis => ({
    ascending: size[at] === "+",
    name: size[at + 1],
    count: Number(size[at + 2]),
  });
  const xyz = lines.some((line) => /^FORMAT=.*xyze$/.test(line));
  const unit = xyz && lines.some((line) => line.startsWith("EXPOSURE=")) ? EFFICACY : 1;
  const gains = gainsOf(lines).map((gain) => gain * unit);
  return { axes: [axis(1), axis(4)], gains, xyz, length: size.index + size[0].length };
}

/** Unpacks scanlines one after another. */
class Scanlines {
  /** The current line, as red, green, blue and exponent bytes. */
  readonly rgbe: Uint8Array;
  readonly #bytes: Uint8Array;
  #at = 0;

  constructor(bytes: Uint8Array, length: number) {
    this.#bytes = bytes;
    this.rgbe = new Uint8Array(4 * length);
  }

  next(): void {
    const length = this.rgbe.length / 4;
    const [a, b, high, low] = this.#bytes.subarray(this.#at, this.#at + 4);
    const byChannel = length >= 8 && length < 0x8000 && a === 2 && b === 2 && high < 0x80;
    if (!byChannel) return this.#readPixels();
    if (256 * high + low !== length) throw this.#damaged();
    this.#at += 4;
    for (let channel = 0; channel < 4; channel++) this.#readChannel(channel);
  }

  /** A count over 128 repeats the next byte; any other is followed by that many bytes. */
  #readChannel(channel: number): void {
    const { rgbe } = this;
    for (let i = channel; i < rgbe.length;) {
      const count = this.#byte(), repeats = count > 128;
      const end = i + 4 * (repeats ? count - 128 : count);
      if (end > rgbe.length + channel) throw this.#damaged();
      const repeated = repeats ? this.#byte() : 0;
      for (; i < end; i += 4) rgbe[i] = repeats ? repeated : this.#byte();
    }
  }

  /** Whole pixels. (1, 1, 1, n) repeats the last one, and several in a row are digits of a count. */
  #readPixels(): void {
    const { rgbe } = this;
    for (let i = 0, place = 1; i < rgbe.length;) {
      for (let c = i; c < i + 4; c++) rgbe[c] = this.#byte();
      if (rgbe[i] === 1 && rgbe[i + 1] === 1 && rgbe[i + 2] === 1) {
        const end = i + 4 * place * rgbe[i + 3];
        if (i === 0 || !(end <= rgbe.length)) throw this.#damaged();
        for (; i < end; i++) rgbe[i] = rgbe[i - 4];
        place *= 256;
      } else {
        i += 4;
        place = 1;
      }
    }
  }

  #byte(): number {
    if (this.#at >= this.#bytes.length) throw truncated();
    return this.#bytes[this.#at++];
  }

  #damaged(): InputError {
    return new InputError(`a run does not fit its scanline, at byte ${this.#at} of the pixels`);
  }
}

/** By exponent byte. As in OpenImageIO, no half is added to a mantissa, so that 0.25 stays 0.25. */
const SCALES = Float64Array.from(
  { length: 256 },
  (_, exponent) => exponent && 2 ** (exponent - 136),
);

export function decode(file: InputFile): ImageAsset {
  const { axes: [outer, inner], gains, xyz, length } = readHeader(file.bytes);
  const [width, height] = (outer.name === "X" ? [outer, inner] : [inner, outer]).map((a) =>
    a.count
  );
  checkSize(width, height, MOST_PIXELS_A_BYTE * (file.bytes.length - length));

  // The file's Y points up, and an image's rows go down.
  const offsets = ({ name, count, ascending }: Axis): Int32Array =>
    Int32Array.from({ length: count }, (_, i) => {
      const position = ascending ? i : count - 1 - i;
      return 3 * (name === "X" ? position : width * (count - 1 - position));
    });
  const pixels = shared(Float32Array, 3 * width * height);
  const scanlines = new Scanlines(file.bytes.subarray(length), inner.count);
  const { rgbe } = scanlines, along = offsets(inner);
  for (const start of offsets(outer)) {
    scanlines.next();
    for (let i = 0; i < along.length; i++) {
      const scale = SCALES[rgbe[4 * i + 3]], at = start + along[i];
      for (let c = 0; c < 3; c++) pixels[at + c] = rgbe[4 * i + c] * scale / gains[c];
    }
  }
  if (xyz) convertColors(toSrgb(CIE_XYZ), pixels);
  return floatImage(file, width, height, pixels);
}
