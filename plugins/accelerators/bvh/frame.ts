import { type Cost, Vec3 } from "../../../core/mod.ts";
import type { Arena } from "./arena.ts";
import * as layout from "./layout.ts";
import type { Tree } from "./tree.ts";

const NODE_VISITS = layout.NODE_VISITS / 4, PRIMITIVE_TESTS = layout.PRIMITIVE_TESTS / 4;

/** The share of its coordinates by which a shape's own test may be off. */
const SHAPE_ERROR = 2 ** -40;
/** The share of the tree's extent by which the box test may bend a ray (see assembly/slabs.ts). */
const BEND = 2 ** -56;

/** Where one thread and the kernel pass rays and hits, because doubles as arguments would be boxed. */
export class Frame {
  readonly address: number = 0;
  readonly doubles: Float64Array;
  readonly integers: Int32Array;

  /** Views the first `size` bytes, and describes the tree in them. */
  constructor(tree: Tree, { memory }: Arena, address: number, size: number) {
    this.address = address | 0;
    this.doubles = new Float64Array(memory.buffer, address, size / 8);
    this.integers = new Int32Array(memory.buffer, address, size / 4);
    this.doubles.set(tree.anchor, layout.ANCHOR / 8);
    this.doubles[layout.THICKNESS / 8] = Vec3.of(tree.anchor).norm1() * SHAPE_ERROR +
      tree.extent * BEND;
    this.integers[layout.ROOT / 4] = tree.root;
  }

  /** Counts the work of the kernel's last call. */
  addWork(cost: Cost): void {
    cost.nodeVisits += this.integers[NODE_VISITS];
    cost.primitiveTests += this.integers[PRIMITIVE_TESTS];
  }
}
