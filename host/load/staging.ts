/** Puts a model that is rendered by itself in the studio, before a camera. */
import type { SceneAsset } from "../../core/mod.ts";
import { DEFAULT_TYPES, STUDIO_DENOISER, STUDIO_SAMPLES } from "../manifest/defaults.ts";
import type { Overrides } from "../manifest/request.ts";
import { boundsOf, frame } from "./framing.ts";

/** The studio's intensity beside a model's own lights, and beside those and a camera: a whole scene. */
const BESIDE_LIGHTS = 0.6, IN_A_SCENE = 0.15;

interface Manifest {
  readonly camera?: unknown;
  readonly lights?: readonly unknown[];
  readonly image?: {
    readonly width?: number;
    readonly height?: number;
    readonly exposure?: number;
  };
}

/** Adds to a model's scene what it leaves out. A model with an `outline` has +y up. */
export function stage(
  { manifest, outline: points, duration }: SceneAsset,
  overrides: Overrides,
): SceneAsset {
  // A program that chooses the camera also chooses the view, and which way is up.
  const outline = overrides.camera === undefined ? points : undefined;
  const { integrator = DEFAULT_TYPES.integrator } = overrides;
  const samples = STUDIO_SAMPLES[typeof integrator === "string" ? integrator : integrator.type];
  const own: Manifest = manifest, image = { samples, ...own.image };
  const width = overrides.width ?? image.width, height = overrides.height ?? image.height;
  const aspect = width && height ? width / height : 4 / 3;
  const isWhole = !!own.lights && !!own.camera;
  const studio = {
    type: DEFAULT_TYPES.studio,
    intensity: (isWhole ? IN_A_SCENE : own.lights ? BESIDE_LIGHTS : 1) *
      2 ** -(image.exposure ?? 0),
    // The floor matches the backdrop only in the studio's own light.
    floor: !own.lights && samples !== undefined,
    ...outline && { up: [0, 1, 0], floorHeight: boundsOf(outline).min.y },
  };
  const camera = own.camera ?? (outline && frame(outline, aspect, overrides.turn !== undefined));
  const lights = [...own.lights ?? [], studio];
  const denoiser = samples && STUDIO_DENOISER;
  return { kind: "scene", manifest: { denoiser, ...manifest, camera, image, lights }, duration };
}
