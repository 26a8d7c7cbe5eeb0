/** Figures about a whole tree of objects. A shape that is placed many times is visited once. */
import {
  Bounds,
  type Medium,
  type SceneObject,
  type Shape,
  type Triangles,
} from "../../core/mod.ts";
import { mapBounds } from "../../kit/transform.ts";
import { Transformed } from "./transformed.ts";

/** The primitives that are drawn, with those of each instance counted again. */
export function countPrimitives(objects: readonly SceneObject[]): number {
  const counts = new Map<Shape, number>();
  const sum = (parts: readonly SceneObject[]): number =>
    parts.reduce((total, { shape }) => total + count(shape), 0);
  const count = (shape: Shape): number => {
    if (shape instanceof Transformed) return count(shape.shape);
    if (!shape.parts) return shape.count;
    if (!counts.has(shape)) counts.set(shape, sum(shape.parts));
    return counts.get(shape)!;
  };
  return sum(objects.filter(({ scenery }) => !scenery));
}

/** One pass over the corners: far quicker than a box for each triangle. */
function includeTriangles({ positions, indices }: Triangles, out: Bounds): void {
  const used = new Uint8Array(positions.length / 3);
  for (let corner = 0; corner < indices.length; corner++) used[indices[corner]] = 1;
  for (let at = 0; at < positions.length; at += 3) {
    if (used[at / 3]) out.include(positions[at], positions[at + 1], positions[at + 2]);
  }
}

/** The box around all that is bounded. It is finite and more than a point, even for no objects. */
export function finiteBounds(objects: readonly SceneObject[], medium?: Medium): Bounds {
  const box = new Bounds(), partsOf = new Map<Shape, Bounds>();

  /** An unbounded group may still hold bounded things. */
  const boundedParts = (shape: Shape): Bounds => {
    if (shape instanceof Transformed) {
      return mapBounds(shape.toWorld, new Bounds().copy(boundedParts(shape.shape)));
    }
    if (!partsOf.has(shape)) partsOf.set(shape, around(shape.parts ?? []));
    return partsOf.get(shape)!;
  };
  const include = (shape: Shape, out: Bounds): void => {
    if (shape.triangles) return includeTriangles(shape.triangles, out);
    for (let primitive = 0; primitive < shape.count; primitive++) {
      shape.bounds(primitive, box);
      out.union(box.isFinite() || box.isEmpty() ? box : boundedParts(shape));
    }
  };
  const around = (parts: readonly SceneObject[]): Bounds => {
    const out = new Bounds();
    for (const { shape } of parts) include(shape, out);
    return out;
  };

  const all = around(objects);
  medium?.bounds?.(box);
  if (medium?.bounds && box.isFinite()) all.union(box);
  const { x, y, z } = all.min;
  if (!all.isFinite()) return all.set(-1, -1, -1, 1, 1, 1);
  return all.radius() > 0 ? all : all.set(x - 1, y - 1, z - 1, x + 1, y + 1, z + 1);
}

/** The box around all of a shape. It may be infinite, or empty. */
export function boundsOf(shape: Shape): Bounds {
  const all = new Bounds(), box = new Bounds();
  for (let primitive = 0; primitive < shape.count; primitive++) {
    shape.bounds(primitive, box);
    all.union(box);
  }
  return all;
}
