import { Bounds, type Structure, type StructureNode } from "../../../core/mod.ts";
import * as layout from "./layout.ts";
import type { Tree } from "./tree.ts";

/** Shows a tree's nodes. A child's box lies in its parent, and the root's is the union of those. */
export function inspectTree({ memory, root, anchor: [x, y, z], unbounded }: Tree): Structure {
  const floats = new Float32Array(memory.buffer), words = new Uint32Array(memory.buffer);

  function* childrenOf(node: number): Generator<StructureNode> {
    for (let at = node / 4; at < node / 4 + 4; at++) {
      const link = words[at + layout.NODE_LINKS / 4];
      if (link === layout.TO_NOTHING) continue;
      const [x0, x1, y0, y1, z0, z1] = [0, 4, 8, 12, 16, 20].map((plane) => floats[at + plane]);
      yield nodeOf(link, new Bounds().set(x + x0, y + y0, z + z0, x + x1, y + y1, z + z1));
    }
  }

  function nodeOf(link: number, bounds: Bounds): StructureNode {
    const kind = link & layout.LINK_KIND;
    if (kind === layout.TO_NODE) return { bounds, children: () => childrenOf(link) };
    if (kind === layout.TO_SHAPE) {
      const hull = link - kind - layout.HAS_HULL;
      return {
        bounds,
        ids: [
          link & layout.HAS_HULL ? words[(hull + layout.HULL_ID) / 4] : link >>> layout.SHAPE_SHIFT,
        ],
      };
    }
    const first = (link - kind + layout.PAIR_IDS) / 4, second = first + layout.PAIR_SIZE / 4;
    const pairs = kind === layout.TO_PAIR ? [first] : [first, second];
    return { bounds, ids: [...new Set(pairs.flatMap((at) => [words[at], words[at + 1]]))] };
  }

  if (root === 0) return { unbounded };
  const whole = childrenOf(root).reduce((all, { bounds }) => all.union(bounds), new Bounds());
  return { root: nodeOf(root, whole), unbounded };
}
