/**
 * A binary bounding volume hierarchy in flat arrays. A node takes eight 32-bit words of one buffer:
 * six floats for its box, then the integers `FIRST` and `COUNT`. Node 0 is the root, and siblings
 * lie side by side.
 */
export interface Bvh {
  /** The nodes. It is empty if no primitive is bounded. */
  readonly nodes: Int32Array;
  /** The primitives' ids, leaf by leaf. */
  readonly ids: Int32Array;
  readonly unbounded: Int32Array;
  /** The number of levels below the root. */
  readonly depth: number;
}

/** The words in a node. */
export const NODE = 8;

/** In a leaf, where its ids start. Otherwise, the word at which the first child starts. */
export const FIRST = 6;

/** In a leaf, how many ids it has. Otherwise ~axis, for the axis that the children lie along. */
export const COUNT = 7;
