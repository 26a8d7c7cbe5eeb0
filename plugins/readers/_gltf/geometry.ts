/** A glTF primitive's vertices and triangles, unpacked and checked. */
import { type Attribute, checkLimit, InputError } from "../../../core/mod.ts";
import { formatCount } from "../../../kit/parsing.ts";
import type { Document } from "./document.ts";
import { type AccessorType, type PrimitiveEntry, WIDTHS } from "./schema.ts";

const TRIANGLES = 4, STRIP = 5, FAN = 6;

/** A primitive, and its path in the JSON. */
export interface Primitive extends PrimitiveEntry {
  readonly place: string;
}

/** Vertices in the space of their mesh. Each array but `indices` has an entry for every vertex. */
export interface Geometry {
  readonly place: string;
  readonly positions: Float32Array;
  /** Three for each triangle. Points and lines have none. */
  readonly indices: Uint32Array;
  readonly normals?: Float32Array;
  readonly tangents?: Attribute;
  /** Red, green and blue, or these and alpha. */
  readonly colors?: Float32Array;
  /** The sets that the material reads, with v running down as in the file. */
  readonly uvs: readonly (Float32Array | undefined)[];
}

export function countVertices({ accessors }: Document, { attributes, place }: Primitive): number {
  return accessors.entry(attributes.POSITION, `${place}.attributes.POSITION`, "VEC3").count;
}

export function countTriangles(document: Document, primitive: Primitive): number {
  const { indices, mode, place } = primitive;
  const corners = indices === undefined
    ? countVertices(document, primitive)
    : document.accessors.entry(indices, `${place}.indices`, "SCALAR").count;
  if (mode < TRIANGLES) return 0;
  return mode === TRIANGLES ? Math.floor(corners / 3) : Math.max(corners - 2, 0);
}

/** An attribute of a primitive or, by its number, of one of its morph targets, if it has it. */
export function attributeOf(
  document: Document,
  primitive: Primitive,
  name: string,
  types: AccessorType[],
  target?: number,
): Float32Array | undefined {
  const index = (target === undefined ? primitive.attributes : primitive.targets[target])[name];
  if (index === undefined) return undefined;
  const place = `${primitive.place}.${
    target === undefined ? "attributes" : `targets[${target}]`
  }.${name}`;
  const { count, type } = document.accessors.entry(index, place, ...types);
  const vertices = countVertices(document, primitive);
  if (count < vertices) {
    throw new InputError(
      `${place} has ${formatCount(count)} values for ${formatCount(vertices)} vertices`,
    );
  }
  return document.accessors.floats(index, place, type).subarray(0, vertices * WIDTHS[type]);
}

/** `uvSets` has the numbers of the TEXCOORD attributes that are wanted. */
export function unpackGeometry(
  document: Document,
  primitive: Primitive,
  uvSets: readonly number[],
): Geometry {
  const read = (name: string, ...types: AccessorType[]): Float32Array | undefined =>
    attributeOf(document, primitive, name, types);
  checkLimit("vertices", countVertices(document, primitive));
  // The specification has a mesh with no normals shaded flat, whatever its tangents.
  const normals = read("NORMAL", "VEC3"), tangents = normals && read("TANGENT", "VEC4");
  return {
    place: primitive.place,
    positions: read("POSITION", "VEC3")!,
    indices: triangulate(document, primitive),
    normals,
    tangents: tangents && { values: tangents },
    colors: read("COLOR_0", "VEC3", "VEC4"),
    uvs: uvSets.map((set) => read(`TEXCOORD_${set}`, "VEC2")),
  };
}

function triangulate(document: Document, primitive: Primitive): Uint32Array {
  const { mode, place } = primitive, vertices = countVertices(document, primitive);
  const triangles = countTriangles(document, primitive);
  checkLimit("primitives", triangles);
  const listed = primitive.indices === undefined
    ? undefined
    : document.accessors.indices(primitive.indices, `${place}.indices`);
  const vertexAt = (corner: number): number => {
    const index = listed ? listed[corner] : corner;
    if (index < vertices) return index;
    throw new InputError(`${place}: there is no vertex ${index}: it has ${formatCount(vertices)}`);
  };
  const indices = new Uint32Array(3 * triangles);
  for (let triangle = 0; triangle < triangles; triangle++) {
    const first = mode === TRIANGLES ? 3 * triangle : triangle;
    const turned = mode === STRIP && triangle % 2 === 1;
    indices[3 * triangle] = vertexAt(mode === FAN ? 0 : first);
    indices[3 * triangle + 1] = vertexAt(first + (turned ? 2 : 1));
    indices[3 * triangle + 2] = vertexAt(first + (turned ? 1 : 2));
  }
  return indices;
}
