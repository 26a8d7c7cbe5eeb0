import {
  type Bounds,
  Color,
  type Cost,
  type Face,
  Hit,
  type Light,
  type Material,
  type Medium,
  type Primitives,
  type Ray,
  type RayBatch,
  RayKind,
  type Scatter,
  type SceneObject,
  type Surface,
  type TransportWorld,
  type Traversal,
  type Vec3,
} from "../../core/mod.ts";
import type { MaterialIndex } from "./material_index.ts";
import { PrefetchedHits, SMALLEST_BATCH } from "./prefetched_hits.ts";
import { RayCone } from "./ray_cone.ts";
import { ShadowCache } from "./shadow_cache.ts";
import type { ShapeLights } from "./shape_lights.ts";

export interface WorldParts {
  readonly objects: readonly SceneObject[];
  readonly primitives: Primitives;
  readonly traversal: Traversal;
  readonly lights: readonly Light[];
  readonly emitters: ShapeLights | undefined;
  readonly materials: MaterialIndex;
  readonly background: Color;
  readonly medium: Medium | undefined;
  readonly hasMedia: boolean;
  /** For a surface that has no material. */
  readonly fallback: Material | undefined;
  /** Whether any material reads texture coordinates. */
  readonly textured: boolean;
}

/** The core's `Boundary`, as the world writes it. */
export class BoundaryRecord {
  opacity = 1;
  opaque = true;
  readonly faces: Face[] = [];
  count = 0;
  readonly filter = new Color().fill(1);
}

/** The built scene, as rays meet it, where every surface is opaque. `LayeredWorld` has the rest. */
export class SceneWorld implements TransportWorld {
  readonly lights: readonly Light[];
  readonly background: Color;
  readonly cost: Cost;
  readonly layered: boolean = false;
  readonly nested: boolean = false;
  readonly hasMedia: boolean;
  readonly medium: Medium | undefined;
  readonly boundary = new BoundaryRecord();
  /** The rays traced so far, by their kind. */
  readonly rays = new Float64Array(RayKind.photon + 1);
  /** The last hit. */
  readonly hit = new Hit();
  /** Whether shapes are asked for texture coordinates. */
  textured: boolean;
  protected readonly objects: readonly SceneObject[];
  protected readonly traversal: Traversal;
  protected readonly nearest: PrefetchedHits;
  protected readonly shadows: ShadowCache;
  protected readonly emitters: ShapeLights | undefined;
  readonly #materials: MaterialIndex;
  readonly #fallback: Material | undefined;
  readonly #cone = new RayCone();

  constructor(parts: WorldParts) {
    this.lights = [...parts.lights, ...parts.emitters?.lights ?? []];
    this.background = parts.background;
    this.cost = parts.primitives.cost;
    this.medium = parts.medium;
    this.hasMedia = parts.hasMedia;
    this.textured = parts.textured;
    this.objects = parts.objects;
    this.traversal = parts.traversal;
    this.nearest = new PrefetchedHits(parts.traversal);
    this.shadows = new ShadowCache(parts.traversal, parts.primitives);
    this.emitters = parts.emitters;
    this.#materials = parts.materials;
    this.#fallback = parts.fallback;
  }

  /** Starts the counts of rays afresh, and forgets the rays so far. */
  restart(): void {
    this.rays.fill(0);
    this.nearest.forget();
    this.shadows.forget();
  }

  intersect(ray: Ray, out: Surface, _layers?: boolean): Material | undefined {
    const { hit } = this;
    this.rays[ray.kind]++;
    if (!this.nearest.intersect(ray, hit)) return undefined;
    const material = this.describe(ray, hit, out);
    if (this.emitters && material?.emission) this.emitters.setLightPdf(ray, hit, out);
    return material;
  }

  occluded(ray: Ray, _layers?: boolean): boolean {
    this.rays[RayKind.shadow]++;
    return this.shadows.occluded(ray);
  }

  prefetch(rays: readonly Ray[], count: number): void {
    this.nearest.prefetch(rays, count);
  }

  occludedBatch(batch: RayBatch, blockers: Int32Array): boolean {
    if (this.layered || batch.count < SMALLEST_BATCH) return false;
    if (!this.traversal.occludedBatch?.(batch, blockers)) return false;
    this.rays[RayKind.shadow] += batch.count;
    return true;
  }

  enclosing(_point: Vec3): readonly Face[] {
    return [];
  }

  focus(ray: Ray, scatter: Scatter, out: Ray): void {
    if (!this.textured || !(out.width > 0)) return;
    this.#cone.follow(this.objects[this.hit.shape], ray, this.hit, scatter, out);
  }

  boundsWhere(test: (material: Material) => boolean): Bounds[] {
    return this.#materials.boundsWhere(this.objects, this.#fallback, test);
  }

  /** Describes a hit among the scene's objects, and returns its material. */
  describe(ray: Ray, hit: Hit, out: Surface): Material | undefined {
    out.textured = this.textured;
    out.describe(this.objects[hit.shape], ray, hit);
    out.face(ray, hit);
    out.light = undefined;
    out.lightPdf = 0;
    return out.material ??= this.#fallback;
  }
}
