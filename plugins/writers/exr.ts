/** Follows "OpenEXR File Layout", https://openexr.com/en/latest/OpenEXRFileLayout.html. */
import { deflateSync } from "node:zlib";
import { type Channel, definePlugin, type Picture, type Writer } from "../../core/mod.ts";
import { bytesOf, concat, wordsOf } from "./_bytes.ts";

const MAGIC = 20000630, VERSION = 2;
const FLOAT = 2, ZIP = 3, INCREASING_Y = 0;

/** What ZIP compression prescribes. The host's bands are a multiple of it. */
const ROWS_IN_A_BLOCK = 16;

const ints = (...values: number[]): Uint8Array => bytesOf(Int32Array.from(values));
const floats = (...values: number[]): Uint8Array => bytesOf(Float32Array.from(values));

/** What compositors call the numbers of each plane. */
const LAYERS: Readonly<Record<Channel, readonly string[]>> = {
  albedo: ["albedo.R", "albedo.G", "albedo.B"],
  normal: ["normal.X", "normal.Y", "normal.Z"],
  depth: ["Z"],
  variance: ["variance.R", "variance.G", "variance.B"],
};

/** One number of each pixel: that at `offset` among the `stride` that a pixel has in `plane`. */
interface ExrChannel {
  readonly name: string;
  readonly plane: Float32Array;
  readonly stride: number;
  readonly offset: number;
}

/** In the order of their names' bytes, which the file needs. */
function channelsOf({ pixels, transparent, channels = {} }: Picture): ExrChannel[] {
  const split = (plane: Float32Array, names: readonly string[]): ExrChannel[] =>
    names.map((name, offset) => ({ name, plane, stride: names.length, offset }));
  return [
    ...split(pixels, [..."RGBA"]).slice(0, transparent ? 4 : 3),
    ...Object.entries(channels).flatMap(([name, plane]) =>
      plane ? split(plane, LAYERS[name as Channel]) : []
    ),
  ].sort((a, b) => a.name < b.name ? -1 : 1);
}

function attribute(name: string, type: string, value: ArrayLike<number>): Uint8Array {
  return concat([`${name}\0${type}\0`, ints(value.length), value]);
}

function header(picture: Picture): Uint8Array {
  const frame = ints(0, 0, picture.width - 1, picture.height - 1);
  const channels = channelsOf(picture).flatMap(({ name }) => [`${name}\0`, ints(FLOAT, 0, 1, 1)]);
  return concat([
    ints(MAGIC, VERSION),
    attribute("channels", "chlist", concat([...channels, "\0"])),
    attribute("compression", "compression", [ZIP]),
    attribute("dataWindow", "box2i", frame),
    attribute("displayWindow", "box2i", frame),
    attribute("lineOrder", "lineOrder", [INCREASING_Y]),
    attribute("pixelAspectRatio", "float", floats(1)),
    attribute("screenWindowCenter", "v2f", floats(0, 0)),
    attribute("screenWindowWidth", "float", floats(1)),
    "\0",
  ]);
}

/** Row after row, and within a row channel after channel. */
function planarRows(picture: Picture, top: number, bottom: number): Uint8Array {
  const { width } = picture, channels = channelsOf(picture);
  const planar = new Int32Array(channels.length * width * (bottom - top));
  for (let y = top, at = 0; y < bottom; y++) {
    for (const { plane, stride, offset } of channels) {
      const row = wordsOf(plane.subarray(stride * width * y, stride * width * (y + 1)));
      for (let x = 0; x < width; x++) planar[at++] = row[stride * x + offset];
    }
  }
  return bytesOf(planar);
}

/** ZIP compression: the even bytes and then the odd ones, as differences, through zlib. */
function zip(raw: Uint8Array): Uint8Array {
  const split = new Uint8Array(raw.length);
  const half = raw.length / 2;
  for (let i = 0; i < half; i++) {
    split[i] = raw[2 * i];
    split[half + i] = raw[2 * i + 1];
  }
  for (let i = split.length - 1; i > 0; i--) split[i] += 128 - split[i - 1];
  return deflateSync(split, { level: 3 });
}

function block(picture: Picture, top: number, bottom: number): Uint8Array {
  const raw = planarRows(picture, top, bottom), zipped = zip(raw);
  const data = zipped.length < raw.length ? zipped : raw;
  return concat([ints(top, data.length), data]);
}

const exr: Writer<Uint8Array[]> = {
  band(picture, top, bottom): Uint8Array[] {
    const blocks = [];
    for (let y = top; y < bottom; y += ROWS_IN_A_BLOCK) {
      blocks.push(block(picture, y, Math.min(y + ROWS_IN_A_BLOCK, bottom)));
    }
    return blocks;
  },

  encode(picture, bands): Uint8Array {
    const start = header(picture), blocks = bands.flat();
    const offsets = new BigUint64Array(blocks.length);
    let offset = start.length + offsets.byteLength;
    blocks.forEach(({ length }, i) => {
      offsets[i] = BigInt(offset);
      offset += length;
    });
    return concat([start, bytesOf(offsets), ...blocks]);
  },
};

export default definePlugin({
  api: 1,
  kind: "writer",
  name: "exr",
  description: "OpenEXR: linear 32-bit floats, compressed without loss, with no exposure or tone " +
    "curve. A transparent picture gets premultiplied alpha. Channels are written as `albedo.R`, " +
    "`normal.X`, `Z`, `variance.R` and so on.",
  parameters: {},
  create: () => exr,
});
