/**
 * Raydock's core: the contracts between the host and its plugins, and the maths that they are
 * written in. This is all that a plugin needs.
 *
 * @module
 */
export * from "./accelerator.ts";
export type * from "./assets.ts";
export { Bounds } from "./bounds.ts";
export type * from "./camera.ts";
export { Color, srgbToLinear } from "./color.ts";
export type * from "./context.ts";
export type * from "./denoiser.ts";
export { type ErrorDetails, InputError } from "./error.ts";
export { Crossings, Hit } from "./hit.ts";
export type * from "./integrator.ts";
export * from "./light.ts";
export { checkLimit, LIMITS } from "./limits.ts";
export * from "./material.ts";
export * from "./medium.ts";
export { API_VERSION, definePlugin, type Kind, type Kinds, type Plugin } from "./plugin.ts";
export { Primitives } from "./primitives.ts";
export { Ray, RayKind } from "./ray.ts";
export { RayBatch } from "./ray_batch.ts";
export type * from "./reader.ts";
export type * from "./sampler.ts";
export * as schema from "./schema.ts";
export type { Reference, Schema } from "./schema.ts";
export type * from "./shape.ts";
export { type ArrayType, shared } from "./shared.ts";
export { roundoff, Surface, VertexAttributes } from "./surface.ts";
export { intersectTriangle, triangleBounds, type Triangles } from "./triangle.ts";
export { type Triple, Vec3 } from "./vec3.ts";
export type * from "./writer.ts";

/** This module, as a plugin receives it when its default export is a function. */
export type Core = typeof import("./mod.ts");
