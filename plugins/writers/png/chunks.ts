/** The chunks that a still and an animated PNG share. */
import type { Picture } from "../../../core/mod.ts";
import { concat } from "../_bytes.ts";
import { crc32 } from "./checksums.ts";

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
const ColorType = { rgb: 2, rgba: 6 } as const;

export const ZLIB_HEADER: readonly number[] = [0x78, 0x01];

export function bigEndian(word: number): number[] {
  return [word >>> 24, word >> 16 & 255, word >> 8 & 255, word & 255];
}

export function chunk(type: string, data: ArrayLike<number>): Uint8Array {
  const bytes = concat([bigEndian(data.length), type, data, bigEndian(0)]);
  bytes.set(bigEndian(crc32(bytes.subarray(4, -4))), bytes.length - 4);
  return bytes;
}

/** All that comes before the pixels. */
export function header({ width, height, transparent }: Picture): Uint8Array {
  const colorType = transparent ? ColorType.rgba : ColorType.rgb;
  return concat([
    SIGNATURE,
    chunk("IHDR", [...bigEndian(width), ...bigEndian(height), 8, colorType, 0, 0, 0]),
    chunk("sRGB", [0]),
  ]);
}
