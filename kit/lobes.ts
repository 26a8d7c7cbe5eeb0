/**
 * BSDFs as sums of lobes. A material places its lobes at each hit, and a `LobeSum` does the rest:
 * sampling, MIS between the lobes, layering, and the rays of a Whitted tracer. Each lobe is
 * reciprocal and gains no energy, and the rough ones make up for multiple scattering.
 *
 * ```ts
 * import { Color, Scatter, Surface } from "raydock/core";
 *
 * const fresnel = new SchlickFresnel(), lobe = new GgxLobe(fresnel), gold = new LobeSum([lobe]);
 * fresnel.headOn.set(1, 0.77, 0.34);
 *
 * // A material's `at` does this.
 * const surface = new Surface();
 * surface.toViewer.copy(surface.shading.set(0, 0, 1));
 * lobe.facets.place(surface, new Color().fill(0));
 * lobe.update();
 * const bsdf = gold.update(surface), ray = new Scatter();
 *
 * if (!bsdf.reflection(ray) || ray.weight.g !== 0.77) throw new Error("head on it shows its colour");
 * ```
 *
 * @module
 */
export { type AlbedoFunction, AlbedoTable } from "./_lobes/albedo.ts";
export { absorptionOf, DielectricLobe } from "./_lobes/dielectric.ts";
export { Fresnel, GgxLobe, SchlickFresnel } from "./_lobes/ggx_lobe.ts";
export { DiffuseLobe, Lobe, LobeSample, LobeSum, Part } from "./_lobes/sum.ts";
