/**
 * Shading normals for a mesh that has none.
 *
 * A face counts at a corner by its area times its angle there, so large flat faces stay flat and
 * the way that a quad was split does not show. Most vertices need one normal. Only those on a
 * crease get one for each corner, which keeps a large scan's normals small.
 */
import { type Attribute, shared, Vec3 } from "../../../core/mod.ts";
import { Triangle } from "../../../kit/geometry.ts";
import { readVector } from "../_triangles/packed.ts";
import { gatherFans } from "../_triangles/fans.ts";
import type { Orientation } from "../_triangles/orientation.ts";
import type { WeldedMesh } from "../_triangles/weld.ts";

type Mesh = WeldedMesh & Pick<Orientation, "reversed">;

/** Corners at a creased vertex are compared in pairs. With more than this they stay flat. */
const LARGEST_FAN = 64;

/** Faces that agree to this cosine lie in one plane, as far as shading can show. */
const FLAT = 1 - 2 ** -24;

const face = new Triangle();
const sum = new Vec3();
const fanNormals = Array.from({ length: LARGEST_FAN }, () => new Vec3());
const fanWeights = new Float64Array(LARGEST_FAN);

/** Makes a triangle the current face, with its perpendicular pointing out. */
function readFace(mesh: Mesh, triangle: number): Triangle {
  face.read(mesh, triangle);
  if (mesh.reversed?.[triangle]) face.perpendicular.scale(-1);
  return face;
}

/** The current face's angle at corner 0, 1 or 2. */
function angleAt(corner: number): number {
  const { ab, ac, perpendicular } = face;
  const dot = ab.dot(ac);
  const cosine = corner === 0 ? dot : corner === 1 ? ab.dot(ab) - dot : ac.dot(ac) - dot;
  return Math.atan2(perpendicular.length(), cosine);
}

function writeVector(values: Float32Array, index: number, { x, y, z }: Vec3): void {
  values[3 * index] = x;
  values[3 * index + 1] = y;
  values[3 * index + 2] = z;
}

/** For each point, the unit mean of the normals of all faces there, or zero if they cancel. */
function meanNormals(mesh: Mesh): Float32Array {
  const values = shared(Float32Array, 3 * mesh.points);
  for (let corner = 0; corner < mesh.indices.length; corner += 3) {
    const { x, y, z } = readFace(mesh, corner / 3).perpendicular;
    const first = angleAt(0), second = angleAt(1);
    for (let k = 0; k < 3; k++) {
      const angle = k === 0 ? first : k === 1 ? second : Math.PI - first - second;
      const at = 3 * mesh.pointOf[mesh.indices[corner + k]];
      values[at] += x * angle;
      values[at + 1] += y * angle;
      values[at + 2] += z * angle;
    }
  }
  for (let point = 0; point < mesh.points; point++) {
    const finite = readVector(values, point, sum).norm1() < Infinity;
    writeVector(values, point, finite ? sum.normalize() : sum.set(0, 0, 0));
  }
  return values;
}

/** Marks the points where a face leans from the mean by over half the crease angle. */
function findCreases(
  mesh: Mesh,
  means: Float32Array,
  angle: number,
): Uint8Array {
  const creased = new Uint8Array(mesh.points);
  const cosine = Math.cos(angle / 2);
  for (let corner = 0; corner < mesh.indices.length; corner += 3) {
    const { perpendicular } = readFace(mesh, corner / 3);
    const least = cosine * perpendicular.length();
    for (let k = 0; k < 3; k++) {
      const point = mesh.pointOf[mesh.indices[corner + k]];
      if (readVector(means, point, sum).dot(perpendicular) < least) creased[point] = 1;
    }
  }
  return creased;
}

function readFan(mesh: Mesh, corners: Uint32Array, start: number, size: number): void {
  for (let k = 0; k < size; k++) {
    const corner = corners[start + k];
    const { perpendicular } = readFace(mesh, Math.floor(corner / 3));
    fanNormals[k].copy(perpendicular).normalize();
    fanWeights[k] = perpendicular.length() * angleAt(corner % 3);
  }
}

/** Sets `sum` to the mean of the fan's faces near face k. False if that is the face's own normal. */
function blendFan(k: number, size: number, cosine: number): boolean {
  const own = fanNormals[k];
  sum.set(0, 0, 0);
  for (let other = 0; other < size; other++) {
    if (own.dot(fanNormals[other]) >= cosine) sum.addScaled(fanNormals[other], fanWeights[other]);
  }
  return sum.normalize().dot(own) < FLAT;
}

/** Gives the corners at creased points normals of their own, and points `indices` to them. */
function splitCreases(
  mesh: Mesh,
  { values: means, indices }: Required<Attribute>,
  creased: Uint8Array,
  angle: number,
): Attribute {
  const { starts, corners } = gatherFans(mesh, creased);
  const values = shared(Float32Array, means.length + 3 * (1 + corners.length));
  values.set(means);
  const cosine = Math.cos(angle);
  // Flat corners share one zero normal, which stands for the face's own.
  const zero = creased.length;
  let next = zero + 1;
  for (let point = 0; point < creased.length; point++) {
    const start = starts[point], size = starts[point + 1] - start;
    if (size <= LARGEST_FAN) readFan(mesh, corners, start, size);
    for (let k = 0; k < size; k++) {
      const curved = size <= LARGEST_FAN && blendFan(k, size, cosine);
      indices[corners[start + k]] = curved ? next : zero;
      if (curved) writeVector(values, next++, sum);
    }
  }
  return { values: values.subarray(0, 3 * next), indices };
}

function pointsOfCorners({ indices, pointOf, points }: Mesh): Uint32Array {
  const result = shared(Uint32Array, indices);
  if (points === pointOf.length) return result;
  for (let corner = 0; corner < indices.length; corner++) {
    result[corner] = pointOf[indices[corner]];
  }
  return result;
}

/** Normals that are smooth except where faces meet at more than `creaseAngle` degrees. */
export function smoothNormals(mesh: Mesh, creaseAngle: number): Attribute {
  const values = meanNormals(mesh);
  const angle = creaseAngle * Math.PI / 180;
  const creased = creaseAngle < 180 ? findCreases(mesh, values, angle) : undefined;
  if (creased?.includes(1)) {
    return splitCreases(mesh, { values, indices: pointsOfCorners(mesh) }, creased, angle);
  }
  const welded = mesh.points < mesh.pointOf.length;
  return { values, indices: welded ? pointsOfCorners(mesh) : undefined };
}
