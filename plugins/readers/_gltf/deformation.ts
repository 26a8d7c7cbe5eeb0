/** Morph targets and linear blend skinning. */
import { InputError, Vec3 } from "../../../core/mod.ts";
import {
  compose,
  IDENTITY,
  invert,
  mapPoint,
  mapTransposed,
  mapVector,
  type Matrix,
} from "../../../kit/transform.ts";
import type { Document } from "./document.ts";
import { attributeOf, type Geometry, type Primitive } from "./geometry.ts";
import { fromColumns } from "./scene_graph.ts";
import { follow } from "./validation.ts";

/** Adds to a primitive's geometry the displacements of each morph target, times its weight. */
export function morph(
  document: Document,
  primitive: Primitive,
  geometry: Geometry,
  weights: ArrayLike<number>,
): Geometry {
  const vertices = geometry.positions.length / 3;
  const morphed = (name: string, base: Float32Array): Float32Array => {
    const sum = base.slice(), width = base.length / vertices;
    for (const target of primitive.targets.keys()) {
      const weight = weights[target];
      const offsets = weight && attributeOf(document, primitive, name, ["VEC3", "VEC4"], target);
      if (!offsets) continue;
      const step = offsets.length / vertices, shared = Math.min(step, width);
      for (let vertex = 0; vertex < vertices; vertex++) {
        for (let i = 0; i < shared; i++) {
          sum[vertex * width + i] += weight * offsets[vertex * step + i];
        }
      }
    }
    return sum;
  };
  const { positions, normals, tangents, colors } = geometry;
  return {
    ...geometry,
    positions: morphed("POSITION", positions),
    normals: normals && morphed("NORMAL", normals),
    tangents: tangents && { values: morphed("TANGENT", tangents.values) },
    colors: colors && morphed("COLOR_0", colors),
  };
}

/** For each joint of a skin, the map from the pose in which the mesh was bound to the scene. */
export function jointMatrices(
  { model, accessors }: Document,
  index: number,
  world: readonly Matrix[],
): Matrix[] {
  const { joints, inverseBindMatrices } = model.skins[index], place = `skins[${index}]`;
  const binds = inverseBindMatrices === undefined
    ? undefined
    : accessors.floats(inverseBindMatrices, `${place}.inverseBindMatrices`, "MAT4");
  if (binds && binds.length < 16 * joints.length) {
    throw new InputError(`${place} has more joints than inverse bind matrices`);
  }
  return joints.map((node, i) =>
    compose(
      follow(world, node, `${place}.joints[${i}]`),
      binds ? fromColumns(binds, 16 * i) : IDENTITY,
    )
  );
}

/** Moves each vertex by the weighted mean of its joints' matrices, into the scene's space. */
export function skin(
  document: Document,
  primitive: Primitive,
  geometry: Geometry,
  joints: readonly Matrix[],
): Geometry {
  const matrixAt = blender(document, primitive, joints), v = new Vec3();
  const positions = geometry.positions.slice(), normals = geometry.normals?.slice();
  const tangents = geometry.tangents?.values.slice();
  const move = (values: Float32Array, at: number, map: typeof mapPoint, matrix: Matrix): void => {
    map(matrix, v.set(values[at], values[at + 1], values[at + 2]), v);
    values[at] = v.x, values[at + 1] = v.y, values[at + 2] = v.z;
  };
  for (let vertex = 0; 3 * vertex < positions.length; vertex++) {
    const matrix = matrixAt(vertex);
    move(positions, 3 * vertex, mapPoint, matrix);
    if (tangents) move(tangents, 4 * vertex, mapVector, matrix);
    if (!normals) continue;
    const inverse = invert(matrix);
    // A joint that is scaled to nothing hides its part, and leaves it no normal.
    if (Number.isFinite(inverse[0])) move(normals, 3 * vertex, mapTransposed, inverse);
  }
  return { ...geometry, positions, normals, tangents: tangents && { values: tangents } };
}

/** Gives a vertex's matrix, which is valid until the next call. Weights are scaled to sum to 1. */
function blender(
  document: Document,
  primitive: Primitive,
  joints: readonly Matrix[],
): (vertex: number) => Matrix {
  const sets: Float32Array[][] = [], sum = [...IDENTITY];
  for (let n = 0;; n++) {
    const set = [`JOINTS_${n}`, `WEIGHTS_${n}`].map((name) =>
      attributeOf(document, primitive, name, ["VEC4"])
    );
    if (!set[0] || !set[1]) break;
    sets.push([set[0], set[1]]);
  }
  return (vertex) => {
    let total = 0;
    sum.fill(0);
    for (const [numbers, weights] of sets) {
      for (let at = 4 * vertex; at < 4 * vertex + 4; at++) {
        if (!(weights[at] > 0)) continue;
        const joint = joints[numbers[at]];
        if (!joint) {
          throw new InputError(`${primitive.place}: its skin has no joint ${numbers[at]}`);
        }
        for (let i = 0; i < 12; i++) sum[i] += weights[at] * joint[i];
        total += weights[at];
      }
    }
    for (let i = 0; i < 12; i++) sum[i] /= total;
    return total > 0 ? sum : IDENTITY;
  };
}
