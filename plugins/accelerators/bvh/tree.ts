/** Runs the builder, and packs its nodes and the triangles into the space where its items were. */
import { type Primitives, shared, type Triple } from "../../../core/mod.ts";
import { type Arena, type ArenaHandle, SCRATCH } from "./arena.ts";
import { writeItems } from "./items.ts";
import * as layout from "./layout.ts";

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

/** Copies triangles into pairs, one leaf after another. */
class Leaves {
  readonly #primitives: Primitives;
  /** The ids in the order that the builder left its items in. */
  readonly #ids: Int32Array;
  readonly #address: number;
  readonly #doubles: Float64Array;
  readonly #integers: Int32Array;
  #size = 0;

  constructor(primitives: Primitives, ids: Int32Array, space: Uint8Array) {
    this.#primitives = primitives;
    this.#ids = ids;
    this.#address = space.byteOffset;
    this.#doubles = new Float64Array(space.buffer, space.byteOffset, space.length / 8);
    this.#integers = new Int32Array(space.buffer, space.byteOffset, space.length / 4);
  }

  /** Packs the leaf of one of the builder's links, and returns its final link. */
  pack(link: number): number {
    const first = link >>> layout.FIRST_SHIFT, count = link >> layout.COUNT_SHIFT & 7;
    const address = this.#address + this.#size, last = first + count - 1;
    for (let item = first; item <= last; item += 2, this.#size += PAIR_SIZE) {
      // An odd triangle is paired with itself.
      this.#write(this.#ids[item], 0);
      this.#write(this.#ids[Math.min(item + 1, last)], 1);
    }
    return address + (count > 2 ? layout.TO_TWO_PAIRS : TO_PAIR);
  }

  #write(id: number, lane: number): void {
    const primitives = this.#primitives, shape = primitives.shapeOf(id), doubles = this.#doubles;
    const { positions, indices } = primitives.shapes[shape].triangles!;
    const corners = 3 * (id - primitives.firstOf(shape));
    for (let corner = 0, at = this.#size / 8 + lane; corner < 3; corner++, at += 2) {
      const vertex = 3 * indices[corners + corner];
      doubles[at] = positions[vertex];
      doubles[at + layout.PAIR_AXIS / 8] = positions[vertex + 1];
      doubles[at + layout.PAIR_AXIS / 4] = positions[vertex + 2];
    }
    this.#integers[(this.#size + layout.PAIR_IDS) / 4 + lane] = id;
  }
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
      else if (kind === TO_PAIR && link !== TO_NOTHING) nodes[at] = leaves.pack(link);
    }
  }
}

export function buildTree(primitives: Primitives, arena: Arena): Tree {
  // Only a node over leaves alone has fewer than four children, so n items need 2n/3 nodes at most.
  const { memory, kernel } = arena, mostNodes = Math.ceil(2 * primitives.count / 3);
  const items = arena.reserve(primitives.count * ITEM_SIZE + mostNodes * NODE_SIZE);
  const { count, triangles, unbounded, anchor, extent } = writeItems(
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
  const nodeBytes = nodeCount * NODE_SIZE, bytes = nodeBytes + pairCount * PAIR_SIZE;
  const root = arena.take(bytes),
    all = new Uint8Array(memory.buffer),
    built = items + count * ITEM_SIZE;
  all.copyWithin(root, built, built + nodeBytes);
  const leaves = new Leaves(primitives, ids, all.subarray(root + nodeBytes, root + bytes));
  resolveLinks(new Int32Array(memory.buffer, root, nodeBytes / 4), leaves);
  return { ...facts, root, bytes };
}
