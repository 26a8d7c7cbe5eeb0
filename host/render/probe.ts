/** Single rays, for people who want to check an answer. */
import {
  type Hit,
  type Material,
  Ray,
  RayKind,
  type SceneObject,
  Surface,
  type Triple,
  Vec3,
} from "../../core/mod.ts";
import type { BuiltScene } from "../scene/build.ts";
import type { Searches } from "../scene/tap.ts";
import type { SceneWorld } from "../scene/world.ts";
import { TileRenderer } from "./tile_renderer.ts";

/** The nearest hit along a ray. */
export interface Intersection {
  /** How far along, in lengths of the ray's direction. */
  readonly t: number;
  /** Where. */
  readonly point: Triple;
  /** The unit geometric normal, out of the solid. */
  readonly normal: Triple;
  /** The unit normal for shading, on the side that the ray came from. */
  readonly shading: Triple;
  /** The texture coordinates. */
  readonly uv: readonly [number, number];
  /** Whether the ray came from outside. */
  readonly front: boolean;
  /** The index in the manifest's `objects`. The objects of lights follow those. */
  readonly object: number;
  /** The index of the primitive in that object. */
  readonly primitive: number;
  /** The `name` of the innermost object that has one. */
  readonly name?: string;
}

/** A ray and the rays that it gave rise to. */
export interface RayNode {
  readonly kind: string;
  readonly origin: Triple;
  readonly direction: Triple;
  /** Absent for a shadow ray, which has `occluded`. */
  readonly hit?: Intersection | null;
  readonly occluded?: boolean;
  readonly children: RayNode[];
}

/** The first sample of a pixel. */
export interface RayTree {
  readonly pixel: readonly [number, number];
  /** What the sample came to, in linear light. */
  readonly color: Triple;
  readonly rays: readonly RayNode[];
}

/** Without its negative zeros, which no reader wants. */
function listed({ x, y, z }: Vec3): Triple {
  return [x + 0, y + 0, z + 0];
}

/** Notes names as composite shapes hand it down to their parts, which no render need pay for. */
class NamingSurface extends Surface {
  name: string | undefined;

  override describe(object: SceneObject, ray: Ray, hit: Hit): void {
    super.describe(object, ray, hit);
    this.name ??= object.name;
  }
}

function intersection(
  world: SceneWorld,
  ray: Ray,
  surface: Surface,
  layers?: boolean,
): [Intersection | null, Material?] {
  const { textured, hit } = world;
  world.textured = true;
  const material = world.intersect(ray, surface, layers);
  world.textured = textured;
  if (!material) return [null];
  const [point, normal, shading] = [surface.point, surface.normal, surface.shading].map(listed);
  const { u, v, front } = surface, { t, shape: object, primitive } = hit;
  const named = new NamingSurface();
  world.describe(ray, hit, named);
  const name = named.name === undefined ? {} : { name: named.name };
  return [{ t, point, normal, shading, uv: [u, v], front, object, primitive, ...name }, material];
}

/** The nearest hit with t > 0, passing over scenery. The direction need not have unit length. */
export function cast(
  { world, objects }: BuiltScene,
  origin: Triple,
  direction: Triple,
): Intersection | null {
  const ray = new Ray();
  ray.origin.copy(Vec3.of(origin));
  ray.direction.copy(Vec3.of(direction));
  if (!(ray.direction.norm1() > 0 && ray.direction.norm1() + ray.origin.norm1() < Infinity)) {
    throw new RangeError("a ray needs finite numbers, and a direction that is not zero");
  }
  for (const surface = new Surface();;) {
    const [found] = intersection(world, ray, surface);
    if (!found || !objects[found.object].scenery) return found;
    ray.tMin = found.t, ray.tMax = Infinity;
  }
}

/** Traces a pixel's first sample, and records every ray. The pixel (0, 0) is at the top left. */
export function rayTree(scene: BuiltScene, x: number, y: number): RayTree {
  const { world } = scene;
  const rays: RayNode[] = [], lastAtDepth: RayNode[] = [];
  const record = (ray: Ray, kind: string, outcome: Partial<RayNode>): RayNode => {
    const [origin, direction] = [ray.origin, ray.direction].map(listed);
    const node = { kind, origin, direction, ...outcome, children: [] };
    (lastAtDepth[ray.depth - 1]?.children ?? rays).push(node);
    return node;
  };
  let recording = false;
  const recorder: Searches = {
    intersect(ray, out, layers): Material | undefined {
      if (!recording) return world.intersect(ray, out, layers);
      const [hit, material] = intersection(world, ray, out, layers);
      lastAtDepth[ray.depth] = record(ray, RayKind[ray.kind], { hit });
      return material;
    },
    occluded(ray, layers): boolean {
      const occluded = world.occluded(ray, layers);
      if (recording) record(ray, "shadow", { occluded });
      return occluded;
    },
  };
  const renderer = new TileRenderer(scene, scene.integratorFor(recorder));
  renderer.beginPass(0, 1);
  recording = true;
  const [r, g, b] =
    renderer.render({ left: x, top: y, width: 1, height: 1, first: 0, count: 1 }).pixels;
  return { pixel: [x, y], color: [r, g, b], rays };
}
