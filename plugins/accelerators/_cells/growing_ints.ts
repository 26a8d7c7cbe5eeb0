import { InputError, shared } from "../../../core/mod.ts";

/** The most 32-bit entries in one array of a structure: a gibibyte. */
const MOST_ENTRIES = 2 ** 28;

/** An array of integers that grows as a structure is built. */
export class GrowingInts {
  /** The storage. Growing replaces it. */
  values: Int32Array = new Int32Array(16);
  length = 0;

  /** Appends `count` zeros, and returns where they start. */
  reserve(count: number): number {
    const start = this.length, needed = start + count;
    if (needed > MOST_ENTRIES) {
      const [found, most] = [needed, MOST_ENTRIES].map((n) => n.toLocaleString("en-US"));
      throw new InputError(`${found} is over the limit of ${most} entries in an accelerator`, {
        hint: "Lower its `references`, or use `bvh`, which lists each primitive once.",
      });
    }
    if (needed > this.values.length) {
      const old = this.values;
      this.values = new Int32Array(Math.min(2 * needed, MOST_ENTRIES));
      this.values.set(old);
    }
    this.length = needed;
    return start;
  }

  /** A copy that all threads can see. */
  share(): Int32Array {
    return shared(Int32Array, this.values.subarray(0, this.length));
  }
}
