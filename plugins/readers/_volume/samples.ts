import {
  type ArrayType,
  checkLimit,
  type ErrorDetails,
  InputError,
  type Samples,
  shared,
} from "../../../core/mod.ts";
import { formatCount, viewOf } from "../../../kit/parsing.ts";
import { readScalar, type Scalar, SIZES } from "../_binary/scalars.ts";

const ARRAYS: Record<Scalar, ArrayType<Samples>> = {
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  int64: Float64Array,
  uint64: Float64Array,
  float32: Float32Array,
  float64: Float64Array,
};

/** The number of samples in a grid, once its size is seen to be sound. */
export function countSamples(size: readonly number[], details?: ErrorDetails): number {
  if (!size.every((n) => Number.isInteger(n) && n >= 2)) {
    const cause = `a volume needs 2 samples or more along each axis, not ${size.join(" x ")}`;
    throw new InputError(cause, details);
  }
  const count = size[0] * size[1] * size[2];
  checkLimit("voxels", count, details);
  return count;
}

/** Throws unless `found` bytes can hold `count` samples of `each` bytes. */
export function checkLength(count: number, each: number, found: number): void {
  if (count * each <= found) return;
  const need = `${formatCount(count)} samples need ${formatCount(count * each)} bytes`;
  throw new InputError(`the data is cut short: ${need}, and there are ${formatCount(found)}`);
}

/** Zeros, in the type of array that holds samples of the given type. */
export function allocate(type: Scalar, count: number): Samples {
  return shared(ARRAYS[type], count);
}

/** Copies the first `count` samples out of `bytes`. */
export function decodeSamples(
  bytes: Uint8Array,
  count: number,
  type: Scalar,
  little: boolean,
): Samples {
  const each = SIZES[type];
  checkLength(count, each, bytes.length);
  const samples = allocate(type, count);
  // Every platform that Deno runs on is little-endian.
  if ((little || each === 1) && !type.endsWith("int64")) {
    new Uint8Array(samples.buffer).set(bytes.subarray(0, count * each));
  } else {
    const view = viewOf(bytes);
    for (let i = 0; i < count; i++) samples[i] = readScalar(view, i * each, type, little);
  }
  return samples;
}
