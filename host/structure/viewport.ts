import { Ray, shared, Surface } from "../../core/mod.ts";
import type { BuiltScene } from "../scene/build.ts";
import { evaluate, filmRay, fitProjection, type Projection } from "./projection.ts";

/** What boxes are drawn into: the camera's view, with a depth buffer of the scene's surfaces. */
export interface Viewport {
  readonly projection: Projection;
  readonly width: number;
  readonly height: number;
  readonly depths: Float32Array;
  /** From 1 to 255 by how squarely each pixel's surface faces the camera, or 0 where there is none. */
  readonly shades: Uint8Array;
}

/** The camera's matrix, unless it has none. */
export function projectionOf({ camera, bounds }: BuiltScene): Projection | undefined {
  return fitProjection(camera, bounds.radius());
}

/** A viewport of the picture's shape, whose longer side has `size` pixels. Unless `solid`, nothing hides a line. */
export function traceViewport(scene: BuiltScene, size: number, solid = true): Viewport | undefined {
  const { camera, world, description: { image } } = scene, projection = projectionOf(scene);
  if (!projection) return undefined;
  const [width, height] = [image.width, image.height]
    .map((side) => Math.ceil(side * size / Math.max(image.width, image.height)));
  const depths = shared(Float32Array, width * height).fill(Infinity);
  const shades = shared(Uint8Array, width * height), ray = new Ray(), surface = new Surface();
  for (let y = 0, at = 0; solid && y < height; y++) {
    for (let x = 0; x < width; x++, at++) {
      filmRay(camera, (2 * x + 1) / width - 1, 1 - (2 * y + 1) / height, ray);
      if (!world.intersect(ray, surface)) continue;
      depths[at] = evaluate(projection.depth, surface.point);
      shades[at] = 1 + 254 * Math.abs(surface.shading.dot(ray.direction));
    }
  }
  return { projection, width, height, depths, shades };
}
