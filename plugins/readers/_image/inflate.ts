import { inflateSync } from "node:zlib";
import { InputError } from "../../../core/mod.ts";
import { decoding, truncated } from "./checks.ts";

/** Unpacks a zlib stream that must hold just `length` bytes, and never takes memory for more. */
export function inflate(stream: Uint8Array, length: number): Uint8Array {
  const bytes = decoding(() => {
    try {
      return inflateSync(stream, { maxOutputLength: length });
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      throw new InputError("the file holds more pixels than its header says");
    }
  });
  if (bytes.length < length) throw truncated();
  return new Uint8Array(bytes.buffer, bytes.byteOffset, length);
}
