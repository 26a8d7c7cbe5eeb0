import type { Ray } from "./ray.ts";

/** Rays to be searched for together. It pays if they are coherent: close, and nearly parallel. */
export class RayBatch {
  /** The most rays in a batch: those of 8 × 8 pixels. */
  static readonly CAPACITY = 64;
  /** Eight numbers for each ray: its origin, its direction, `tMin` and `tMax`. */
  readonly numbers: Float64Array = new Float64Array(8 * RayBatch.CAPACITY);
  /** How many rays there are. Set it to 0 to empty the batch. */
  count = 0;

  /** Appends the line and the range of a ray. */
  add({ origin, direction, tMin, tMax }: Ray): void {
    const { numbers } = this, at = 8 * this.count++;
    numbers[at] = origin.x, numbers[at + 1] = origin.y, numbers[at + 2] = origin.z;
    numbers[at + 3] = direction.x, numbers[at + 4] = direction.y, numbers[at + 5] = direction.z;
    numbers[at + 6] = tMin, numbers[at + 7] = tMax;
  }

  /** Gives `out` the line and the range of one of the rays. */
  read(index: number, out: Ray): Ray {
    const { numbers } = this, { origin, direction } = out, at = 8 * index;
    origin.x = numbers[at], origin.y = numbers[at + 1], origin.z = numbers[at + 2];
    direction.x = numbers[at + 3], direction.y = numbers[at + 4], direction.z = numbers[at + 5];
    out.tMin = numbers[at + 6], out.tMax = numbers[at + 7];
    return out;
  }
}
