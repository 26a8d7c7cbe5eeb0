import { decode } from "npm:jpeg-js@0.4.4";
import {
  definePlugin,
  type ImageAsset,
  InputError,
  type InputFile,
  type Plugin,
  shared,
} from "../../core/mod.ts";
import { viewOf } from "../../kit/parsing.ts";
import { checkSignature, checkSize, decoding, latin1, truncated } from "./_image.ts";

/** Every block of 8 × 8 pixels takes one bit at least. */
const MOST_PIXELS_A_BYTE = 8 * 64;

/** Marker codes, from table B.1 of ITU-T T.81. */
const Marker = { progressive: 0xc2, scan: 0xda, adobe: 0xee, fill: 0xff } as const;

function startsFrame(marker: number): boolean {
  return marker >> 4 === 0xc && marker !== 0xc4 && marker !== 0xc8 && marker !== 0xcc;
}

/** The content of the segments before the first scan, by marker. */
function segmentsOf(bytes: Uint8Array): Map<number, Uint8Array> {
  const view = viewOf(bytes), segments = new Map<number, Uint8Array>();
  for (let at = 2; !segments.has(Marker.scan);) {
    if (at + 4 > bytes.length) throw truncated();
    if (bytes[at] !== Marker.fill || bytes[at + 1] === Marker.fill) {
      at++;
    } else {
      const end = at + 2 + view.getUint16(at + 2);
      segments.set(bytes[at + 1], bytes.subarray(at + 4, end));
      at = end;
    }
  }
  return segments;
}

/** The number of pixels, once it is known that the decoder can take them. */
function checkFrame(segments: Map<number, Uint8Array>, fileLength: number): number {
  const [marker, frame] = [...segments].find(([marker]) => startsFrame(marker)) ?? [0];
  if (!frame || frame.length < 5) throw new InputError("the image has no frame header");
  if (marker > Marker.progressive || frame[0] !== 8) {
    throw new InputError("lossless, arithmetic-coded and 12-bit JPEG are not supported", {
      hint: "Save it as an ordinary JPEG or as a PNG.",
    });
  }
  const height = viewOf(frame).getUint16(1), width = viewOf(frame).getUint16(3);
  checkSize(width, height, MOST_PIXELS_A_BYTE * fileLength);
  return width * height;
}

function read({ bytes }: InputFile): ImageAsset {
  checkSignature(bytes, "jpg");
  const segments = segmentsOf(bytes);
  const megapixels = (checkFrame(segments, bytes.length) + 1) / 1e6;
  const adobe = segments.get(Marker.adobe);
  const storedAsRgb = adobe && latin1(adobe, 0, 5) === "Adobe" && adobe[11] === 0;
  const { width, height, data } = decoding(() =>
    decode(bytes, {
      useTArray: true,
      formatAsRGBA: false,
      colorTransform: storedAsRgb ? false : undefined,
      maxResolutionInMP: megapixels,
      maxMemoryUsageInMB: 64 + 32 * megapixels,
    })
  );
  checkSize(width, height, data.length / 3);
  return { kind: "image", width, height, pixels: shared(Uint8Array, data) };
}

/** The JPEG reader, under one of the format's extensions. */
export function jpegReader(name: string): Plugin<"reader", Record<never, never>, undefined> {
  return definePlugin({
    api: 1,
    kind: "reader",
    name,
    description: "JPEG images, baseline or progressive. Colour profiles and Exif orientation are " +
      "ignored.",
    parameters: {},
    create: () => ({ read }),
  });
}
