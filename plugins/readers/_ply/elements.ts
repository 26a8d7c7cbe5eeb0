import { checkLimit, InputError, type MeshAsset, shared } from "../../../core/mod.ts";
import { formatCount, Triangulator, TupleList, type Warn } from "../../../kit/parsing.ts";
import { zeroNonFinite } from "../_mesh/attributes.ts";
import { linearizeColors } from "../_mesh/colors.ts";
import type { Body } from "./body.ts";
import type { Element, Property } from "./header.ts";

export type Vertices = Pick<MeshAsset, "positions" | "normals" | "uvs" | "colors">;

/** The columns that the first complete set of names has, or none. */
function columnsNamed({ properties }: Element, ...sets: string[]): number[] {
  const find = (name: string): number =>
    properties.findIndex((property) => property.name === name && !property.lengthType);
  return sets.map((set) => set.split(" ").map(find)).find((columns) => !columns.includes(-1)) ?? [];
}

/** The colours of an element's rows, if it has any. */
class ColorColumns {
  readonly #columns: number[];
  readonly #values: Float32Array;
  readonly #white: number | undefined;

  constructor(element: Element) {
    this.#columns = columnsNamed(
      element,
      "red green blue alpha",
      "red green blue",
      "diffuse_red diffuse_green diffuse_blue",
      "r g b a",
      "r g b",
    );
    this.#values = shared(Float32Array, this.#columns.length && 4 * element.count);
    const type = element.properties[this.#columns[0]]?.type;
    this.#white = type === "uint16" ? 65535 : type?.startsWith("float") ? undefined : 255;
  }

  copy(row: Float64Array, index: number): void {
    const columns = this.#columns;
    for (let i = 0; i < columns.length; i++) this.#values[4 * index + i] = row[columns[i]];
  }

