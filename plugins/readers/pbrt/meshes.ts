/** pbrt's meshes as triangles in the world, wound so that their front is where pbrt's normal points. */
import { type Attribute, checkLimit, type MeshAsset, shared, Vec3 } from "../../../core/mod.ts";
import { quote, warnOnce } from "../../../kit/parsing.ts";
import {
  determinant,
  invert,
  mapPoint,
  mapTransposed,
  type Matrix,
} from "../../../kit/transform.ts";
import { inFile } from "../_companions.ts";
import { readPly } from "../_ply/read.ts";
import type { Entity } from "./entity.ts";
import { subdivide } from "./subdivision.ts";

/** A bilinear patch that is not a parallelogram is cut into this many strips each way. */
const PATCH_STRIPS = 6;

/** A mesh in its own space. */
export type Mesh = Pick<MeshAsset, "positions" | "indices" | "normals" | "uvs">;

function positionsOf(entity: Entity): Float64Array {
  const positions = entity.find("P", "point3")?.values as Float64Array | undefined;
  if (!positions) throw entity.error(`${entity.title} needs "point3 P"`);
  return positions;
}

/** The vertex numbers of faces with `corners` each. A single face needs none. */
function indicesOf(entity: Entity, corners: number): Uint32Array {
  const count = positionsOf(entity).length / 3;
  const given = entity.numbers("indices") ??
    (count === corners ? Float64Array.from({ length: count }, (_, i) => i) : undefined);
  if (!given || given.length % corners) {
    throw entity.error(`"indices" needs ${corners} numbers for each face`, "indices");
  }
  const wrong = given.find((index) => index >>> 0 !== index || index >= count);
  if (wrong !== undefined) {
    throw entity.error(`there is no vertex ${wrong}: "P" has ${count}`, "indices");
  }
  entity.ignore("faceIndices");
  return shared(Uint32Array, given);
}

function attributeOf(entity: Entity, name: string, width: number): Attribute | undefined {
  const given = entity.numbers(name, positionsOf(entity).length / 3 * width);
  if (!given) return undefined;
  const values = shared(Float32Array, given);
  if (!values.every(Number.isFinite)) {
    throw entity.error(`a number in "${name}" is too large`, name);
  }
  return { values };
}

function faceMesh(entity: Entity, corners: number): Mesh {
  const [normals, uvs] = [attributeOf(entity, "N", 3), attributeOf(entity, "uv", 2)];
  return { positions: positionsOf(entity), indices: indicesOf(entity, corners), normals, uvs };
}

/** Collects grids of quadrilaterals. */
export class GridMesh {
  readonly #positions: number[] = [];
  readonly #normals: number[] = [];
  readonly #uvs: number[] = [];
  readonly #indices: number[] = [];

  /** `at` gives a position, texture coordinates and any normal, for u and v from 0 to 1. */
  add(across: number, along: number, at: (u: number, v: number) => (number[] | undefined)[]): this {
    for (let row = 0; row <= along; row++) {
      for (let column = 0; column <= across; column++) {
        const [position, uv, normal = []] = at(column / across, row / along);
        const last = this.#positions.push(...position!) / 3 - 1, below = last - across - 1;
        this.#uvs.push(...uv!);
        this.#normals.push(...normal);
        if (row > 0 && column > 0) {
          this.#indices.push(below - 1, below, last, below - 1, last, last - 1);
        }
      }
    }
    return this;
  }

