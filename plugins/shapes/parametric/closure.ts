import { Hit, Ray, shared, Surface, Vec3 } from "../../../core/mod.ts";
import { gridMesh } from "../_patches/grid_mesh.ts";
import { type Closure, PatchShape } from "../_patches/patch_shape.ts";
import type { Pieces } from "../_patches/pieces.ts";
import { orient } from "../_triangles/orientation.ts";
import { findBoundaryVertex } from "../_triangles/weld.ts";
import { CHARTS, type FormulaSurface } from "./formula_surface.ts";

/** Even, so that a seam with half a twist pairs up, and otherwise prime, so that few ripples hide. */
const CELLS = 26;

/** Whether the first normal that a ray from outside meets points away from it. */
function facesInward(shape: PatchShape, target: Vec3, reach: number): boolean {
  const ray = new Ray(), hit = new Hit(), surface = new Surface();
  ray.direction.set(0.48, 0.6, 0.64).scale(reach);
  ray.origin.copy(target).subtract(ray.direction);
  for (let piece = 0; piece < shape.count; piece++) {
    if (shape.intersect(piece, ray, hit)) ray.tMax = hit.t, hit.primitive = piece;
  }
  if (hit.t === Infinity) return false;
  surface.describe({ shape, material: undefined }, ray, hit);
  return surface.normal.dot(ray.direction) > 0;
}

/** How the surface is a solid, if each edge of its domain meets another or shrinks to a point. */
export function closureOf(surface: FormulaSurface, pieces: Pieces): Closure | undefined {
  const { u0, u1, v0, v1 } = surface.domain, side = CELLS + 1, point = new Vec3();
  const pointAt = (a: number, b: number): Vec3 =>
    surface.pointAt({ u: u0 * (1 - a) + u1 * a, v: v0 * (1 - b) + v1 * b }, point);
  const positions = new Float64Array(3 * side * side);
  for (let at = 0; at < side * side; at++) {
    positions.set(pointAt(at % side / CELLS, Math.floor(at / side) / CELLS).toArray(), 3 * at);
  }
  const reach = 4 * pieces.boxes.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (!(reach < Infinity) || !positions.every(Number.isFinite)) return undefined;
  const mesh = gridMesh(positions, side);
  if (findBoundaryVertex(mesh) >= 0) return undefined;
  const inward = facesInward(
    new PatchShape(surface, pieces),
    new Vec3().copy(pointAt(0.37, 0.61)),
    reach,
  );
  const reversed = inward ? shared(Uint8Array, CHARTS).fill(1) : undefined;
  return { orientable: orient(mesh).orientable, reversed };
}
