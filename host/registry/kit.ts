/** The kit, for a plugin that cannot import it: one from npm does not see Raydock's import map. */
import { type Core, InputError } from "../../core/mod.ts";
import { suggest } from "../base/suggest.ts";

/** The kit's modules, by the name that follows `raydock/kit/`. */
export interface Kit {
  /** For accelerators. */
  acceleration: typeof import("../../kit/acceleration.ts");
  /** For shapes. */
  geometry: typeof import("../../kit/geometry.ts");
  /** For writers. */
  image: typeof import("../../kit/image.ts");
  /** For integrators. */
  lighting: typeof import("../../kit/lighting.ts");
  /** The lobes that materials are made of. */
  lobes: typeof import("../../kit/lobes.ts");
  /** For readers. */
  parsing: typeof import("../../kit/parsing.ts");
  /** Warps and distributions. */
  sampling: typeof import("../../kit/sampling.ts");
  /** For materials. */
  scattering: typeof import("../../kit/scattering.ts");
  /** Affine maps. */
  transform: typeof import("../../kit/transform.ts");
}

/** What a plugin's function is given after the core. */
export interface PluginHost {
  /** Imports a module of the kit, such as `"sampling"`. */
  readonly kit: <Name extends keyof Kit>(name: Name) => Promise<Kit[Name]>;
}

/** A default export that makes a plugin, or a list of them, without importing Raydock. */
export type PluginFactory = (core: Core, host: PluginHost) => unknown;

export const KIT_MODULES: readonly string[] = [
  "acceleration",
  "geometry",
  "image",
  "lighting",
  "lobes",
  "parsing",
  "sampling",
  "scattering",
  "transform",
];

export const PLUGIN_HOST: PluginHost = Object.freeze({
  kit(name: string): Promise<never> {
    if (KIT_MODULES.includes(name)) {
      return import(import.meta.resolve(`../../kit/${name}.ts`)) as Promise<never>;
    }
    const hint = suggest(String(name), KIT_MODULES);
    return Promise.reject(new InputError(`the kit has no module "${name}"`, { hint }));
  },
});
