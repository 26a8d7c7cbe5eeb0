import { checkLimit, InputError, type MeshAsset, shared } from "../../../core/mod.ts";
import { formatCount, type Triangulator, type Warn } from "../../../kit/parsing.ts";
import { zeroNonFinite } from "../_mesh/attributes.ts";
import type { Body } from "./body.ts";
import type { Element } from "./header.ts";

export type Vertices = Pick<MeshAsset, "positions" | "normals" | "uvs">;

/** The columns that the first complete set of names has, or none. */
function columnsNamed({ properties }: Element, ...sets: string[]): number[] | undefined {
  const find = (name: string): number =>
    properties.findIndex((property) => property.name === name && !property.lengthType);
  return sets.map((set) => set.split(" ").map(find)).find((columns) => !columns.includes(-1));
}

export function readVertices(body: Body, element: Element, warn: Warn): Vertices {
  const { count, properties, line } = element;
  const toPosition = columnsNamed(element, "x y z");
  const toNormal = columnsNamed(element, "nx ny nz", "normal_x normal_y normal_z") ?? [];
  const toUv = columnsNamed(element, "u v", "s t", "texture_u texture_v", "texture_s texture_t") ??
    [];
  if (!toPosition) throw new InputError("the vertex element needs x, y and z", { line });
  if (columnsNamed(element, "red", "diffuse_red")) warn("vertex colours are not drawn", line);
  checkLimit("vertices", count, { line });
  body.begin(element);

  const positions = shared(Float64Array, 3 * count), row = new Float64Array(properties.length);
  const normals = shared(Float32Array, toNormal.length * count);
  const uvs = shared(Float32Array, toUv.length * count);
  for (let vertex = 0; body.nextRow(); vertex++) {
    for (let column = 0; column < row.length; column++) {
      const property = properties[column];
      if (property.lengthType) body.skip(property);
      else row[column] = body.next(property.type, property.name);
    }
    for (let axis = 0; axis < 3; axis++) {
      const value = positions[3 * vertex + axis] = row[toPosition[axis]];
      if (!Number.isFinite(value)) throw body.error(`${"xyz"[axis]} is ${value}`);
    }
    for (let i = 0; i < toNormal.length; i++) normals[3 * vertex + i] = row[toNormal[i]];
    for (let i = 0; i < toUv.length; i++) uvs[2 * vertex + i] = row[toUv[i]];
  }
  return {
    positions,
    normals: normals.length > 0 ? { values: zeroNonFinite(normals, 3, warn) } : undefined,
    uvs: uvs.length > 0 ? { values: zeroNonFinite(uvs, 2, warn) } : undefined,
  };
}

/** Reads a `face` element, or a `tristrips` one, in which -1 starts a new strip. */
export function readFaces(
  body: Body,
  element: Element,
  vertexCount: number,
  faces: Triangulator,
  warn: Warn,
): void {
  const { name, properties, line } = element, strips = name === "tristrips";
  const list = properties.find((p) => p.lengthType && /^vertex_ind(ex|ices)$/.test(p.name));
  if (!list) throw new InputError(`the ${name} element needs a vertex_indices list`, { line });
  if (properties.some(({ name }) => name === "red" || name === "texcoord")) {
    warn("the colours and textures of faces are not drawn", line);
  }
  const corners: number[] = [];
  while (body.nextRow()) {
    for (let column = 0; column < properties.length; column++) {
      if (properties[column] !== list) {
        body.skip(properties[column]);
        continue;
      }
      const size = body.length(list);
      for (let corner = 0; corner < size; corner++) {
        const index = corners[corner] = body.next(list.type, list.name);
        if ((index >>> 0 === index && index < vertexCount) || (strips && index === -1)) continue;
        throw body.error(`there is no vertex ${index}: the file has ${formatCount(vertexCount)}`);
      }
      if (strips) addStrips(faces, corners, size);
      else if (size >= 3) faces.add(corners, size);
      else warn("faces with fewer than 3 corners are not drawn");
    }
  }
}

function addStrips(faces: Triangulator, corners: readonly number[], size: number): void {
  for (let start = 0, at = 0; at < size; at++) {
    if (corners[at] < 0) start = at + 1;
    if (at - start < 2) continue;
    const odd = (at - start) % 2; // every other triangle is turned over
    faces.add([corners[at - 2 + odd], corners[at - 1 - odd], corners[at]], 3);
  }
}
