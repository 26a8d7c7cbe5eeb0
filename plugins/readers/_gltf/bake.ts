/** Merges placed primitives into one mesh in the scene's space. */
import {
  type Attribute,
  checkLimit,
  type Choice,
  InputError,
  type MeshAsset,
  shared,
  Vec3,
} from "../../../core/mod.ts";
import type { Warn } from "../../../kit/parsing.ts";
import { determinant, invert, mapPoint, mapTransposed, mapVector } from "../../../kit/transform.ts";
import { zeroNonFinite } from "../_mesh/attributes.ts";
import type { Geometry } from "./geometry.ts";
import type { Part } from "./parts.ts";

export type Piece = Pick<Part, "geometry" | "matrix" | "material">;

const v = new Vec3();

const verticesOf = ({ geometry }: Piece): number => geometry.positions.length / 3;
const cornersOf = ({ geometry }: Piece): number => geometry.indices.length;
const tangentsOf = (piece: Piece): number =>
  (piece.geometry.tangents?.values.length ?? 4 * verticesOf(piece)) / 4;
const isMirrored = ({ matrix }: Piece): boolean => determinant(matrix) < 0;

function total(pieces: readonly Piece[], count: (piece: Piece) => number): number {
  return pieces.reduce((sum, piece) => sum + count(piece), 0);
}

/** Has each piece fill its own stretch of `out`, in turn. */
function join<T extends Float64Array | Float32Array | Uint32Array | Int32Array>(
  pieces: readonly Piece[],
  out: T,
  lengthOf: (piece: Piece) => number,
  fill: (piece: Piece, out: T) => void,
): T {
  let at = 0;
  for (const piece of pieces) fill(piece, out.subarray(at, at += lengthOf(piece)) as T);
  return out;
}

export function bakePositions(pieces: readonly Piece[]): Float64Array {
  const vertices = total(pieces, verticesOf);
  checkLimit("vertices", vertices);
  return join(
    pieces,
    shared(Float64Array, 3 * vertices),
    (piece) => 3 * verticesOf(piece),
    placePositions,
  );
}

export function bake(pieces: readonly Piece[], warn: Warn): MeshAsset {
  checkLimit("primitives", total(pieces, cornersOf) / 3);
  const positions = bakePositions(pieces);
  /** Absent if no piece has it. A piece that lacks it gets zeros, unless `fill` says otherwise. */
  const attribute = (
    has: (geometry: Geometry) => unknown,
    width: number,
    fill: (piece: Piece, out: Float32Array) => void,
    count = verticesOf,
  ): Attribute | undefined => {
    if (!pieces.some(({ geometry }) => has(geometry))) return undefined;
    const values = shared(Float32Array, width * total(pieces, count));
    return { values: join(pieces, values, (piece) => width * count(piece), fill) };
  };
  const normals = attribute((geometry) => geometry.normals, 3, placeNormals);
  const [uvs, uvs2] = [0, 1].map((slot) =>
    attribute(({ uvs }) => uvs[slot], 2, ({ geometry }, out) => flipV(geometry.uvs[slot], out))
  );
  if (normals) zeroNonFinite(normals.values, 3, warn);
  for (const set of [uvs, uvs2]) if (set) zeroNonFinite(set.values, 2, warn);
  const tangents = attribute((geometry) => geometry.tangents, 4, placeTangents, tangentsOf);
  const tangentIndices = pieces.some(({ geometry }) => geometry.tangents?.indices)
    ? bakeIndices(pieces, ({ tangents, indices }) => tangents?.indices ?? indices, tangentsOf)
    : undefined;
  return {
    kind: "mesh",
    positions,
    indices: bakeIndices(pieces, ({ indices }) => indices, verticesOf),
    normals,
    flat: true,
    uvs,
    uvs2,
    colors: attribute((geometry) => geometry.colors, 4, copyColors),
    tangents: tangents && { ...tangents, indices: tangentIndices },
    ...bakeMaterials(pieces),
  };
}

