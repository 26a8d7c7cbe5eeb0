import type { Triple } from "../../core/mod.ts";
import type { Loader } from "../load/loader.ts";
import type { ImageSettings } from "../manifest/description.ts";
import type { BuiltScene } from "../scene/build.ts";
import { countPrimitives } from "../scene/statistics.ts";

/** What the main thread learns of a loaded scene. */
export interface Summary {
  readonly image: ImageSettings;
  readonly primitives: number;
  readonly view: { readonly from: Triple; readonly at: Triple; readonly up: Triple };
  readonly camera: string;
  readonly accelerator: string;
  readonly integrator: string;
  readonly denoiser?: string;
  /** How many seconds the scene says that its animation lasts. */
  readonly duration?: number;
  /** The third-party modules: the scene's own, if it is one, and the plugins'. */
  readonly modules: readonly string[];
  readonly notes: readonly string[];
  readonly buildSeconds: number;
}

export function summarize(scene: BuiltScene, loader: Loader): Summary {
  const { description, objects, camera: { view }, builder } = scene;
  return {
    image: description.image,
    primitives: countPrimitives(objects),
    view: { from: view.from.toArray(), at: view.at.toArray(), up: view.up.toArray() },
    camera: description.camera.type,
    accelerator: description.accelerator.type,
    integrator: description.integrator.type,
    denoiser: description.denoiser?.type,
    duration: loader.duration,
    modules: [...loader.registry.scenes, ...description.modules],
    notes: [...loader.registry.warnings, ...loader.notes],
    buildSeconds: builder.buildSeconds,
  };
}