  finish(): Mesh {
    return {
      positions: Float64Array.from(this.#positions),
      indices: shared(Uint32Array, this.#indices),
      normals: this.#normals.length ? { values: shared(Float32Array, this.#normals) } : undefined,
      uvs: { values: shared(Float32Array, this.#uvs) },
    };
  }
}

function bilinearMesh(entity: Entity): Mesh {
  const { positions, indices, normals, uvs } = faceMesh(entity, 4), grid = new GridMesh();
  checkLimit("primitives", indices.length / 2 * PATCH_STRIPS ** 2, entity.place);
  for (let first = 0; first < indices.length; first += 4) {
    const blend = (values: ArrayLike<number>, width: number, weights: number[]): number[] =>
      Array.from(
        { length: width },
        (_, i) =>
          weights.reduce(
            (sum, weight, corner) => sum + weight * values[width * indices[first + corner] + i],
            0,
          ),
      );
    const twist = Math.hypot(...blend(positions, 3, [1, -1, -1, 1])),
      diagonal = Math.hypot(...blend(positions, 3, [1, 0, 0, -1]));
    const strips = twist > 1e-5 * diagonal ? PATCH_STRIPS : 1;
    if (strips > 1) {
      entity.warn(
        `a bilinear patch that is no parallelogram is drawn as ${2 * strips ** 2} triangles`,
      );
    }
    grid.add(strips, strips, (u, v) => {
      const weights = [(1 - u) * (1 - v), u * (1 - v), (1 - u) * v, u * v];
      return [
        blend(positions, 3, weights),
        uvs ? blend(uvs.values, 2, weights) : [u, v],
        normals && blend(normals.values, 3, weights),
      ];
    });
  }
  return grid.finish();
}

async function plyMesh(entity: Entity): Promise<Mesh> {
  const path = entity.string("filename");
  if (!path) throw entity.error('a plymesh needs a "string filename"');
  const file = await entity.sources.require(path, entity.place);
  try {
    const { geometry } = readPly(file, warnOnce(file));
    if (geometry.kind === "mesh") return geometry;
  } catch (error) {
    throw inFile(file, error);
  }
  throw entity.error(`${quote(path)} has no faces`);
}

export const MESHES: Readonly<Record<string, (entity: Entity) => Mesh | Promise<Mesh>>> = {
  trianglemesh: (entity) => faceMesh(entity, 3),
  plymesh: plyMesh,
  bilinearmesh: bilinearMesh,
  loopsubdiv: (entity) => {
    entity.ignore("scheme");
    const cage = { positions: positionsOf(entity), indices: indicesOf(entity, 3) };
    return subdivide(cage, entity.integer("levels", 3, 0, 12), entity.place);
  },
};

function load(values: ArrayLike<number>, index: number, out: Vec3): Vec3 {
  return out.set(values[3 * index], values[3 * index + 1], values[3 * index + 2]);
}

function mapAll<T extends Float32Array | Float64Array>(values: T, map: (vector: Vec3) => Vec3): T {
  const vector = new Vec3();
  for (let at = 0; at < values.length; at += 3) {
    const { x, y, z } = map(load(values, at / 3, vector));
    values[at] = x, values[at + 1] = y, values[at + 2] = z;
  }
  return values;
}

const [corner, side, otherSide] = [new Vec3(), new Vec3(), new Vec3()];

/** The normal by the right-hand rule of the triangle at an offset in `indices`, as long as twice its area. */
function areaVector({ positions, indices }: Mesh, at: number, out: Vec3): Vec3 {
  load(positions, indices[at], corner);
  return out.cross(
    load(positions, indices[at + 1], side).subtract(corner),
    load(positions, indices[at + 2], otherSide).subtract(corner),
  );
}

export function meanTriangleArea(mesh: Mesh): number {
  let sum = 0;
  for (let at = 0, normal = new Vec3(); at < mesh.indices.length; at += 3) {
    sum += areaVector(mesh, at, normal).length();
  }
  return 1.5 * sum / mesh.indices.length;
}

/** Gives each triangle pbrt's default texture coordinates: (0, 0), (1, 0) and (1, 1). */
export function withDefaultUvs(mesh: Mesh): Mesh {
  const indices = shared(Uint32Array, mesh.indices.map((_, at) => at % 3));
  return { ...mesh, uvs: { values: shared(Float32Array, [0, 0, 1, 0, 1, 1]), indices } };
}

/**
 * Moves a mesh into the world, and takes over its arrays. In pbrt a triangle faces the side of its
 * vertex normals if it has them, and otherwise the side of its winding before any mirroring.
 */
export function placeMesh(mesh: Mesh, toWorld: Matrix, reversed: boolean): MeshAsset {
  const { indices, normals, uvs } = mesh, inverse = invert(toWorld), sign = reversed ? -1 : 1;
  const positions = mapAll(
    shared(Float64Array, mesh.positions),
    (point) => mapPoint(toWorld, point, point),
  );
  if (normals) {
    mapAll(normals.values, (normal) => {
      const length = mapTransposed(inverse, normal, normal).length();
      return length > 0 && length < Infinity ? normal.scale(sign / length) : normal.set(0, 0, 0);
    });
  }
  const placed: MeshAsset = { kind: "mesh", positions, indices, normals, uvs };
  const byWinding = sign * determinant(toWorld), face = new Vec3(), normal = new Vec3();
  const lists = uvs?.indices ? [indices, uvs.indices] : [indices];
  for (let at = 0; at < indices.length; at += 3) {
    let agreement = 0;
    if (normals) {
      areaVector(placed, at, face);
      for (let i = at; i < at + 3; i++) {
        agreement += face.dot(load(normals.values, indices[i], normal));
      }
    }
    if ((agreement || byWinding) >= 0) continue;
    for (const list of lists) [list[at + 1], list[at + 2]] = [list[at + 2], list[at + 1]];
  }
  return placed;
}