function placePositions(
  { geometry: { positions: p, place }, matrix }: Piece,
  out: Float64Array,
): void {
  for (let at = 0; at < out.length; at += 3) {
    mapPoint(matrix, v.set(p[at], p[at + 1], p[at + 2]), v);
    out[at] = v.x, out[at + 1] = v.y, out[at + 2] = v.z;
    if (Number.isFinite(v.x + v.y + v.z)) continue;
    const given = p.subarray(at, at + 3).join(", ");
    throw new InputError(`${place}: vertex ${at / 3} (${given}) has no finite place`);
  }
}

/** A matrix that flattens a mesh leaves its normals zero, which stands for the faces' own. */
function placeNormals({ geometry: { normals: n }, matrix }: Piece, out: Float32Array): void {
  const inverse = invert(matrix);
  if (!n || !inverse.every(Number.isFinite)) return;
  for (let at = 0; at < out.length; at += 3) {
    mapTransposed(inverse, v.set(n[at], n[at + 1], n[at + 2]), v).scale(1 / (v.length() || 1));
    out[at] = v.x, out[at + 1] = v.y, out[at + 2] = v.z;
  }
}

/** A mirror changes the handedness of the tangent frame. A tangent that is not finite stays zero. */
function placeTangents(piece: Piece, out: Float32Array): void {
  const t = piece.geometry.tangents?.values, hand = isMirrored(piece) ? -1 : 1;
  for (let at = 0; t && at < out.length; at += 4) {
    const length = mapVector(piece.matrix, v.set(t[at], t[at + 1], t[at + 2]), v).length();
    if (!(length > 0 && length < Infinity)) continue;
    out[at] = v.x / length, out[at + 1] = v.y / length, out[at + 2] = v.z / length;
    out[at + 3] = t[at + 3] < 0 ? -hand : hand;
  }
}

/** glTF's v runs down from the top of an image, and a mesh's runs up. */
function flipV(uvs: Float32Array | undefined, out: Float32Array): void {
  for (let at = 0; uvs && at < out.length; at += 2) {
    out[at] = uvs[at], out[at + 1] = 1 - uvs[at + 1];
  }
}

function copyColors({ geometry: { colors } }: Piece, out: Float32Array): void {
  out.fill(1);
  if (!colors) return;
  const vertices = out.length / 4, width = colors.length / vertices;
  for (let vertex = 0; vertex < vertices; vertex++) {
    for (let i = 0; i < width; i++) {
      out[4 * vertex + i] = Math.min(Math.max(colors[width * vertex + i], 0), 1) || 0;
    }
  }
}

/** A mirror turns anticlockwise into clockwise, so there two corners change places. */
function bakeIndices(
  pieces: readonly Piece[],
  own: (geometry: Geometry) => Uint32Array,
  countValues: (piece: Piece) => number,
): Uint32Array {
  let base = 0;
  return join(pieces, shared(Uint32Array, total(pieces, cornersOf)), cornersOf, (piece, out) => {
    const indices = own(piece.geometry), second = isMirrored(piece) ? 2 : 1;
    for (let at = 0; at < out.length; at += 3) {
      out[at] = base + indices[at];
      out[at + 1] = base + indices[at + second];
      out[at + 2] = base + indices[at + 3 - second];
    }
    base += countValues(piece);
  });
}

function bakeMaterials(pieces: readonly Piece[]): Pick<MeshAsset, "materials" | "materialIndices"> {
  const materials = [...new Set(pieces.flatMap(({ material }) => material ?? []))];
  if (materials.length === 0) return {};
  const numbers = new Map<Choice | undefined, number>(materials.map((choice, i) => [choice, i]));
  const trianglesOf = (piece: Piece): number => cornersOf(piece) / 3;
  const materialIndices = join(
    pieces,
    shared(Int32Array, total(pieces, trianglesOf)),
    trianglesOf,
    ({ material }, out) => out.fill(numbers.get(material) ?? -1),
  );
  return { materials, materialIndices };
}
