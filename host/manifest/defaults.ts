/** What a scene gets where it is silent. */
import type { Choice } from "../../core/mod.ts";

export const DEFAULT_TYPES = {
  accelerator: "bvh",
  integrator: "whitted",
  camera: "pinhole",
  denoiser: "guided",
  studio: "studio",
  material: "diffuse",
} as const;

/** A key light over the viewer's left shoulder, a fill from the right, and a little ambience. */
export const DEFAULT_LIGHTS: readonly Choice[] = [
  { type: "directional", direction: [0.5, -0.7, -0.7], relativeTo: "camera", intensity: 2.8 },
  { type: "directional", direction: [-0.8, 0.1, -0.6], relativeTo: "camera", intensity: 0.6 },
  { type: "ambient", intensity: 0.08 },
];

/**
 * For a model that is rendered by itself, the samples that each integrator needs before the denoiser.
 * One that is not listed may draw data and not light, so it gets neither that nor the studio's floor.
 */
export const STUDIO_SAMPLES: Readonly<Record<string, number | undefined>> = {
  whitted: 3,
  raycast: 3,
  photon: 8,
  path: 32,
};

/** Such a model's denoiser. A directly lit scene needs no third scale, and so few samples need more strength. */
export const STUDIO_DENOISER: Choice = { type: "guided", scales: 2, strength: 1.5 };

/** The shape that draws a bare file, by what the file holds. */
export const SHAPE_FOR_ASSET: Readonly<Record<string, string>> = {
  mesh: "mesh",
  volume: "isosurface",
  points: "particles",
};
