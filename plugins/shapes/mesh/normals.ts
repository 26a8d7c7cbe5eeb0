/**
 * Shading normals for a mesh that has none.
 *
 * A face counts at a corner by its area times its angle there, so large flat faces stay flat and
 * the way that a quad was split does not show. Most vertices need one normal. Only those on a
 * crease get one for each corner, which keeps a large scan's normals small.
 */
import { type Attribute, shared, type Triangles, Vec3 } from "../../../core/mod.ts";
import { Triangle } from "../../../kit/geometry.ts";
import { readVector } from "../_triangles/packed.ts";
import { weld, type WeldedVertices } from "../_triangles/topology.ts";

/** Corners at a creased vertex are compared in pairs. With more than this they stay flat. */
const LARGEST_FAN = 64;

/** Faces that agree to this cosine lie in one plane, as far as shading can show. */
const FLAT = 1 - 2 ** -24;

const face = new Triangle();
const sum = new Vec3();
const fanNormals = Array.from({ length: LARGEST_FAN }, () => new Vec3());
const fanWeights = new Float64Array(LARGEST_FAN);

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

/** For each place, the unit mean of the normals of all faces there, or zero if they cancel. */
function meanNormals(mesh: Triangles, places: WeldedVertices): Float32Array {
  const values = shared(Float32Array, 3 * places.count);
  for (let corner = 0; corner < mesh.indices.length; corner += 3) {
    const { x, y, z } = face.read(mesh, corner / 3).perpendicular;
    const first = angleAt(0), second = angleAt(1);
    for (let k = 0; k < 3; k++) {
      const angle = k === 0 ? first : k === 1 ? second : Math.PI - first - second;
      const at = 3 * places.of[mesh.indices[corner + k]];
      values[at] += x * angle;
      values[at + 1] += y * angle;
      values[at + 2] += z * angle;
    }
  }
  for (let place = 0; place < places.count; place++) {
    const finite = readVector(values, place, sum).norm1() < Infinity;
    writeVector(values, place, finite ? sum.normalize() : sum.set(0, 0, 0));
  }
  return values;
}

/** Marks the places where a face leans from the mean by over half the crease angle. */
function findCreases(
  mesh: Triangles,
  places: WeldedVertices,
  means: Float32Array,
  angle: number,
): Uint8Array {
  const creased = new Uint8Array(places.count);
  const cosine = Math.cos(angle / 2);
  for (let corner = 0; corner < mesh.indices.length; corner += 3) {
    const { perpendicular } = face.read(mesh, corner / 3);
    const least = cosine * perpendicular.length();
    for (let k = 0; k < 3; k++) {
      const place = places.of[mesh.indices[corner + k]];
      if (readVector(means, place, sum).dot(perpendicular) < least) creased[place] = 1;
    }
  }
  return creased;
}

/** The corners at the creased places, by a counting sort: place p has starts[p] to starts[p + 1]. */
function gatherFans(
  placeOfCorner: Uint32Array,
  creased: Uint8Array,
): { starts: Uint32Array; corners: Uint32Array } {
  const starts = new Uint32Array(creased.length + 1);
  for (let corner = 0; corner < placeOfCorner.length; corner++) {
    starts[placeOfCorner[corner]] += creased[placeOfCorner[corner]];
  }
  for (let place = 0; place < creased.length; place++) starts[place + 1] += starts[place];
  const corners = new Uint32Array(starts[creased.length]);
  for (let corner = 0; corner < placeOfCorner.length; corner++) {
    if (creased[placeOfCorner[corner]]) corners[--starts[placeOfCorner[corner]]] = corner;
  }
  return { starts, corners };
}

function readFan(mesh: Triangles, corners: Uint32Array, start: number, size: number): void {
  for (let k = 0; k < size; k++) {
    const corner = corners[start + k];
    const { perpendicular } = face.read(mesh, Math.floor(corner / 3));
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

/** Gives the corners at creased places normals of their own, and points `indices` to them. */
function splitCreases(
  mesh: Triangles,
  { values: means, indices }: Required<Attribute>,
  creased: Uint8Array,
  angle: number,
): Attribute {
  const { starts, corners } = gatherFans(indices, creased);
  const values = shared(Float32Array, means.length + 3 * (1 + corners.length));
  values.set(means);
  const cosine = Math.cos(angle);
  // Flat corners share one zero normal, which stands for the face's own.
  const zero = creased.length;
  let next = zero + 1;
  for (let place = 0; place < creased.length; place++) {
    const start = starts[place], size = starts[place + 1] - start;
    if (size <= LARGEST_FAN) readFan(mesh, corners, start, size);
    for (let k = 0; k < size; k++) {
      const curved = size <= LARGEST_FAN && blendFan(k, size, cosine);
      indices[corners[start + k]] = curved ? next : zero;
      if (curved) writeVector(values, next++, sum);
    }
  }
  return { values: values.subarray(0, 3 * next), indices };
}

function placesOfCorners({ indices }: Triangles, places: WeldedVertices): Uint32Array {
  const result = shared(Uint32Array, indices);
  if (places.count === places.of.length) return result;
  for (let corner = 0; corner < indices.length; corner++) {
    result[corner] = places.of[indices[corner]];
  }
  return result;
}

/** Normals that are smooth except where faces meet at more than `creaseAngle` degrees. */
export function smoothNormals(mesh: Triangles, creaseAngle: number): Attribute {
  const places = weld(mesh.positions);
  const values = meanNormals(mesh, places);
  const angle = creaseAngle * Math.PI / 180;
  const creased = creaseAngle < 180 ? findCreases(mesh, places, values, angle) : undefined;
  if (creased?.includes(1)) {
    return splitCreases(mesh, { values, indices: placesOfCorners(mesh, places) }, creased, angle);
  }
  const welded = places.count < places.of.length;
  return { values, indices: welded ? placesOfCorners(mesh, places) : undefined };
}
