/**
 * Where a ray passes through a closed mesh, counted once even at an edge or a vertex.
 *
 * Seen along the ray, the mesh is a set of plane triangles and the ray is the origin. The signs of
 * the edge functions are exact, and an origin that lies right on an edge is taken to be at (ε, ε²):
 * Edelsbrunner and Mücke, "Simulation of Simplicity", 1990.
 */
import { type Crossings, type Ray, type Triangles, Vec3 } from "../../../core/mod.ts";
import { readVector } from "../_triangles/packed.ts";

const a = new Vec3(), b = new Vec3(), c = new Vec3(), along = new Vec3();

/** Turns the axes of `v` so that the longest coordinate of `direction` comes last. */
function turnAxes(v: Vec3, direction: Vec3): Vec3 {
  const x = Math.abs(direction.x), y = Math.abs(direction.y), z = Math.abs(direction.z);
  if (x > y && x > z) return v.set(v.y, v.z, v.x);
  return y > z ? v.set(v.z, v.x, v.y) : v;
}

/** Writes a corner as the ray sees it: x and y across the ray, and z as its t. */
function project(mesh: Triangles, corner: number, ray: Ray, out: Vec3): void {
  readVector(mesh.positions, mesh.indices[corner], out).subtract(ray.origin);
  const { x, y, z } = turnAxes(out, ray.direction);
  out.set(x - along.x * z, y - along.y * z, along.z * z);
}

/** The upper 26 bits of a double (Veltkamp). */
function upperHalf(x: number): number {
  const spread = x * (2 ** 27 + 1);
  return spread - (spread - x);
}

/** What rounding takes from x · y (Dekker, 1971). */
function productError(x: number, y: number): number {
  const xHigh = upperHalf(x), xLow = x - xHigh, yHigh = upperHalf(y), yLow = y - yHigh;
  return xHigh * yHigh - x * y + xHigh * yLow + xLow * yHigh + xLow * yLow;
}

/** Twice the signed area between the origin and an edge. Rounding may zero it but never flips it. */
function edgeFunction(p: Vec3, q: Vec3): number {
  return p.x * q.y - p.y * q.x;
}

/** The side of an edge on which the ray passes. It is 0 only if both ends are the same point. */
function side(p: Vec3, q: Vec3): number {
  return Math.sign(
    edgeFunction(p, q) || productError(p.x, q.y) - productError(p.y, q.x) || p.y - q.y || q.x - p.x,
  );
}

/**
 * Adds the ray's crossing of one triangle, if there is one. `facing` is 1 if the triangle faces out,
 * -1 if it faces in, and 0 if that is not known.
 */
export function crossTriangle(
  mesh: Triangles,
  triangle: number,
  facing: number,
  ray: Ray,
  out: Crossings,
): void {
  const { x, y, z } = turnAxes(along.copy(ray.direction), ray.direction);
  along.set(x / z, y / z, 1 / z);
  project(mesh, 3 * triangle, ray, a);
  project(mesh, 3 * triangle + 1, ray, b);
  project(mesh, 3 * triangle + 2, ray, c);
  const turn = side(a, b);
  if (turn === 0 || side(b, c) !== turn || side(c, a) !== turn) return;

  // Seen edge-on, all three weights may round to zero; the crossing must still count.
  const wb = edgeFunction(c, a), wc = edgeFunction(a, b), sum = edgeFunction(b, c) + wb + wc;
  const u = sum === 0 ? 1 / 3 : wb / sum, v = sum === 0 ? 1 / 3 : wc / sum;
  const t = a.z + u * (b.z - a.z) + v * (c.z - a.z);
  if (t > ray.tMin) out.add(t, u, v, (z < 0 ? turn : -turn) * facing | 0);
}
