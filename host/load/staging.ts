/** Puts a model that is rendered by itself in the studio, before a camera. */
import type { SceneAsset } from "../../core/mod.ts";
import { BARE_IMAGE, DEFAULT_TYPES } from "../manifest/defaults.ts";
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
  { manifest, outline, duration }: SceneAsset,
  overrides: Overrides,
): SceneAsset {
  const own: Manifest = manifest, image = { ...BARE_IMAGE, ...own.image };
  const width = overrides.width ?? image.width, height = overrides.height ?? image.height;
  const aspect = width && height ? width / height : 4 / 3;
  const isWhole = !!own.lights && !!own.camera;
  const studio = {
    type: DEFAULT_TYPES.studio,
    intensity: (isWhole ? IN_A_SCENE : own.lights ? BESIDE_LIGHTS : 1) *
      2 ** -(image.exposure ?? 0),
    floor: !isWhole,
    ...outline && { up: [0, 1, 0], floorHeight: boundsOf(outline).min.y },
  };
  const camera = own.camera ?? (outline && frame(outline, aspect, overrides.turn !== undefined));
  const lights = [...own.lights ?? [], studio];
  return { kind: "scene", manifest: { ...manifest, camera, image, lights }, duration };
}
