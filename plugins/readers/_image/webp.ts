/** libwebp, compiled to WebAssembly. The container is that of RFC 9649. */
import decodeWebp, { init } from "npm:@jsquash/webp@1.5.0/decode.js";
import { type ImageAsset, InputError, type InputFile } from "../../../core/mod.ts";
import { viewOf } from "../../../kit/parsing.ts";
import { latin1 } from "../_binary/bytes.ts";
import { checkSize, truncated } from "./checks.ts";
import { integerImage } from "./pixels.ts";

/** A flat colour takes a few dozen bytes at any size, so this much is believed of any file. */
const PIXELS_IN_ANY_FILE = 4096 ** 2, MOST_PIXELS_A_BYTE = 20_000;

const ANIMATED = 2;

let ready: Promise<void> | undefined;

/** A source import needs no leave to read the cache, which a farm's worker does not have. */
async function loadDecoder(): Promise<void> {
  // @ts-expect-error TypeScript does not know source phase imports yet.
  const module = await import.source("npm:@jsquash/webp@1.5.0/codec/dec/webp_dec.wasm");
  await (init as (module: unknown, options: object) => Promise<void>)(module, {});
}

/** The width and height that the first chunk states. */
function sizeOf(bytes: Uint8Array): [number, number] {
  const view = viewOf(bytes), type = latin1(bytes, 12, 16);
  if (bytes.length < Math.max(25, 8 + view.getUint32(4, true))) throw truncated();
  const bits = (at: number, skip: number, count: number): number =>
    (bytes[at] | bytes[at + 1] << 8 | bytes[at + 2] << 16) >> skip & (1 << count) - 1;
  if (type === "VP8 ") return [bits(26, 0, 14), bits(28, 0, 14)];
  if (type === "VP8L") return [bits(21, 0, 14) + 1, bits(22, 6, 14) + 1];
  if (type !== "VP8X") throw new InputError("the file does not start with a VP8 chunk");
  if (bytes[20] & ANIMATED) {
    throw new InputError("an animated WebP is not supported", { hint: "Save one frame of it." });
  }
  return [bits(24, 0, 24) + 1, bits(27, 0, 24) + 1];
}

export async function decode({ bytes }: InputFile): Promise<ImageAsset> {
  checkSize(...sizeOf(bytes), PIXELS_IN_ANY_FILE + MOST_PIXELS_A_BYTE * bytes.length);
  await (ready ??= loadDecoder());
  const { width, height, data } = await decodeWebp(bytes.slice().buffer).catch(() => {
    throw new InputError("the image cannot be decoded: its WebP data is damaged");
  });
  return integerImage(width, height, data as Uint8ClampedArray);
}
