/** The size and the quality of a scene's structures. */
import { Bounds, type StructureNode } from "../../core/mod.ts";
import { boundsAt, primitiveBounds } from "../../kit/acceleration.ts";
import { mapBounds } from "../../kit/transform.ts";
import type { Hierarchy, Level } from "./hierarchy.ts";

/** A structure that many instances share is counted once, but adds to the cost of each. */
export interface StructureFigures {
  /** Leaves and empty cells included. */
  readonly nodes: number;
  readonly leaves: number;
  /** The most levels below the root. */
  readonly depth: number;
  /** The ids that all nodes list. */
  readonly references: number;
  /**
   * The nodes entered and primitives tested by a random line through the scene's box that nothing
   * stops: the surface area heuristic of MacDonald and Booth (1990), with every constant 1.
   */
  readonly sahCost: number;
}

/** How many leaves have each number of ids, and how many lie at each depth. */
export type Histograms = Record<"leafSize" | "leafDepth", Record<number, number>>;

export interface Measurement {
  readonly structure: StructureFigures;
  readonly histograms: Histograms;
}

/** One structure with all that is inside it. */
interface Subtotal {
  readonly extent: Bounds;
  depth: number;
  /** Each node's work times its area, summed. */
  work: number;
}

export function measure(hierarchy: Hierarchy): Measurement {
  const histograms: Histograms = { leafSize: {}, leafDepth: {} };
  const subtotals = new Map<Level, Subtotal>();
  let nodes = 0, leaves = 0, references = 0;

  function measureLevel(level: Level, rootDepth: number): Subtotal {
    if (subtotals.has(level)) return subtotals.get(level)!;
    const extent = boundsAt(primitiveBounds(level.primitives).extent, 0);
    const subtotal = { extent, depth: 0, work: 0 };
    subtotals.set(level, subtotal);

    function addNested(id: number, depth: number, reached: Bounds): void {
      const nested = hierarchy.inside(level, id);
      if (!nested) return;
      const inner = measureLevel(nested.level, rootDepth + depth + 1);
      const placed = mapBounds(nested.toParent, new Bounds().copy(inner.extent));
      if (inner.work > 0) subtotal.work += costOf(inner) * sharedArea(placed, reached);
      subtotal.depth = Math.max(subtotal.depth, depth + 1 + inner.depth);
    }

    function addNode(node: StructureNode, depth: number): void {
      const ids = node.ids ?? [];
      nodes++, references += ids.length;
      subtotal.depth = Math.max(subtotal.depth, depth);
      // All structures are judged within the same box, however far their roots reach.
      subtotal.work += (1 + ids.length) * sharedArea(node.bounds, extent);
      for (let i = 0; i < ids.length; i++) addNested(ids[i], depth, node.bounds);
      if (node.children) { for (const child of node.children()) addNode(child, depth + 1); }
      else {leaves++,
          tally(histograms.leafSize, ids.length),
          tally(histograms.leafDepth, rootDepth + depth);}
    }

    // What lies in no node is as deep as the root would be.
    for (const id of Array.from(level.unbounded ?? [])) addNested(id, -1, extent);
    if (level.root) addNode(level.root, 0);
    return subtotal;
  }

  const all = measureLevel(hierarchy.top, 0);
  return {
    structure: { nodes, leaves, depth: all.depth, references, sahCost: costOf(all) },
    histograms,
  };
}

function costOf({ work, extent }: Subtotal): number {
  return work && work / sharedArea(extent, extent);
}

function tally(counts: Record<number, number>, value: number): void {
  counts[value] = (counts[value] ?? 0) + 1;
}

/** Half the surface area of the box that two have in common. */
function sharedArea(a: Bounds, b: Bounds): number {
  const x = Math.min(a.max.x, b.max.x) - Math.max(a.min.x, b.min.x);
  const y = Math.min(a.max.y, b.max.y) - Math.max(a.min.y, b.min.y);
  const z = Math.min(a.max.z, b.max.z) - Math.max(a.min.z, b.min.z);
  return x >= 0 && y >= 0 && z >= 0 ? x * y + y * z + z * x : 0;
}
