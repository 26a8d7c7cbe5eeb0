import { inflateSync } from "node:zlib";
import { InputError } from "../../../core/mod.ts";
import { decoding, truncated } from "./checks.ts";

/** The most that deflate can pack into a byte. */
export const BEST_RATIO = 1032;

/** Unpacks a zlib stream that must hold just `length` bytes, and never takes memory for more. */
export function inflate(stream: Uint8Array, length: number): Uint8Array {
  const bytes = decoding(() => {
    try {
      // With room for all in one chunk, no pieces are joined. A small stream cannot claim much.
      const chunkSize = Math.max(Math.min(length + 1, BEST_RATIO * stream.length), 64);
      return inflateSync(stream, { maxOutputLength: length, chunkSize });
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      throw new InputError("the file holds more pixels than its header says");
    }
  });
  if (bytes.length < length) throw truncated();
  return new Uint8Array(bytes.buffer, bytes.byteOffset, length);
}
