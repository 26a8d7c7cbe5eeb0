import type { Bounds } from "./bounds.ts";
import type { Hit } from "./hit.ts";
import type { Primitives } from "./primitives.ts";
import type { Ray } from "./ray.ts";
import type { RayBatch } from "./ray_batch.ts";

/**
 * A way to find what a ray hits without testing everything. It changes the time, never the result.
 * One accelerator serves a whole scene, so it builds a structure for each group and instance too.
 */
export interface Accelerator<Built = unknown> {
  /** Builds the structure, once, as plain data. Arrays made by `shared` are not copied to threads. */
  build(primitives: Primitives): Built;

  /** Gives one thread its means to search a built structure. */
  attach(built: Built, primitives: Primitives): Traversal;

  /** The memory that a structure takes. By default, the size of its typed arrays. */
  bytes?(built: Built): number;

  /** Shows a structure's nodes, for `compare` and the preview to measure and draw. */
  inspect?(built: Built, primitives: Primitives): Structure;

  /** Whether traversal runs in WebAssembly, for `compare` to report. */
  readonly wasm?: boolean;
}

/**
 * One thread's search of one structure. Testing a primitive may start another traversal of the same
 * accelerator, though never of the same structure: keep stacks here and not in the module.
 */
export interface Traversal {
  /**
   * Finds the nearest hit: sets `hit.id` to -1, calls `primitives.intersect` on every primitive that
   * the ray may reach at or before `ray.tMax`, and returns `hit.id >= 0`.
   */
  intersect(ray: Ray, hit: Hit): boolean;

  /** Whether the ray hits anything in its range, by `primitives.occludes`. */
  occluded(ray: Ray): boolean;

  /**
   * Finds each ray's nearest hit, as `intersect` would, and leaves the batch as it is. It may return
   * false instead, as for rays that diverge, and the caller then traces them one by one.
   */
  intersectBatch?(batch: RayBatch, hits: readonly Hit[]): boolean;

  /** Likewise writes for each ray the id of any primitive in its range, or -1. */
  occludedBatch?(batch: RayBatch, blockers: Int32Array): boolean;
}

/** A built structure, seen as a tree of boxes. */
export interface Structure {
  /** The top node, unless the structure is empty. */
  readonly root?: StructureNode;
  /** The ids that no node holds, and that every ray tests first. */
  readonly unbounded?: ArrayLike<number>;
}

/** A node or a cell. It is a leaf unless it has `children`. */
export interface StructureNode {
  /** Its box. */
  readonly bounds: Bounds;
  /** The ids that a ray tests when it enters. */
  readonly ids?: ArrayLike<number>;
  /** Makes the nodes below it, so that a large tree need never exist all at once. */
  children?(): Iterable<StructureNode>;
  /** Set if a ray takes the children in their order along this axis, and not nearest first. */
  readonly axis?: number;
}

/** Running totals of the work that searches have done. */
export class Cost {
  /** Nodes or cells entered. Each traversal adds its own, once a ray. */
  nodeVisits = 0;
  /** Primitives tested. `Primitives` counts those that go through it. */
  primitiveTests = 0;
}
