/**
 * What materials are made of: reflection, refraction, Fresnel's equations, GGX microfacets, textured
 * inputs, and the parameters that every material has.
 *
 * ```ts
 * if (Math.abs(fresnelDielectric(1, 1.5) - 0.04) > 1e-12) throw new Error("glass reflects 4%");
 * ```
 *
 * @module
 */
export * from "./_scattering/common.ts";
export * from "./_scattering/ggx.ts";
export * from "./_scattering/optics.ts";