  /** Linear RGBA. An alpha that is 0 throughout was never set. */
  finish(): Float32Array | undefined {
    if (this.#columns.length === 0) return undefined;
    const rgba = linearizeColors(this.#values, this.#white);
    if (rgba.every((value, i) => i % 4 < 3 || value === 0)) {
      for (let i = 3; i < rgba.length; i += 4) {
        rgba[i] = 1;
      }
    }
    return rgba;
  }
}

/** A position may be NaN, as in a depth camera's grid. */
export function readVertices(body: Body, element: Element, warn: Warn): Vertices {
  const { count, properties, line } = element;
  const toPosition = columnsNamed(element, "x y z");
  const toNormal = columnsNamed(element, "nx ny nz", "normal_x normal_y normal_z");
  const toUv = columnsNamed(element, "u v", "s t", "texture_u texture_v", "texture_s texture_t");
  if (!toPosition.length) throw new InputError("the vertex element needs x, y and z", { line });
  checkLimit("vertices", count, { line });
  body.begin(element);

  const positions = shared(Float64Array, 3 * count), row = new Float64Array(properties.length);
  const normals = shared(Float32Array, toNormal.length * count);
  const uvs = shared(Float32Array, toUv.length * count), colorColumns = new ColorColumns(element);
  for (let vertex = 0; body.nextRow(); vertex++) {
    for (let column = 0; column < row.length; column++) {
      const property = properties[column];
      if (property.lengthType) body.skip(property);
      else row[column] = body.next(property.type, property.name);
    }
    for (let axis = 0; axis < 3; axis++) {
      const value = positions[3 * vertex + axis] = row[toPosition[axis]];
      if (Math.abs(value) === Infinity) throw body.error(`${"xyz"[axis]} is ${value}`);
    }
    for (let i = 0; i < toNormal.length; i++) normals[3 * vertex + i] = row[toNormal[i]];
    for (let i = 0; i < toUv.length; i++) uvs[2 * vertex + i] = row[toUv[i]];
    colorColumns.copy(row, vertex);
  }
  const colors = colorColumns.finish();
  return {
    positions,
    normals: normals.length > 0 ? { values: zeroNonFinite(normals, 3, warn) } : undefined,
    uvs: uvs.length > 0 ? { values: zeroNonFinite(uvs, 2, warn) } : undefined,
    colors: colors && { values: colors },
  };
}

/** The triangulator's layers beside the vertex numbers. */
const UV_LAYER = 1, ROW_LAYER = 2;

/** What the faces of a file give. */
export interface Faces extends Pick<MeshAsset, "indices" | "uvs" | "colors"> {
  /** For each triangle, the number of its texture file, if the faces have one. */
  readonly textureNumbers: Int32Array | undefined;
}

/** Reads the `face` elements, and the `tristrips` ones, in which -1 starts a new strip. */
export class FaceReader {
  readonly #body: Body;
  readonly #vertexCount: number = 0;
  readonly #warn: Warn;
  readonly #corners: number[] = [];
  readonly #uvCorners: number[] = [];
  readonly #uvs = new TupleList(Float32Array, 2, "vertices");
  #triangles: Triangulator | undefined;
  #colors: Float32Array | undefined;
  #textureNumbers: Int32Array | undefined;

  constructor(body: Body, vertexCount: number, warn: Warn) {
    this.#body = body;
    this.#vertexCount = vertexCount;
    this.#warn = warn;
    this.#uvs.add(); // Entry 0 is for the corners that have none.
  }

  read(element: Element): void {
    const { name, count, properties, line } = element,
      body = this.#body,
      strips = name === "tristrips";
    const list = properties.find((p) => p.lengthType && /^vertex_ind(ex|ices)$/.test(p.name));
    if (!list) throw new InputError(`the ${name} element needs a vertex_indices list`, { line });
    checkLimit("primitives", count, { line });
    body.begin(element);
    // Only a file's first list of faces may have more than vertex numbers.
    const extras = strips || this.#triangles ? { ...element, properties: [] } : element;
    const uvList = extras.properties.find((p) => p.lengthType && p.name === "texcoord");
    const colors = new ColorColumns(extras), [toTexture] = columnsNamed(extras, "texnumber");
    const numbers = toTexture === undefined ? undefined : new Int32Array(count);
    const hasExtras = extras.properties.some(({ name }) =>
      /^(texcoord|texnumber|r|(diffuse_)?red)$/.test(name)
    );
    const triangles = this.#triangles ??= new Triangulator(count, hasExtras ? 3 : 1);
    const row = new Float64Array(properties.length), rowCorners: number[] = [];
    for (let face = 0; body.nextRow(); face++) {
      let size = 0, uvCount = 0;
      for (let column = 0; column < properties.length; column++) {
        const property = properties[column];
        if (property === list) size = this.#readCorners(list, strips);
        else if (property === uvList) uvCount = this.#readUvs(uvList);
        else if (property.lengthType) body.skip(property);
        else row[column] = body.next(property.type, property.name);
      }
      if (strips) addStrips(triangles, this.#corners, size);
      else if (size >= 3) triangles.add(this.#corners, size);
      else this.#warn("faces with fewer than 3 corners are not drawn");
      if (!hasExtras || size < 3) continue;
      if (uvCount === size) triangles.annotate(UV_LAYER, this.#uvCorners, size);
      for (let corner = 0; corner < size; corner++) rowCorners[corner] = face;
      triangles.annotate(ROW_LAYER, rowCorners, size);
      colors.copy(row, face);
      if (numbers) numbers[face] = row[toTexture];
    }
    this.#colors ??= colors.finish();
    this.#textureNumbers ??= numbers;
  }

  /** Undefined if there are no triangles. */
  finish(positions: Float64Array): Faces | undefined {
    if (!this.#triangles?.count) return undefined;
    const [indices, uvs, rows] = this.#triangles.finish(positions, this.#warn);
    const numbers = rows?.length ? this.#textureNumbers : undefined;
    return {
      indices,
      uvs: uvs?.length
        ? { values: zeroNonFinite(this.#uvs.finish(), 2, this.#warn), indices: uvs }
        : undefined,
      colors: rows?.length && this.#colors ? { values: this.#colors, indices: rows } : undefined,
      textureNumbers: numbers &&
        new Int32Array(rows.length / 3).map((_, i) => numbers[rows[3 * i]]),
    };
  }

  #readCorners(list: Property, strips: boolean): number {
    const body = this.#body, size = body.length(list), count = this.#vertexCount;
    for (let corner = 0; corner < size; corner++) {
      const index = this.#corners[corner] = body.next(list.type, list.name);
      if ((index >>> 0 === index && index < count) || (strips && index === -1)) continue;
      throw body.error(`there is no vertex ${index}: the file has ${formatCount(count)}`);
    }
    return size;
  }

  /** Reads u and v for each corner, and returns the number of corners. */
  #readUvs(list: Property): number {
    const length = this.#body.length(list), uvs = this.#uvs;
    for (let i = 0, at = 0; i < length; i++) {
      if (i % 2 === 0) this.#uvCorners[i / 2] = (at = uvs.add()) / 2;
      uvs.values[at + i % 2] = this.#body.next(list.type, list.name);
    }
    return length / 2;
  }
}

function addStrips(triangles: Triangulator, corners: readonly number[], size: number): void {
  for (let start = 0, at = 0; at < size; at++) {
    if (corners[at] < 0) start = at + 1;
    if (at - start < 2) continue;
    const odd = (at - start) % 2; // every other triangle is turned over
    triangles.add([corners[at - 2 + odd], corners[at - 1 - odd], corners[at]], 3);
  }
}
