/**
 * Raydock, a ray tracer made of plugins. Run this module for the command line, or import it to load
 * a scene, render it and cast rays. Plugins import `core/mod.ts` instead.
 *
 * @module
 */
import type * as Library from "./host/library.ts";
import type { Overrides } from "./host/manifest/request.ts";

export { type ErrorDetails, InputError } from "./core/error.ts";
export type { Channel, Channels, Choice, Moment, Picture, Triple } from "./core/mod.ts";
export type { Rendering, RenderOptions, Scene } from "./host/library.ts";
export type { Overrides } from "./host/manifest/request.ts";
export type { Manifest, Plugins } from "./host/manifest/types.ts";
export type { Kit, PluginFactory, PluginHost } from "./host/registry/kit.ts";
export type { RayCounts } from "./host/render/tile_grid.ts";
export type { Intersection } from "./host/render/probe.ts";

// Both halves load on demand: the command line starts sooner, and the library needs no import map.

/**
 * Loads a scene: any file that the command line takes, by path or `file:` URL, or a manifest's data,
 * whose paths then start from the current folder. A fault in it rejects with an `InputError`.
 *
 * ```ts
 * const scene = await loadScene({ objects: [{ type: "sphere" }] }, { width: 64, height: 64 });
 * if (scene.cast([0, 0, 5], [0, 0, -1])?.t !== 4) throw new Error("The unit sphere is 4 away");
 * const png = await (await scene.render()).encode("png");
 * ```
 */
export async function loadScene(
  scene: string | URL | Record<string, unknown>,
  overrides: Overrides = {},
): Promise<Library.Scene> {
  const library: typeof Library = await import(import.meta.resolve("./host/library.ts"));
  return await library.loadScene(scene, overrides);
}

if (import.meta.main) {
  const entry = import.meta.url.startsWith("file:")
    ? import.meta.resolve("./host/cli/start.ts")
    : import.meta.resolve("./host/cli/remote.ts");
  const { start } = await import(entry);
  Deno.exit(await start(Deno.args));
}
