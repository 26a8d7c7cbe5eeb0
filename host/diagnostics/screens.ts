/** The cheap questions that the diagnostics put to a scene. */
import {
  type Light,
  LightBounds,
  LightSample,
  type Material,
  Ray,
  RayKind,
  Surface,
  type Triple,
  Vec3,
} from "../../core/mod.ts";
import type { Path } from "../base/key_path.ts";
import type { Description, Node } from "../manifest/description.ts";
import { SobolSampler } from "../render/sampler.ts";
import type { BuiltScene } from "../scene/build.ts";

const MOST_CROSSINGS = 16;

/** What the camera sees through the middle of a pixel. */
export interface PixelHit {
  readonly x: number;
  readonly y: number;
  readonly material: Material;
  readonly surface: Surface;
}

/** The hits among some pixels, which are spread evenly however few of them are taken. */
export function* pixelHits(
  { description, camera, world }: BuiltScene,
  most: number,
): Generator<PixelHit> {
  const { width, height } = description.image, sampler = new SobolSampler(0);
  for (let index = 0; index < Math.min(most, 4 * width * height); index++) {
    const ray = new Ray(), surface = new Surface();
    sampler.start(0, index);
    sampler.next();
    const x = Math.floor(sampler.u * width), y = Math.floor(sampler.v * height);
    camera.generate({ x: (2 * x + 1) / width - 1, y: 1 - (2 * y + 1) / height }, sampler, ray);
    const material = world.intersect(ray, surface, true);
    if (material) yield { x, y, material, surface };
  }
}

/** An entry of `lights`, and what it made. */
export interface PlacedLight {
  readonly node: Node<"light">;
  readonly light: Light;
  /** Undefined if it is infinitely far, or nowhere. */
  readonly position?: Vec3;
}

function positionOf(light: Light, { bounds }: BuiltScene): Vec3 | undefined {
  const place = new LightBounds(), surface = new Surface(), sample = new LightSample();
  light.bounds?.(place);
  if (place.box.isFinite()) return place.box.center(new Vec3());
  if (light.escape) return undefined;
  bounds.center(surface.point);
  const isNear = light.sample?.(surface, new SobolSampler(0), sample) && sample.distance < Infinity;
  return isNear ? surface.point.addScaled(sample.direction, sample.distance) : undefined;
}

function countWithParts({ parts = [] }: Light): number {
  return parts.reduce((sum, part) => sum + countWithParts(part), 1);
}

export function* lightsOf(scene: BuiltScene): Generator<PlacedLight> {
  let index = 0;
  for (const node of scene.description.lights ?? []) {
    const light = scene.world.lights[index];
    index += countWithParts(light);
    yield { node, light, position: positionOf(light, scene) };
  }
}

/** False for an integrator that draws depths or normals, say, and so never looks at the lights. */
export function showsLight(scene: BuiltScene): boolean {
  const { world } = scene, { lights } = world;
  let isRead = false;
  Object.defineProperty(world, "lights", { get: () => (isRead = true, lights) });
  try {
    scene.integratorFor(world);
  } finally {
    Object.defineProperty(world, "lights", { value: lights });
  }
  return isRead;
}

/** Where a ray leaves a solid. */
export interface Exit {
  /** The solid's index among the objects. */
  readonly object: number;
  readonly material: Material;
  readonly surface: Surface;
}

/** The first object that a ray from a point leaves without having entered it. */
export function enclosingSolid(
  { world }: BuiltScene,
  point: Vec3,
  direction: Vec3,
): Exit | undefined {
  const ray = new Ray(), entered: number[] = [];
  ray.origin.copy(point);
  ray.direction.copy(direction);
  ray.kind = RayKind.photon;
  for (let crossing = 0; crossing < MOST_CROSSINGS; crossing++) {
    const surface = new Surface(), material = world.intersect(ray, surface);
    if (!material) return undefined;
    const object = world.hit.shape;
    if (surface.front) entered.push(object);
    else if (entered.includes(object)) entered.splice(entered.indexOf(object), 1);
    else return { object, material, surface };
    surface.spawn(direction, RayKind.photon, ray);
  }
}

/** Three numbers in a scene, one of which is above 1. */
export interface BrightColor {
  readonly value: Triple;
  /** The material that has them, and the parameter of it that they are in. Neither for `background`. */
  readonly material?: Node<"material">;
  readonly parameter?: string;
  /** The keys that lead to them. */
  readonly path: Path;
}

function isBright(value: unknown): value is Triple {
  return Array.isArray(value) && value.length === 3 && value.some((item) => item > 1);
}

function* brightWithin(value: unknown, path: Path): Iterable<Pick<BrightColor, "value" | "path">> {
  if (isBright(value)) return yield { value, path };
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return;
  const { refersTo, input } = value as { refersTo?: string; input: Node | Triple };
  if (refersTo === "texture") {
    return yield* brightWithin("params" in input ? input.params : input, path);
  }
  if (refersTo) return;
  for (const [key, item] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
    yield* brightWithin(item, [...path, key]);
  }
}

/** What may be a colour above 1, in the background, or in a material or its textures. */
export function brightColors({ background, nodes }: Description): BrightColor[] {
  const found: BrightColor[] = [...brightWithin(background, ["background"])];
  for (const node of nodes) {
    if (node.kind !== "material") continue;
    for (const [parameter, value] of Object.entries(node.params)) {
      if (parameter === "emission") continue;
      for (const color of brightWithin(value, [...node.origin, parameter])) {
        found.push({ ...color, material: node as Node<"material">, parameter });
      }
    }
  }
  return found;
}
