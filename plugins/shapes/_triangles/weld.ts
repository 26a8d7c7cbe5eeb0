/** Vertex welding: which vertices of a mesh are the same point, exactly or but for rounding. */
import { Bounds, shared, type Triangles, Vec3 } from "../../../core/mod.ts";
import { readVector } from "./packed.ts";

/** A mesh with its distinct points, which are numbered as they first appear. */
export interface WeldedMesh extends Triangles {
  /** The point of each vertex. */
  readonly pointOf: Uint32Array;
  readonly points: number;
  /** For each point, 0 unless an edge there has an odd number of faces: it is on a boundary. */
  readonly unpaired: Int32Array;
}

/** The cells in which near vertices are looked for are this many tolerances wide. */
const CELL = 64;

/** The finaliser of MurmurHash3: a one-to-one scramble of 32 bits. */
export function scramble(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/** Hashes the six words of a position. Sign bits of zeros are dropped, so that −0 meets 0. */
function hashPosition(words: Int32Array, vertex: number): number {
  let hash = 0;
  for (let at = 6 * vertex; at < 6 * vertex + 6; at++) {
    hash = Math.imul(hash ^ (hash >>> 15) ^ (words[at] << 1 && words[at]), 0x9e3779b1);
  }
  return scramble(hash);
}

function samePosition(positions: Float64Array, a: number, b: number): boolean {
  return positions[3 * a] === positions[3 * b] && positions[3 * a + 1] === positions[3 * b + 1] &&
    positions[3 * a + 2] === positions[3 * b + 2];
}

/** An empty open-addressed hash table with room for some vertex numbers. */
function tableFor(count: number): Int32Array {
  return new Int32Array(2 ** Math.ceil(Math.log2(1.5 * count + 1))).fill(-1);
}

/** The corner that follows one in its triangle. */
export function nextCorner(corner: number): number {
  return corner % 3 === 2 ? corner - 2 : corner + 1;
}

/**
 * Each point keeps the exclusive-or of its neighbours' hashes, in which paired edges cancel, so no
 * table of edges is needed.
 */
function findUnpaired(indices: Uint32Array, pointOf: Uint32Array, points: number): Int32Array {
  const unpaired = new Int32Array(points);
  for (let corner = 0; corner < indices.length; corner += 3) {
    const a = pointOf[indices[corner]], b = pointOf[indices[corner + 1]];
    const c = pointOf[indices[corner + 2]];
    const hashA = scramble(a + 1), hashB = scramble(b + 1), hashC = scramble(c + 1);
    unpaired[a] ^= hashB ^ hashC;
    unpaired[b] ^= hashC ^ hashA;
    unpaired[c] ^= hashA ^ hashB;
  }
  return unpaired;
}

function weldExactly({ positions, indices }: Triangles): WeldedMesh {
  const vertices = positions.length / 3, table = tableFor(vertices), mask = table.length - 1;
  const words = new Int32Array(positions.buffer, positions.byteOffset, 2 * positions.length);
  const pointOf = new Uint32Array(vertices);
  let points = 0;
  for (let vertex = 0; vertex < vertices; vertex++) {
    let slot = hashPosition(words, vertex) & mask;
    while (table[slot] >= 0 && !samePosition(positions, table[slot], vertex)) {
      slot = (slot + 1) & mask;
    }
    if (table[slot] < 0) {
      table[slot] = vertex;
      pointOf[vertex] = points++;
    } else pointOf[vertex] = pointOf[table[slot]];
  }
  return { positions, indices, pointOf, points, unpaired: findUnpaired(indices, pointOf, points) };
}

/**
 * How far rounding may have parted two copies of a boundary vertex, in a file of six digits or of
 * float32. It stays far below the length of the edges there.
 */
function seamTolerance({ positions, indices, pointOf, unpaired }: WeldedMesh): number {
  const box = new Bounds(), from = new Vec3(), to = new Vec3();
  let length = 0, edges = 0, isSingle = true;
  for (let corner = 0; corner < indices.length; corner++) {
    if (unpaired[pointOf[indices[corner]]] === 0) continue;
    const { x, y, z } = readVector(positions, indices[corner], from);
    readVector(positions, indices[nextCorner(corner)], to);
    box.include(x, y, z).include(to.x, to.y, to.z);
    isSingle &&= Math.fround(x) === x && Math.fround(y) === y && Math.fround(z) === z;
    length += to.subtract(from).length(), edges++;
  }
  const magnitude = (box.min.norm1() + box.max.norm1()) * (isSingle ? 2 ** -22 : 2 ** -44);
  return Math.min(box.radius() * 2 ** -19 + magnitude, length / edges / 1024);
}

function hashCell(i: number, j: number, k: number): number {
  return scramble(scramble(scramble(i | 0) + j | 0) + k | 0);
}

/** Moves each boundary vertex onto the first that is near it. Undefined if none moves. */
function closeSeams(mesh: WeldedMesh): Float64Array | undefined {
  const { positions, pointOf, unpaired } = mesh, count = unpaired.reduce((n, odd) => n + +!!odd, 0);
  const tolerance = count > 0 ? seamTolerance(mesh) : 0;
  if (!(tolerance > 0)) return undefined;
  const table = tableFor(count), mask = table.length - 1, here = new Vec3(), there = new Vec3();
  // The offset keeps the cells' faces off round numbers.
  const cellOf = (x: number, side: number): number =>
    Math.floor((x / tolerance + side) / CELL + 0.318) | 0;

  function findNear(): number {
    const { x, y, z } = here;
    for (let i = cellOf(x, -1); i <= cellOf(x, 1); i++) {
      for (let j = cellOf(y, -1); j <= cellOf(y, 1); j++) {
        for (let k = cellOf(z, -1); k <= cellOf(z, 1); k++) {
          for (let slot = hashCell(i, j, k) & mask; table[slot] >= 0; slot = (slot + 1) & mask) {
            readVector(positions, table[slot], there);
            if (there.subtract(here).length() <= tolerance) return table[slot];
          }
        }
      }
    }
    return -1;
  }

  let moved: Float64Array | undefined;
  const keeper = new Int32Array(mesh.points).fill(-1);
  for (let vertex = 0; vertex < pointOf.length; vertex++) {
    const point = pointOf[vertex];
    if (unpaired[point] === 0) continue;
    const { x, y, z } = readVector(positions, vertex, here);
    if (keeper[point] < 0 && (keeper[point] = findNear()) < 0) {
      let slot = hashCell(cellOf(x, 0), cellOf(y, 0), cellOf(z, 0)) & mask;
      while (table[slot] >= 0) slot = (slot + 1) & mask;
      table[slot] = keeper[point] = vertex;
    }
    if (pointOf[keeper[point]] === point) continue;
    moved ??= shared(Float64Array, positions);
    moved.copyWithin(3 * vertex, 3 * keeper[point], 3 * keeper[point] + 3);
  }
  return moved;
}

/**
 * Welds a mesh. Where boundary vertices differ only by rounding, as at the seam and the poles of a
 * sphere, the result has new `positions` in which they are equal, so that no ray slips through.
 */
export function weld(mesh: Triangles): WeldedMesh {
  const exact = weldExactly(mesh), positions = closeSeams(exact);
  return positions ? weldExactly({ positions, indices: mesh.indices }) : exact;
}

/** A vertex on the rim of a hole, or -1 if the mesh is closed. */
export function findBoundaryVertex({ pointOf, unpaired }: WeldedMesh): number {
  return pointOf.findIndex((point) => unpaired[point] !== 0);
}
