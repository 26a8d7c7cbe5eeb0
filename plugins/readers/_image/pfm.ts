/** Follows Netpbm's manual page pfm(5). */
import { type ImageAsset, InputError, type InputFile, shared } from "../../../core/mod.ts";
import { viewOf } from "../../../kit/parsing.ts";
import { latin1 } from "../_binary/bytes.ts";
import { checkSize } from "./checks.ts";
import { floatImage } from "./pixels.ts";

const HEADER = /^P([Ff])\s+(\d+)\s+(\d+)\s+([-+]?[\d.]+(?:[eE][-+]?\d+)?)(?:\r\n|\s)/;

export function decode(file: InputFile): ImageAsset {
  const { bytes } = file;
  const header = HEADER.exec(latin1(bytes, 0, 256));
  const [width, height, scale] = header?.slice(2).map(Number) ?? [];
  if (!header || !scale || !Number.isFinite(scale)) {
    throw new InputError("the header is not `PF` or `Pf`, a width, a height and a scale");
  }
  const channels = header[1] === "F" ? 3 : 1;
  const body = viewOf(bytes.subarray(header[0].length));
  checkSize(width, height, body.byteLength / (4 * channels));

  const pixels = shared(Float32Array, 3 * width * height);
  for (let y = height - 1, at = 0; y >= 0; y--) {
    for (let pixel = y * width; pixel < (y + 1) * width; pixel++) {
      for (let c = 0; c < 3; c++) {
        const value = body.getFloat32(4 * (channels * pixel + c % channels), scale < 0);
        pixels[at++] = value * Math.abs(scale);
      }
    }
  }
  return floatImage(file, width, height, pixels);
}
