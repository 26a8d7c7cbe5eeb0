/** Turns placed primitives into a manifest's objects: instances, and one mesh of all the rest. */
import {
  type Choice,
  type EmbeddedAsset,
  InputError,
  type MeshAsset,
  type PointsAsset,
} from "../../../core/mod.ts";
import { determinant, IDENTITY, invert, type Matrix, stretch } from "../../../kit/transform.ts";
import { bake, bakePositions } from "./bake.ts";
import type { Document } from "./document.ts";
import type { Geometry } from "./geometry.ts";
import type { Part } from "./parts.ts";

/** Copies of fewer triangles than this, in all, trace faster in the one mesh and cost little. */
const WORTH_INSTANCING = 1000;

/** The parts that have triangles. Points and lines are drawn only if there are none. */
export function surfacesOf(parts: readonly Part[], { warn }: Document): Part[] {
  const surfaces = parts.filter(({ geometry }) => geometry.indices.length > 0);
  if (surfaces.length < parts.length) warn("points and lines are not drawn as such");
  return surfaces;
}

/** The vertices of a scene that has no triangles. */
export function pointsOf(parts: readonly Part[]): PointsAsset {
  const positions = bakePositions(parts);
  if (positions.length === 0) throw new InputError("the file's scene has no meshes");
  return { kind: "points", positions };
}

/** Whether a matrix is far from flattening space, as an instance's must be. */
function isInvertible(matrix: Matrix): boolean {
  return Math.abs(determinant(matrix)) > 1e-12 * stretch(matrix) ** 3 &&
    invert(matrix).every(Number.isFinite);
}

export class ObjectMaker {
  readonly #shapes = new WeakMap<Geometry, EmbeddedAsset>();

  constructor(private readonly document: Document) {}

  /** Parts that stay where they are. Those of a geometry that is used often become instances. */
  still(parts: readonly Part[]): Choice[] {
    const uses = Map.groupBy(parts, ({ geometry }) => geometry);
    return this.#objects(
      parts,
      ({ geometry }) =>
        (uses.get(geometry)!.length - 1) * geometry.indices.length / 3 >= WORTH_INSTANCING,
    );
  }

  /** Parts of one frame. The rigid ones become instances, whose trees the next frame can keep. */
  moving(parts: readonly Part[]): Choice[] {
    return this.#objects(parts, ({ deformed }) => !deformed);
  }

  #objects(parts: readonly Part[], wantsInstance: (part: Part) => boolean): Choice[] {
    const { instances = [], merged = [] } = Object.groupBy(
      parts,
      (part) => wantsInstance(part) && isInvertible(part.matrix) ? "instances" : "merged",
    );
    const objects = instances.map(({ geometry, material, matrix }): Choice => ({
      type: "mesh",
      file: this.#shapeOf(geometry),
      material,
      transform: { matrix: [...matrix, 0, 0, 0, 1] },
    }));
    const { name, warn } = this.document;
    if (merged.length === 0) return objects;
    return [{ type: "mesh", file: { name, asset: bake(merged, warn) } }, ...objects];
  }

  #shapeOf(geometry: Geometry): EmbeddedAsset {
    if (!this.#shapes.has(geometry)) {
      const { name, warn } = this.document;
      const asset = bake([{ geometry, matrix: IDENTITY, material: undefined }], warn);
      this.#shapes.set(geometry, { name: `${name}#${geometry.place}`, asset });
    }
    return this.#shapes.get(geometry)!;
  }
}

/** The one mesh that a list of objects is, if it has no instances. */
export function soleMesh(objects: readonly Choice[]): MeshAsset | undefined {
  const [{ file, transform }] = objects;
  return objects.length === 1 && !transform
    ? (file as EmbeddedAsset).asset as MeshAsset
    : undefined;
}
