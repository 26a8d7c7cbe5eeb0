import type { Primitives } from "../../../core/mod.ts";
import type { Cells } from "./builder.ts";
import { CellTraversal } from "./traversal.ts";

/** A tree that divides space by planes. */
export interface Tree extends Cells {
  /** Where each node's planes lie. */
  readonly planes: Float64Array;
  /** The most cells that can wait to be visited at once. */
  readonly stackSize: number;
}

/** The base of a traversal that goes down a tree from front to back. */
export abstract class TreeTraversal extends CellTraversal {
  protected readonly planes: Float64Array;
  /** The links that wait to be visited, with the nearest last. */
  protected readonly waiting: Int32Array;
  /** For each of them, where the ray enters and leaves it. */
  protected readonly ranges: Float64Array;

  constructor(tree: Tree, primitives: Primitives) {
    super(tree, primitives);
    this.planes = tree.planes;
    this.waiting = new Int32Array(tree.stackSize);
    this.ranges = new Float64Array(2 * tree.stackSize);
  }
}
