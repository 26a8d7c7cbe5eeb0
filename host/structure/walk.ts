/** One ray's way through a scene's structures, step by step. */
import { Bounds, Hit, Ray, type StructureNode } from "../../core/mod.ts";
import { reciprocal } from "../../kit/acceleration.ts";
import {
  compose,
  IDENTITY,
  invert,
  mapPoint,
  mapVector,
  type Matrix,
} from "../../kit/transform.ts";
import type { Hierarchy, Level } from "./hierarchy.ts";

export type Action =
  /** Goes into a node, at `t`. A leaf has a number of `primitives`. */
  | { readonly type: "enter"; readonly t: number; readonly primitives?: number }
  /** Tests a primitive. It has a `t` if it is the nearest hit so far. */
  | { readonly type: "test"; readonly id: number; readonly t?: number }
  /** Meets a primitive that an earlier leaf listed too. A traversal with mailboxes skips it. */
  | { readonly type: "repeat"; readonly id: number };

export interface Step {
  readonly action: Action;
  readonly depth: number;
  /** The node's or the primitive's box, and the map from its space to the world. */
  readonly bounds: Bounds;
  readonly toWorld: Matrix;
}

/**
 * Follows the ray through the nodes that an accelerator shows, as a traversal does: depth first,
 * from front to back, and into no node beyond the nearest hit so far. So no traversal need slow down
 * to report its steps. The ray's `tMax` moves in.
 */
export function walk(hierarchy: Hierarchy, ray: Ray): Generator<Step> {
  return walkLevel(hierarchy, hierarchy.top, ray, IDENTITY, 0);
}

function* walkLevel(
  hierarchy: Hierarchy,
  level: Level,
  ray: Ray,
  toWorld: Matrix,
  rootDepth: number,
): Generator<Step> {
  const { primitives, root, unbounded } = level, hit = new Hit(), tested = new Set<number>();

  function* test(ids: ArrayLike<number>, depth: number): Generator<Step> {
    for (let i = 0; i < ids.length; i++) {
      const id = ids[i], bounds = new Bounds(), place = { depth, bounds, toWorld };
      primitives.bounds(id, bounds);
      if (tested.has(id)) {
        yield { action: { type: "repeat", id }, ...place };
        continue;
      }
      tested.add(id);
      const nested = hierarchy.inside(level, id);
      if (nested) {
        const local = mapRay(invert(nested.toParent), ray);
        yield* walkLevel(hierarchy, nested.level, local, compose(toWorld, nested.toParent), depth);
      }
      const t = primitives.intersect(id, ray, hit) ? hit.t : undefined;
      yield { action: { type: "test", id, t }, ...place };
    }
  }

  function* enter(node: StructureNode, depth: number): Generator<Step> {
    const { bounds, ids = [], axis } = node, t = entryOf(bounds, ray);
    if (t === undefined) return;
    const action = {
      type: "enter",
      t,
      primitives: node.children ? undefined : ids.length,
    } as const;
    yield { action, depth, bounds, toWorld };
    yield* test(ids, depth + 1);
    const met = Iterator.from(node.children?.() ?? [])
      .filter((child) => entryOf(child.bounds, ray) !== undefined).toArray();
    if (axis === undefined) met.sort((a, b) => entryOf(a.bounds, ray)! - entryOf(b.bounds, ray)!);
    else if (ray.direction.toArray()[axis] < 0) met.reverse();
    for (const child of met) yield* enter(child, depth + 1);
  }

  yield* test(unbounded ?? [], rootDepth);
  if (root) yield* enter(root, rootDepth);
}

function mapRay(matrix: Matrix, ray: Ray): Ray {
  const mapped = new Ray().copy(ray);
  mapPoint(matrix, ray.origin, mapped.origin);
  mapVector(matrix, ray.direction, mapped.direction);
  return mapped;
}

/** The slab test: where the ray's range enters a box, if it does. */
function entryOf(box: Bounds, { origin, direction, tMin, tMax }: Ray): number | undefined {
  if (box.isEmpty()) return undefined;
  const { min, max } = box;
  for (const axis of ["x", "y", "z"] as const) {
    const per = reciprocal(direction[axis]);
    const low = (min[axis] - origin[axis]) * per, high = (max[axis] - origin[axis]) * per;
    tMin = Math.max(tMin, Math.min(low, high));
    tMax = Math.min(tMax, Math.max(low, high));
  }
  return tMin <= tMax ? tMin : undefined;
}
