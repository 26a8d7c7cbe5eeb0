/** The checks that the image decoders share. */
import { checkLimit, InputError } from "../../../core/mod.ts";

/** The error for a file that ends before its pixels do. */
export function truncated(): InputError {
  return new InputError("the file ends before the image does", {
    hint: "It may have been cut short: copy or download it again.",
  });
}

/** Throws unless an image of this size is within the limits, and the file could hold it. */
export function checkSize(width: number, height: number, mostPixelsInFile: number): void {
  if (!(width > 0 && height > 0)) throw new InputError(`the image's size is ${width} × ${height}`);
  checkLimit("pixels along a side", Math.max(width, height));
  checkLimit("pixels in an image", width * height);
  if (width * height > mostPixelsInFile) {
    throw new InputError(`the file is too short to hold ${width} × ${height} pixels`);
  }
}

/** Runs a library's decoder, and blames the file for whatever that throws. */
export function decoding<T>(decode: () => T): T {
  try {
    return decode();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`the image cannot be decoded: ${(error as Error).message}`);
  }
}
