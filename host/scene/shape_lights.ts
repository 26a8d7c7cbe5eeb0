import {
  checkLimit,
  type Context,
  type Hit,
  type Material,
  type SceneObject,
  type Shape,
  shared,
  type Surface,
} from "../../core/mod.ts";
import { type EmittingShape, ShapeLight } from "./shape_light.ts";
import { Transformed } from "./transformed.ts";

/** Mirrors the tree of objects, so that a hit's chain of parts leads to its light. */
type Branch = ShapeLight | (Branch | undefined)[];

/** How many lights a shape holds, and what it emits if it is one itself. */
interface Survey {
  readonly count: number;
  readonly source: EmittingShape | null;
}

/** Finds each emitting shape that can be sampled, however deep, and makes a light of it. */
export class ShapeLights {
  readonly lights: ShapeLight[] = [];
  readonly #root: Branch | undefined;
  readonly #context: Context;
  /** By shape and then by material, what was found, so that a definition is surveyed once. */
  readonly #known = new Map<Shape, Map<Material | undefined, Survey>>();

  constructor(objects: readonly SceneObject[], context: Context) {
    this.#context = context;
    checkLimit("emitting shapes", this.#countAll(objects, undefined), { path: ["objects"] });
    this.#root = this.#walkAll(objects, undefined, []);
  }

  /** Sets `light` and `lightPdf` if the hit is on one of the lights. */
  setLightPdf(hit: Hit, surface: Surface): void {
    let branch = this.#root;
    while (Array.isArray(branch)) {
      branch = branch[branch.length > 1 ? hit.shape : 0];
      if (Array.isArray(branch)) hit = hit.inner!;
    }
    branch?.setLightPdf(hit, surface);
  }

  #walkAll(
    objects: readonly SceneObject[],
    inherited: Material | undefined,
    transforms: readonly Transformed[],
  ): Branch | undefined {
    const branches = objects.map((object) => this.#walk(object, inherited, transforms));
    return branches.some(Boolean) ? branches : undefined;
  }

  #walk(
    { shape, material }: SceneObject,
    inherited: Material | undefined,
    transforms: readonly Transformed[],
  ): Branch | undefined {
    if (shape instanceof Transformed) {
      return this.#walk({ shape: shape.shape, material }, inherited, [...transforms, shape]);
    }
    const { count, source } = this.#survey({ shape, material }, inherited);
    if (count === 0) return undefined;
    if (!source) return this.#walkAll(shape.parts!, material ?? inherited, transforms);
    this.lights.push(new ShapeLight(source, transforms));
    return this.lights.at(-1);
  }

  #countAll(objects: readonly SceneObject[], inherited: Material | undefined): number {
    return objects.reduce((sum, object) => sum + this.#survey(object, inherited).count, 0);
  }

  #survey({ shape, material }: SceneObject, inherited: Material | undefined): Survey {
    if (shape instanceof Transformed) {
      return this.#survey({ shape: shape.shape, material }, inherited);
    }
    const known = this.#known.get(shape) ?? this.#known.set(shape, new Map()).get(shape)!;
    const outer = material ?? inherited;
    if (!known.has(outer)) {
      const { parts } = shape, source = parts ? null : this.#measure(shape, material, inherited);
      known.set(outer, { source, count: source ? 1 : this.#countAll(parts ?? [], outer) });
    }
    return known.get(outer)!;
  }

  #measure(shape: Shape, own?: Material, inherited?: Material): EmittingShape | null {
    if (!shape.area || !shape.sample) return null;
    const materialOf = (primitive: number): Material | undefined =>
      own ?? shape.material?.(primitive) ?? inherited;
    if ((own || !shape.material) && !materialOf(0)?.emission) return null;
    const totals = this.#context.share(() => {
      let sums: Float64Array | null = null;
      for (let primitive = 0, total = 0; primitive < shape.count; primitive++) {
        const strength = materialOf(primitive)?.emission?.strength;
        if (strength) total += strength * shape.area!(primitive);
        if (total > 0) (sums ??= shared(Float64Array, shape.count))[primitive] = total;
      }
      return sums;
    });
    return totals && totals.at(-1)! < Infinity ? { shape, materialOf, totals } : null;
  }
}
