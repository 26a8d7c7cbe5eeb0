import { decode as decodeJpeg } from "npm:jpeg-js@0.4.4";
import { type ImageAsset, InputError, type InputFile } from "../../../core/mod.ts";
import { viewOf } from "../../../kit/parsing.ts";
import { concatenate, latin1 } from "../_binary/bytes.ts";
import { checkSize, decoding, truncated } from "./checks.ts";
import { integerImage } from "./pixels.ts";

/** Every block of 8 × 8 pixels takes one bit at least. */
const MOST_PIXELS_A_BYTE = 8 * 64;

/** Marker codes, from table B.1 of ITU-T T.81. */
const Marker = {
  progressive: 0xc2,
  start: 0xd8,
  end: 0xd9,
  scan: 0xda,
  application: 0xe0,
  adobe: 0xee,
  fill: 0xff,
} as const;

/** A segment from its marker on. That of a scan includes the coded data. */
type Segment = Uint8Array;

function startsFrame(marker: number): boolean {
  return marker >> 4 === 0xc && marker !== 0xc4 && marker !== 0xc8 && marker !== 0xcc;
}

/** The offset of the next marker that starts a segment or ends the image, or else of the end. */
function nextMarker(bytes: Uint8Array, from: number): number {
  for (let at = from; (at = bytes.indexOf(Marker.fill, at) + 1) > 0;) {
    const code = bytes[at], restarts = code >= 0xd0 && code <= Marker.start;
    if (code >= 0xc0 && code !== Marker.fill && !restarts) return at - 1;
  }
  return bytes.length;
}

/** The segments, without the stray bytes that some programs leave between them. */
function segmentsOf(bytes: Uint8Array): { segments: Segment[]; ended: boolean } {
  const segments: Segment[] = [];
  let at = nextMarker(bytes, 2);
  while (at < bytes.length && bytes[at + 1] !== Marker.end) {
    const end = at + 2 + Math.max(256 * bytes[at + 2] + bytes[at + 3], 2);
    if (!(end <= bytes.length)) throw truncated();
    const next = nextMarker(bytes, end);
    segments.push(bytes.subarray(at, bytes[at + 1] === Marker.scan ? next : end));
    at = next;
  }
  if (!segments.some(([, marker]) => marker === Marker.scan)) throw truncated();
  return { segments, ended: at < bytes.length };
}

/** The number of pixels, once it is known that the decoder can take them. */
function checkFrame(segments: readonly Segment[], fileLength: number): number {
  const header = segments.find(([, marker]) => startsFrame(marker)), frame = header?.subarray(4);
  if (!frame || frame.length < 5) throw new InputError("the image has no frame header");
  if (header![1] > Marker.progressive || frame[0] !== 8) {
    throw new InputError("lossless, arithmetic-coded and 12-bit JPEG are not supported", {
      hint: "Save it as an ordinary JPEG or as a PNG.",
    });
  }
  const height = viewOf(frame).getUint16(1), width = viewOf(frame).getUint16(3);
  checkSize(width, height, MOST_PIXELS_A_BYTE * fileLength);
  return width * height;
}

export function decode(file: InputFile): ImageAsset {
  const { segments, ended } = segmentsOf(file.bytes);
  const megapixels = (checkFrame(segments, file.bytes.length) + 1) / 1e6;
  const adobe = segments.find(([, marker]) => marker === Marker.adobe)?.subarray(4);
  const storedAsRgb = adobe && latin1(adobe, 0, 5) === "Adobe" && adobe[11] === 0;
  const tidy = concatenate([
    Uint8Array.of(Marker.fill, Marker.start),
    ...segments.filter(([, marker]) => marker < Marker.application || marker === Marker.adobe),
    Uint8Array.of(Marker.fill, Marker.end),
  ]);
  const { width, height, data } = decoding(() =>
    decodeJpeg(tidy, {
      useTArray: true,
      formatAsRGBA: false,
      colorTransform: storedAsRgb ? false : undefined,
      maxResolutionInMP: megapixels,
      maxMemoryUsageInMB: 64 + 32 * megapixels,
    })
  );
  checkSize(width, height, data.length / 3);
  if (!ended) file.warn("the image has no end marker, so it may be cut short");
  return integerImage(width, height, data);
}

/** For the reader under each of the format's extensions. */
export const DESCRIPTION =
  "JPEG images, baseline or progressive. Colour profiles and Exif orientation are ignored.";
