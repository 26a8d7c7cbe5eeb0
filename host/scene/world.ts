import {
  type Color,
  type Cost,
  Hit,
  type Light,
  type Material,
  type Primitives,
  type Ray,
  RayKind,
  type SceneObject,
  type Surface,
  type Traversal,
  type World,
} from "../../core/mod.ts";
import { ShadowCache } from "./shadow_cache.ts";
import type { ShapeLights } from "./shape_lights.ts";

export interface WorldParts {
  readonly objects: readonly SceneObject[];
  readonly primitives: Primitives;
  readonly traversal: Traversal;
  readonly lights: readonly Light[];
  readonly emitters: ShapeLights | undefined;
  readonly background: Color;
  /** For a surface that has no material. */
  readonly fallback: Material | undefined;
  /** Whether any material reads texture coordinates. */
  readonly textured: boolean;
}

/** The built scene, as rays meet it. */
export class SceneWorld implements World {
  readonly lights: readonly Light[];
  readonly background: Color;
  readonly cost: Cost;
  /** The rays traced so far, by their kind. */
  readonly rays = new Float64Array(RayKind.photon + 1);
  /** The last hit. */
  readonly hit = new Hit();
  /** Whether shapes are asked for texture coordinates. */
  textured: boolean;
  readonly #objects: readonly SceneObject[];
  readonly #traversal: Traversal;
  readonly #shadows: ShadowCache;
  readonly #emitters: ShapeLights | undefined;
  readonly #fallback: Material | undefined;

  constructor(parts: WorldParts) {
    this.lights = [...parts.lights, ...parts.emitters?.lights ?? []];
    this.background = parts.background;
    this.cost = parts.primitives.cost;
    this.textured = parts.textured;
    this.#objects = parts.objects;
    this.#traversal = parts.traversal;
    this.#shadows = new ShadowCache(parts.traversal, parts.primitives);
    this.#emitters = parts.emitters;
    this.#fallback = parts.fallback;
  }

  /** Starts the counts of rays afresh, and forgets the rays so far. */
  restart(): void {
    this.rays.fill(0);
    this.#shadows.forget();
  }

  intersect(ray: Ray, out: Surface): Material | undefined {
    const { hit } = this;
    this.rays[ray.kind]++;
    if (!this.#traversal.intersect(ray, hit)) return undefined;
    out.textured = this.textured;
    out.describe(this.#objects[hit.shape], ray, hit);
    out.face(ray, hit);
    out.light = undefined;
    out.lightPdf = 0;
    const material = out.material ??= this.#fallback;
    if (this.#emitters && material?.emission) this.#emitters.setLightPdf(hit, out);
    return material;
  }

  occluded(ray: Ray): boolean {
    this.rays[RayKind.shadow]++;
    return this.#shadows.occluded(ray);
  }
}
