/** How triangles join up. Vertices count as one if they lie at the same place. */
import type { Triangles } from "../../../core/mod.ts";

/** The distinct places of a mesh's vertices. */
export interface WeldedVertices {
  /** For each vertex, the number of its place. WeldedVertices are numbered as they first appear. */
  readonly of: Uint32Array;
  readonly count: number;
}

/** The finaliser of MurmurHash3: a one-to-one scramble of 32 bits. */
function scramble(bits: number): number {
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

/** Finds the vertices that coincide, with an open-addressed hash table. */
export function weld(positions: Float64Array): WeldedVertices {
  const vertices = positions.length / 3;
  const words = new Int32Array(positions.buffer, positions.byteOffset, 2 * positions.length);
  const table = new Int32Array(2 ** Math.ceil(Math.log2(1.5 * vertices + 1))).fill(-1);
  const mask = table.length - 1;
  const of = new Uint32Array(vertices);
  let count = 0;
  for (let vertex = 0; vertex < vertices; vertex++) {
    let slot = hashPosition(words, vertex) & mask;
    while (table[slot] >= 0 && !samePosition(positions, table[slot], vertex)) {
      slot = (slot + 1) & mask;
    }
    if (table[slot] < 0) {
      table[slot] = vertex;
      of[vertex] = count++;
    } else of[vertex] = of[table[slot]];
  }
  return { of, count };
}

/**
 * A vertex on the rim of a hole, or -1 if the mesh is closed: if an even number of faces meet at
 * every edge. Each vertex keeps the exclusive-or of its neighbours' hashes, in which paired edges
 * cancel, so no table of edges is needed.
 */
export function findBoundaryVertex({ positions, indices }: Triangles): number {
  const places = weld(positions);
  const unpaired = new Int32Array(places.count);
  for (let corner = 0; corner < indices.length; corner++) {
    const from = places.of[indices[corner]];
    const to = places.of[indices[corner % 3 === 2 ? corner - 2 : corner + 1]];
    unpaired[from] ^= scramble(to + 1);
    unpaired[to] ^= scramble(from + 1);
  }
  return places.of.findIndex((place) => unpaired[place] !== 0);
}
