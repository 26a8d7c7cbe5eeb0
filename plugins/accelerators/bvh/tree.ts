/** Runs the builder, and packs its nodes and leaves into the space where its items were. */
import { type Primitives, shared, type Triple } from "../../../core/mod.ts";
import { type Arena, type ArenaHandle, SCRATCH } from "./arena.ts";
import { writeItems } from "./items.ts";
import * as layout from "./layout.ts";
import { Leaves } from "./leaves.ts";

const { ITEM_SIZE, LINK_KIND, NODE_SIZE, PAIR_SIZE, TO_NODE, TO_NOTHING, TO_PAIR } = layout;

export interface Tree extends ArenaHandle {
  /** The address of the root, or 0 if there is no node. */
  readonly root: number;
  readonly bytes: number;
  readonly anchor: Triple;
  readonly extent: number;
  /** The ids that every ray must test. */
  readonly unbounded: Int32Array;
}

function idsOf(buffer: ArrayBufferLike, items: number, count: number): Int32Array {
  const tags = new Int32Array(buffer, items, count * ITEM_SIZE / 4), ids = new Int32Array(count);
  for (let item = 0; item < count; item++) {
    ids[item] = tags[item * ITEM_SIZE / 4 + 3] & layout.ID_MASK;
  }
  return ids;
}

/** Turns the builder's links into addresses. */
function resolveLinks(nodes: Int32Array, leaves: Leaves): void {
  for (let node = layout.NODE_LINKS / 4; node < nodes.length; node += NODE_SIZE / 4) {
    for (let at = node; at < node + 4; at++) {
      const link = nodes[at], kind = link & LINK_KIND;
      if (kind === TO_NODE) nodes[at] = nodes.byteOffset + link;
      else if (kind === layout.TO_SHAPE) nodes[at] = leaves.packShape(link);
      else if (kind === TO_PAIR && link !== TO_NOTHING) nodes[at] = leaves.packTriangles(link);
    }
  }
}

export function buildTree(primitives: Primitives, arena: Arena): Tree {
  // Only a node over leaves alone has fewer than four children, so n items need 2n/3 nodes at most.
  const { memory, kernel } = arena, mostNodes = Math.ceil(2 * primitives.count / 3);
  const items = arena.reserve(primitives.count * ITEM_SIZE + mostNodes * NODE_SIZE);
  const { count, triangles, hulls, unbounded, anchor, extent } = writeItems(
    primitives,
    memory.buffer,
    items,
  );
  const facts = {
    id: arena.id,
    memory,
    anchor,
    extent,
    unbounded: shared(Int32Array, unbounded),
  };
  if (count === 0) return { ...facts, root: 0, bytes: 0 };

  kernel.build(SCRATCH, items, count, Number(2 * triangles > count));
  const [nodeCount, pairCount] = new Int32Array(memory.buffer, SCRATCH, 2);
  const ids = idsOf(memory.buffer, items, count);
  const nodeBytes = nodeCount * NODE_SIZE,
    bytes = nodeBytes + pairCount * PAIR_SIZE + hulls * layout.HULL_SIZE;
  const root = arena.take(bytes),
    all = new Uint8Array(memory.buffer),
    built = items + count * ITEM_SIZE;
  all.copyWithin(root, built, built + nodeBytes);
  const leaves = new Leaves(primitives, ids, all.subarray(root + nodeBytes, root + bytes));
  resolveLinks(new Int32Array(memory.buffer, root, nodeBytes / 4), leaves);
  return { ...facts, root, bytes };
}
