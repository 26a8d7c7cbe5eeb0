import { Bounds, type Material, type SceneObject, type Shape } from "../../core/mod.ts";
import { compose, IDENTITY, mapBounds, type Matrix } from "../../kit/transform.ts";
import { Transformed } from "./transformed.ts";

const NONE: ReadonlySet<Material> = new Set();

/** Whether some rays go on behind a surface of this material. */
export function isSeeThrough(material: Material): boolean {
  const { opacity, invisible, transmittance, interior } = material;
  return !!(opacity || invisible || transmittance || interior);
}

/** Knows which materials a hit on a shape can have, even inside CSG or a stranger's composite. */
export class MaterialIndex {
  readonly #within = new WeakMap<Shape, ReadonlySet<Material>>();
  /** For each shape that is being created, the materials that it has asked for so far. */
  readonly #open: (Set<Material> | undefined)[] = [];

  /** Creates a shape, and notes the materials that are used meanwhile. */
  track(create: () => Shape): Shape {
    const open = this.#open, depth = open.push(undefined) - 1;
    try {
      const shape = create();
      if (open[depth] && !shape.parts) this.#within.set(shape, open[depth]);
      return shape;
    } finally {
      open.pop();
    }
  }

  /** Notes that the shape which is being created, if any, uses a material. */
  use(material: Material): void {
    const depth = this.#open.length - 1;
    if (depth >= 0) (this.#open[depth] ??= new Set()).add(material);
  }

  /** The same for all the materials of one of its parts. */
  useAll({ shape, material }: SceneObject): void {
    if (material) this.use(material);
    for (const inner of this.within(shape)) this.use(inner);
  }

  /** The materials of a shape's parts or primitives. There may be more than can be hit. */
  within(shape: Shape): ReadonlySet<Material> {
    if (shape instanceof Transformed) return this.within(shape.shape);
    const known = this.#within.get(shape);
    if (known || !shape.parts && !shape.material) return known ?? NONE;
    const found = new Set<Material | undefined>();
    for (const part of shape.parts ?? []) {
      found.add(part.material);
      for (const inner of this.within(part.shape)) found.add(inner);
    }
    for (let i = 0; shape.material && i < shape.count; i++) found.add(shape.material(i));
    found.delete(undefined);
    this.#within.set(shape, found as Set<Material>);
    return this.within(shape);
  }

  /** Whether a hit on an object may have a material that passes a test. */
  some({ shape, material }: SceneObject, test: (material: Material) => boolean): boolean {
    return !!material && test(material) || this.within(shape).values().some(test);
  }

  /** A box in the world for each placed shape's surfaces whose material passes a test. */
  boundsWhere(
    objects: readonly SceneObject[],
    fallback: Material | undefined,
    test: (material: Material) => boolean,
  ): Bounds[] {
    const boxes: Bounds[] = [], box = new Bounds();
    const visit = (object: SceneObject, inherited: Material | undefined, toWorld: Matrix): void => {
      const { shape, material } = object, outer = material ?? inherited;
      if (!this.some({ shape, material: outer }, test)) return;
      if (shape instanceof Transformed) {
        return visit({ shape: shape.shape, material }, inherited, compose(toWorld, shape.toWorld));
      }
      if (shape.parts) return shape.parts.forEach((part) => visit(part, outer, toWorld));
      const all = new Bounds();
      for (let primitive = 0; primitive < shape.count; primitive++) {
        const own = shape.material && (material ?? shape.material(primitive) ?? inherited);
        if (own && !test(own)) continue;
        shape.bounds(primitive, box);
        all.union(box);
      }
      if (!all.isEmpty()) boxes.push(mapBounds(toWorld, all));
    };
    for (const object of objects) visit(object, fallback, IDENTITY);
    return boxes;
  }
}
