/** Picks an image's decoder by its signature, as exporters and web sites often misname images. */
import {
  definePlugin,
  type EmbeddedFile,
  type ImageAsset,
  InputError,
  type InputFile,
  type Plugin,
} from "../../../core/mod.ts";
import { latin1 } from "../_binary/bytes.ts";

type Decoder = (file: InputFile) => ImageAsset | Promise<ImageAsset>;

/** How the files of each format begin, and its decoder's module. */
const FORMATS = {
  // deno-lint-ignore no-control-regex
  png: { signature: /^\x89PNG\r\n\x1a\n/, module: "./png.ts" },
  jpg: { signature: /^\xff\xd8\xff/, module: "./jpeg.ts" },
  webp: { signature: /^RIFF....WEBP/s, module: "./webp.ts" },
  // deno-lint-ignore no-control-regex
  exr: { signature: /^v\/1\x01/, module: "./exr/decode.ts" },
  hdr: { signature: /^#\?/, module: "./hdr.ts" },
  pfm: { signature: /^P[Ff]\s/, module: "./pfm.ts" },
  // deno-lint-ignore no-control-regex
  ktx2: { signature: /^\xabKTX 20\xbb\r\n\x1a\n/, module: "../_gltf/ktx2.ts" },
  // TGA has no signature, but few values are allowed for its palette flag, type and depth.
  // deno-lint-ignore no-control-regex
  tga: { signature: /^.[\0\x01][\x01-\x03\t-\v].{13}[\x08\x0f\x10\x18 ]/s, module: "./tga.ts" },
} as const;

type Format = keyof typeof FORMATS;

/** Formats that are known only so that a message can name them. */
const UNREAD = {
  GIF: /^GIF8/,
  BMP: /^BM/,
  TIFF: /^(II\*|MM.\*)/s,
  DDS: /^DDS /,
  AVIF: /^.{4}ftyp/s,
};

function formatOf(bytes: Uint8Array): Format | undefined {
  const start = latin1(bytes, 0, 18);
  return (Object.keys(FORMATS) as Format[]).find((name) => FORMATS[name].signature.test(start));
}

function notAnImage(bytes: Uint8Array): InputError {
  if (bytes.length === 0) return new InputError("the file is empty");
  const [other] = Object.entries(UNREAD).find(([, start]) => start.test(latin1(bytes, 0, 8))) ?? [];
  return new InputError("this is not a PNG, JPEG, WebP, TGA, KTX2, EXR, HDR or PFM image", {
    hint: other && `It holds a ${other} image: convert it to PNG.`,
  });
}

/** Decodes an image of any format, whatever its name. */
export async function decodeImage(file: InputFile): Promise<ImageAsset> {
  const format = formatOf(file.bytes);
  if (!format) throw notAnImage(file.bytes);
  // The address is computed, so that only a file that needs a decoder fetches it.
  const { decode }: { decode: Decoder } = await import(import.meta.resolve(FORMATS[format].module));
  return decode(file);
}

/** An image as a texture's `file`, under a name that picks an image reader. Undefined for no image. */
export function embedImage({ name, bytes }: EmbeddedFile): EmbeddedFile | undefined {
  const format = formatOf(bytes), named = /\.(png|jpe?g|webp|exr|hdr|pfm|tga|ktx2)$/i.test(name);
  return format && { name: named ? name : `${name}.${format}`, bytes };
}

/** The reader for one extension. It hands a file of another format to that format's decoder. */
export function imageReader(
  name: Format | "jpeg",
  decode: Decoder,
  description: string,
): Plugin<"reader", Record<never, never>, undefined> {
  const own = name === "jpeg" ? "jpg" : name;
  const read: Decoder = (file) => {
    const format = formatOf(file.bytes);
    if (!format) throw notAnImage(file.bytes);
    return format === own ? decode(file) : decodeImage(file);
  };
  return definePlugin({
    api: 1,
    kind: "reader",
    name,
    description,
    parameters: {},
    create: () => ({ read }),
  });
}
