import {
  Bounds,
  checkLimit,
  type Context,
  Hit,
  LightBounds,
  type Material,
  Ray,
  type SceneObject,
  type Shape,
  Surface,
  type Traversal,
} from "../../core/mod.ts";
import { IndependentSampler } from "../../kit/sampling.ts";
import { compose, invert, type Matrix } from "../../kit/transform.ts";
import { AreaEmitter } from "./area_emitter.ts";
import { BoxEmitter } from "./box_emitter.ts";
import { COINCIDENT, CoincidentFaces, padded } from "./coincident_faces.ts";
import type { MaterialIndex } from "./material_index.ts";
import { type Emitter, ShapeLight } from "./shape_light.ts";
import { boundsOf } from "./statistics.ts";
import { Transformed } from "./transformed.ts";

/** Mirrors the tree of objects, so that a hit's chain of parts leads to its light. */
type Branch = ShapeLight | (Branch | undefined)[];

/** How many lights a shape holds, and what it emits if it is one itself. */
interface Contents {
  readonly count: number;
  readonly emitter: Emitter | undefined;
}

/** What an object gets from those around it. A transform is undefined while it moves nothing. */
interface Inheritance {
  readonly material?: Material;
  readonly toWorld?: Matrix;
  /** The transform of the object that has `material`. */
  readonly objectToWorld?: Matrix;
}

/** The points, on all lamps together and on one at most, that are tried for being flush. */
const ALL_PROBES = 4096, MOST_PROBES = 64;

/** More boxes around flush lamps than this become one. */
const MOST_BOXES = 8;

/** Finds each bounded shape that emits, however deep, and makes a light of it. */
export class ShapeLights {
  readonly lights: ShapeLight[] = [];
  /** Boxes around the lights that coincide with another surface, once `findFlush` has run. */
  flush: readonly Bounds[] = [];
  readonly #objects: readonly SceneObject[];
  readonly #root: Branch | undefined;
  readonly #context: Context;
  readonly #materials: MaterialIndex;
  /** By shape and then by material, what was found, so that a definition is looked into once. */
  readonly #known = new Map<Shape, Map<Material | undefined, Contents>>();

  constructor(objects: readonly SceneObject[], materials: MaterialIndex, context: Context) {
    this.#objects = objects;
    this.#context = context;
    this.#materials = materials;
    checkLimit("emitting shapes", this.#countAll(objects, undefined), { path: ["objects"] });
    this.#root = this.#walkAll(objects, {});
  }

  /** Sets `light` and `lightPdf` if the hit is on one of the lights. */
  setLightPdf(ray: Ray, hit: Hit, surface: Surface): void {
    let branch = this.#root;
    while (Array.isArray(branch)) {
      branch = branch[branch.length > 1 ? hit.shape : 0];
      if (Array.isArray(branch)) hit = hit.inner!;
    }
    branch?.setLightPdf(ray, hit.primitive, surface);
  }

  /**
   * Tries a few points on each lamp for another face in the same place. Only rays that end near such
   * a lamp then pay for looking further.
   */
  findFlush(traversal: Traversal, fallback: Material | undefined): void {
    const indices = this.#context.share(() => this.#flushIndices(traversal, fallback));
    const boxes = indices.map((index) => {
      const light = this.lights[index], bounds = new LightBounds();
      light.bounds(bounds);
      light.margin = COINCIDENT * (bounds.box.min.norm1() + bounds.box.max.norm1());
      return padded(bounds.box);
    });
    this.flush = boxes.length > MOST_BOXES ? [boxes.reduce((all, box) => all.union(box))] : boxes;
  }

  #flushIndices(traversal: Traversal, fallback: Material | undefined): number[] {
    const describe = (ray: Ray, hit: Hit, out: Surface): void => {
      out.describe(this.#objects[hit.shape], ray, hit);
      out.face(ray, hit);
      out.material ??= fallback;
    };
    const coincident = new CoincidentFaces(this.#objects, traversal, describe);
    const sampler = new IndependentSampler(),
      ray = new Ray(),
      hit = new Hit(),
      surface = new Surface();
    const isFlush = (light: ShapeLight, probe: number): boolean => {
      sampler.start(0, probe);
      const picked = light.pickPoint(sampler);
      if (!picked) return false;
      const reach = 4 * (picked.error + COINCIDENT * picked.point.norm1());
      ray.origin.copy(picked.point).addScaled(picked.normal, reach);
      ray.direction.copy(picked.normal).scale(-1);
      ray.tMax = 2 * reach;
      if (!traversal.intersect(ray, hit)) return false;
      describe(ray, hit, surface);
      return coincident.gather(ray, hit, surface);
    };
    const probes = Math.min(Math.ceil(ALL_PROBES / this.lights.length), MOST_PROBES);
    return [...this.lights.keys()].filter((index) =>
      Array(probes).keys().some((probe) => isFlush(this.lights[index], probe))
    );
  }

  #walkAll(objects: readonly SceneObject[], outer: Inheritance): Branch | undefined {
    const branches = objects.map((object) => this.#walk(object, outer));
    return branches.some(Boolean) ? branches : undefined;
  }

  #walk({ shape, material }: SceneObject, outer: Inheritance): Branch | undefined {
    const { count, emitter } = this.#contentsOf({ shape, material }, outer.material);
    if (count === 0) return undefined;
    const { toWorld } = outer;
    if (shape instanceof Transformed) {
      const inner = toWorld ? compose(toWorld, shape.toWorld) : shape.toWorld;
      return this.#walk({ shape: shape.shape, material }, { ...outer, toWorld: inner });
    }
    const own = material || emitter && this.#materials.within(shape).size > 0;
    const inner = own ? { material, toWorld, objectToWorld: toWorld } : outer;
    if (!emitter) return this.#walkAll(shape.parts!, inner);
    const { objectToWorld } = inner;
    this.lights.push(new ShapeLight(emitter, toWorld, objectToWorld && invert(objectToWorld)));
    return this.lights.at(-1);
  }

  #countAll(objects: readonly SceneObject[], inherited: Material | undefined): number {
    return objects.reduce((sum, object) => sum + this.#contentsOf(object, inherited).count, 0);
  }

  #contentsOf({ shape, material }: SceneObject, inherited: Material | undefined): Contents {
    if (shape instanceof Transformed) {
      return this.#contentsOf({ shape: shape.shape, material }, inherited);
    }
    const known = this.#known.get(shape) ?? this.#known.set(shape, new Map()).get(shape)!;
    const outer = material ?? inherited;
    if (!known.has(outer)) {
      const { parts } = shape;
      const emitter = parts ? undefined : this.#emitterOf({ shape, material }, inherited);
      known.set(outer, { emitter, count: emitter ? 1 : this.#countAll(parts ?? [], outer) });
    }
    return known.get(outer)!;
  }

  #emitterOf(object: SceneObject, inherited: Material | undefined): Emitter | undefined {
    const { shape, material } = object, context = this.#context;
    const luminance = [material ?? inherited, ...this.#materials.within(shape)]
      .reduce((most, one) => Math.max(most, one?.emission?.strength ?? 0), 0);
    if (luminance === 0) return undefined;
    if (shape.area && shape.sample) {
      return AreaEmitter.of(shape, (i) => material ?? shape.material?.(i) ?? inherited, context);
    }
    const box = boundsOf(shape);
    if (!box.isFinite()) return undefined;
    const traversal = shape.count > 1 ? context.accelerate([shape]) : undefined;
    return new BoxEmitter(object, inherited, box, luminance, traversal);
  }
}
