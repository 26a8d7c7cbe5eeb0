/**
 * The bounding interval hierarchy of Wächter and Keller ("Instant Ray Tracing", 2006). A node keeps
 * no box, only two planes across one axis: where its first child ends and where its second begins.
 */
import { definePlugin, type Hit, type Primitives, type Ray, schema, shared } from "raydock/core";
import {
  BaseTraversal,
  clearBox,
  growBox,
  longestAxis,
  primitiveBounds,
} from "raydock/kit/acceleration";

/** A node is [axis, second child, end of the first, start of the second], or [LEAF, from, to, 0]. */
const STRIDE = 4, LEAF = 3;
/** Halving a list of primitives cannot go deeper. */
const MOST_DEPTH = 32;
/** Every distance along the ray is widened by this share, which covers its rounding. */
const MARGIN = 2 ** -32;

interface Tree {
  readonly nodes: Float64Array;
  /** The primitives in the order of the leaves. */
  readonly ids: Int32Array;
  /** Those that have no finite box, which every ray is tested against. */
  readonly unbounded: Int32Array;
}

function build(primitives: Primitives, leafSize: number): Tree {
  const { boxes, bounded, unbounded } = primitiveBounds(primitives), nodes: number[] = [];

  function boxOf(from: number, to: number): Float64Array {
    const box = new Float64Array(6);
    clearBox(box, 0);
    for (let at = from; at < to; at++) growBox(box, 0, boxes, 6 * bounded[at]);
    return box;
  }

  /** Appends the subtree of a run of the ids, halving it along its longest side. */
  function grow(from: number, to: number): void {
    if (to - from <= leafSize) return void nodes.push(LEAF, from, to, 0);
    const axis = longestAxis(boxOf(from, to)), node = nodes.length, middle = (from + to) >> 1;
    const center = (id: number): number => boxes[6 * id + axis] + boxes[6 * id + 3 + axis];
    bounded.subarray(from, to).sort((a, b) => center(a) - center(b));
    nodes.push(axis, 0, boxOf(from, middle)[3 + axis], boxOf(middle, to)[axis]);
    grow(from, middle);
    nodes[node + 1] = nodes.length;
    grow(middle, to);
  }

  grow(0, bounded.length);
  return { nodes: shared(Float64Array, nodes), ids: shared(Int32Array, bounded), unbounded };
}

class BihTraversal extends BaseTraversal {
  readonly #tree: Tree;
  /** The ray's origin and the inverse of its direction, to be read by axis. */
  readonly #line = new Float64Array(6);
  /** The nodes still to visit, each with the stretch of the ray that lies in it. */
  readonly #stack = new Float64Array(3 * (MOST_DEPTH + 1));

  constructor(tree: Tree, primitives: Primitives) {
    super(primitives, tree.unbounded);
    this.#tree = tree;
  }

  protected override walk(ray: Ray, hit: Hit | undefined): boolean {
    const { nodes, ids } = this.#tree, line = this.#line, stack = this.#stack;
    const { origin, direction } = ray;
    line[0] = origin.x, line[1] = origin.y, line[2] = origin.z;
    line[3] = 1 / direction.x, line[4] = 1 / direction.y, line[5] = 1 / direction.z;
    stack[0] = 0, stack[1] = ray.tMin, stack[2] = ray.tMax;

    for (let top = 0; top >= 0; top -= 3) {
      let node = stack[top] | 0, far = Math.min(stack[top + 2], ray.tMax);
      const near = stack[top + 1];
      for (; near <= far && nodes[node] !== LEAF; top += 3) {
        this.primitives.cost.nodeVisits++;
        const axis = nodes[node] | 0, start = line[axis], inverse = line[3 + axis];
        const forward = inverse > 0, first = node + STRIDE, second = nodes[node + 1] | 0;
        const leave = (nodes[node + (forward ? 2 : 3)] - start) * inverse * (1 + MARGIN);
        const enter = (nodes[node + (forward ? 3 : 2)] - start) * inverse * (1 - MARGIN);
        // A ray that lies in a plane gives NaN, which these comparisons pass over.
        stack[top] = forward ? second : first;
        stack[top + 1] = enter > near ? enter : near;
        stack[top + 2] = far;
        node = forward ? first : second;
        if (leave < far) far = leave;
      }
      if (near > far) continue;
      for (let at = nodes[node + 1] | 0; at < nodes[node + 2]; at++) {
        if (this.test(ids[at], ray, hit)) return true;
      }
    }
    return false;
  }
}

export default definePlugin({
  api: 1,
  kind: "accelerator",
  name: "bih",
  description: "A bounding interval hierarchy: a binary tree with two planes in each node.",
  parameters: {
    leafSize: schema.optional(schema.integer(1, 64), "The most primitives in a leaf.", 2),
  },
  examples: [{ leafSize: 1 }],
  create: ({ leafSize }) => ({
    build: (primitives) => build(primitives, leafSize),
    attach: (tree, primitives) => new BihTraversal(tree as Tree, primitives),
  }),
});
