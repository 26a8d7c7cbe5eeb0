/** Warns of a camera that looks away from the scene, and of a light or camera shut in a solid. */
import { Color, InputError, Ray, RayKind, Scatter, Vec3 } from "../../core/mod.ts";
import { showPath } from "../base/key_path.ts";
import { placeOf } from "../manifest/blame.ts";
import { SobolSampler } from "../render/sampler.ts";
import type { BuiltScene } from "../scene/build.ts";
import {
  enclosingSolid,
  type Exit,
  lightsOf,
  pixelHits,
  type PlacedLight,
  showsLight,
} from "./screens.ts";

/** Toward the corners of a tetrahedron, turned so that none runs along an axis or an edge. */
const DIRECTIONS = ([[5, 6, 7], [6, -7, -5], [-7, 5, -6], [-4, -5, 6]] as const)
  .map((values) => Vec3.of(values).normalize());
const VISIBLE_POINTS = 1024, SAMPLES = 32;

function showPoint(point: Vec3): string {
  const size = point.norm1(),
    round = (value: number): number =>
      Math.abs(value) < 1e-6 * size ? 0 : Number(value.toPrecision(3));
  return `[${point.toArray().map(round).join(", ")}]`;
}

export function emptyViewWarning(
  { description, camera: { view }, bounds }: BuiltScene,
): InputError {
  const center = bounds.center(new Vec3()), toScene = new Vec3().copy(center).subtract(view.from);
  const distance = toScene.length(), ahead = new Vec3().copy(view.at).subtract(view.from);
  const cosine = toScene.normalize().dot(ahead.normalize());
  const where = cosine < 0
    ? "behind it"
    : cosine > 0.99 && distance > 100 * bounds.radius()
    ? "too small to see from there"
    : "out of view";
  const cause = `the camera sees nothing: it looks from ${showPoint(view.from)} at ` +
    `${showPoint(view.at)}, and the objects around ${showPoint(center)} are ${where}`;
  const hint = 'Aim it there with "at", or leave out "from" and "at" to frame the whole scene.';
  return new InputError(cause, { path: description.camera.origin, hint });
}

function isOpaque({ material, surface }: Exit): boolean {
  const passes = new Color(), sampler = new SobolSampler(0), scatter = new Scatter();
  material.transmittance?.(surface, passes);
  if (material.opacity || passes.max() > 0) return false;
  const bsdf = material.at(surface);
  for (let index = 0; index < SAMPLES; index++) {
    sampler.start(0, index);
    if (bsdf.sample(sampler, scatter) && scatter.kind === RayKind.refract) return false;
  }
  return true;
}

/** The opaque solid that a point lies in, as a message names it. */
function solidAround(scene: BuiltScene, point: Vec3): string | undefined {
  const exits = DIRECTIONS.map((direction) => enclosingSolid(scene, point, direction));
  if (!exits.every((exit) => exit && exit.object === exits[0]!.object && isOpaque(exit))) return;
  const { objects, file } = scene.description, node = objects[exits[0]!.object];
  if (!node) return undefined; // It is a light's own body.
  return node.name
    ? `the ${node.type} "${node.name}"`
    : `the ${node.type} at ${showPath(placeOf(node, file).path)}`;
}

/** A room may be one solid, with the camera in it too. Then what the camera sees is in the light. */
function isSeenFromView(scene: BuiltScene, point: Vec3): boolean {
  const ray = new Ray(), direction = new Vec3();
  return pixelHits(scene, VISIBLE_POINTS).some(({ surface }) => {
    const distance = direction.copy(point).subtract(surface.point).length();
    if (direction.dot(surface.shading) <= 0) return false;
    surface.spawn(direction.normalize(), RayKind.shadow, ray);
    ray.tMax = distance * (1 - 1e-6);
    return !scene.world.occluded(ray);
  });
}

export function buriedLightWarning(
  scene: BuiltScene,
  { node, position }: PlacedLight,
): InputError | undefined {
  const solid = solidAround(scene, position!);
  if (!solid || isSeenFromView(scene, position!)) return undefined;
  const cause = `this light at ${
    showPoint(position!)
  } is inside ${solid}, which lets none of it out`;
  const hint = 'Move it outside. To make that object glow, give its material an "emission".';
  return new InputError(cause, { path: node.origin, hint });
}

export function buriedCameraWarning(scene: BuiltScene): InputError | undefined {
  const { description, camera, world } = scene, solid = solidAround(scene, camera.view.from);
  const lights = [...lightsOf(scene)];
  const mayBeLit = world.lights.length > lights.length ||
    !lights.some(({ light }) => light.sample) ||
    lights.some(({ position }) => position && isSeenFromView(scene, position));
  if (!solid || mayBeLit || !showsLight(scene)) return undefined;
  const cause = `the camera sees nothing but the inside of ${solid}, where no light reaches`;
  const hint = 'Move "from" outside, or put a light in there too.';
  return new InputError(cause, { path: description.camera.origin, hint });
}
