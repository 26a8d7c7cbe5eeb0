/** Writes the boxes of primitives as the builder's float32 items. */
import { Bounds, type Primitives, type Triple, Vec3 } from "../../../core/mod.ts";
import { ITEM_SIZE, SHAPE_TAG, TRIANGLE_TAG } from "./layout.ts";

/** Beyond this, areas would overflow float32. Such a box counts as unbounded. */
const FARTHEST = 1e17;
/** Covers the roundings of the box test (see assembly/slabs.ts). */
const PAD = 2 ** -21;
const LEAST_PAD = 1e-36;
const ANCHOR_SAMPLES = 64;

export interface Items {
  readonly count: number;
  readonly triangles: number;
  /** How many of the other primitives have a hull. */
  readonly hulls: number;
  /** The ids that the tree does not hold. */
  readonly unbounded: number[];
  /** Boxes are stored relative to this point. */
  readonly anchor: Triple;
  /** No box reaches farther from the anchor. */
  readonly extent: number;
}

/**
 * Of the box around some of the primitives, the point nearest the origin. From there, a model in map
 * coordinates keeps its detail in float32, and one around the origin loses none.
 */
function anchorFor(primitives: Primitives): Vec3 {
  const box = new Bounds(),
    some = new Bounds(),
    step = Math.ceil(primitives.count / ANCHOR_SAMPLES);
  for (let id = 0; id < primitives.count; id += step) {
    primitives.bounds(id, box);
    if (box.isFinite()) some.union(box);
  }
  if (some.isEmpty()) return new Vec3();
  const { min, max } = some;
  const nearest = (low: number, high: number): number => Math.min(Math.max(0, low), high);
  return new Vec3().set(nearest(min.x, max.x), nearest(min.y, max.y), nearest(min.z, max.z));
}

function writeCorner(floats: Float32Array, at: number, { x, y, z }: Vec3, side: number): void {
  floats[at] = x + side * (Math.abs(x) * PAD + LEAST_PAD);
  floats[at + 1] = y + side * (Math.abs(y) * PAD + LEAST_PAD);
  floats[at + 2] = z + side * (Math.abs(z) * PAD + LEAST_PAD);
}

export function writeItems(
  primitives: Primitives,
  buffer: ArrayBufferLike,
  address: number,
): Items {
  const length = primitives.count * ITEM_SIZE / 4;
  const floats = new Float32Array(buffer, address, length),
    tags = new Int32Array(buffer, address, length);
  const anchor = anchorFor(primitives), unbounded: number[] = [];
  const box = new Bounds(), { min, max } = box;
  let count = 0, triangles = 0, hulls = 0, extent = 0;
  for (let id = 0; id < primitives.count; id++) {
    primitives.bounds(id, box);
    if (box.isEmpty()) continue;
    const reach = min.subtract(anchor).norm1() + max.subtract(anchor).norm1();
    // Alone, a primitive is quicker to test than to search for.
    if (!(reach < FARTHEST) || primitives.count === 1) {
      unbounded.push(id);
      continue;
    }
    const at = count++ * ITEM_SIZE / 4;
    const shape = primitives.shapes[primitives.shapeOf(id)],
      isTriangle = shape.triangles !== undefined;
    writeCorner(floats, at, min, -1);
    writeCorner(floats, at + 4, max, 1);
    tags[at + 3] = id | (isTriangle ? TRIANGLE_TAG : SHAPE_TAG);
    floats[at + 7] = max.subtract(min).norm1();
    if (isTriangle) triangles++;
    else if (shape.hull !== undefined) hulls++;
    if (reach > extent) extent = reach;
  }
  return { count, triangles, hulls, unbounded, anchor: anchor.toArray(), extent };
}
