import type { Context, Crossings, Hit, Material, Ray, Shape, Surface } from "../../../core/mod.ts";
import { TriangleSet } from "../../../kit/geometry.ts";
import { Aggregate } from "../_solids/aggregate.ts";
import { hasOneSide } from "../_solids/sides.ts";
import { crossTriangle } from "./crossing.ts";
import type { Assembled, Prepared } from "./prepare.ts";

/** Copies of so few triangles cost no more memory than instances of them, and are faster. */
const FEW_TRIANGLES = 32;

class Mesh extends TriangleSet {
  readonly material: Shape["material"];
  readonly crossings: Shape["crossings"];

  /** With `asWound`, the normals are the file's even where they point into the solid. */
  constructor(prepared: Prepared, materials: readonly Material[], asWound: boolean) {
    super(asWound ? { ...prepared, reversed: undefined } : prepared);
    const { materialIndices, closed, orientable, reversed } = prepared;
    this.material = materialIndices && ((triangle) => {
      const index = materialIndices[triangle];
      return index < 0 ? undefined : materials[index];
    });
    const cross = (triangle: number, ray: Ray, out: Crossings): void => {
      const facing = !orientable ? 0 : reversed?.[triangle] ? -1 : 1;
      crossTriangle(this.triangles, triangle, facing, ray, out);
    };
    this.crossings = closed ? cross : undefined;
  }
}

/** One use of a mesh that has several. They all search the structure that the first one built. */
class MeshInstance extends Aggregate {
  /** To its user it is a mesh, so a described hit names the triangle. */
  override surface(ray: Ray, hit: Hit, out: Surface): void {
    super.surface(ray, hit, out);
    hit.primitive = hit.inner!.primitive;
  }
}

export function createMesh(prepared: Prepared, context: Context): Shape {
  const materials = prepared.materials.map((reference) => context.material(reference));
  const material = context.ownMaterial?.();
  const asWound = !!prepared.reversed && (material ? [material] : materials).some(hasOneSide);
  const make = (): Mesh => new Mesh(prepared, materials, asWound);
  if (prepared.uses === 1 || prepared.indices.length <= 3 * FEW_TRIANGLES || !context.once) {
    return make();
  }
  const key = asWound ? prepared.reversed! : prepared;
  const first = context.once(key, () => new Aggregate([{ shape: make(), material }], context));
  // The object's material wins over the file's only if it stands beside them.
  const part = { shape: first.parts[0].shape, material: prepared.materialIndices && material };
  return new MeshInstance([part], context, first);
}

export function createAssembled(assembled: Assembled, context: Context): Shape {
  const make = (): Aggregate =>
    new Aggregate(assembled.objects.map((object) => context.object(object)), context);
  const first = context.once?.(assembled, make) ?? make(), material = context.ownMaterial?.();
  if (!material) return first;
  return new Aggregate(first.parts.map((part) => ({ ...part, material })), context, first);
}
