/** Scenes and their parts, built on the calling thread. */
import type { Triple } from "../../core/mod.ts";
import SceneService from "../../host/engine/scene_service.ts";
import { Loader } from "../../host/load/loader.ts";
import { openSource } from "../../host/load/source.ts";
import { Film } from "../../host/render/film.ts";
import { renderTiles } from "../../host/render/render_tiles.ts";
import { SobolSampler } from "../../host/render/sampler.ts";

export { cast } from "../../host/render/probe.ts";

/** A manifest's data, or the path of any scene. */
type Manifest = string | Record<string, unknown>;

async function serviceOf(scene: Manifest, overrides = {}) {
  const source = typeof scene === "string"
    ? await openSource(scene)
    : { file: "test.yaml", manifest: scene };
  const service = new SceneService();
  return {
    service,
    summary: await service.load({ file: source.file, manifest: source.manifest, overrides }),
  };
}

export async function build(scene: Manifest, overrides = {}) {
  const { service, summary } = await serviceOf(scene, overrides);
  return { ...service.scene, notes: summary.notes, primitives: summary.primitives };
}

export async function renderPixels(scene: Manifest, overrides = {}) {
  const { service, summary } = await serviceOf(scene, overrides);
  const film = new Film(summary.image);
  await renderTiles(film, [(task) => service.render(task)]);
  if (film.invalid > 0) throw new Error(`${film.invalid} samples were NaN or infinite`);
  return { ...film.picture, rays: film.rays, primitives: summary.primitives };
}

export async function makeShape(shape: unknown, accelerator: unknown = "none") {
  return (await build({ accelerator, lights: [], objects: [shape] })).objects[0].shape;
}

export async function makeMaterial(material: unknown) {
  const objects = [{ type: "sphere", material }];
  return (await build({ accelerator: "none", lights: [], objects })).objects[0].material!;
}

export async function makeTexture(texture: unknown) {
  const objects = [{ type: "sphere", material: { type: "diffuse", color: texture } }];
  const { description, builder } = await build({ accelerator: "none", lights: [], objects });
  const { input } = description.objects[0].material!.params.color as { input: Triple };
  return builder.texture(input);
}

/** A light around a unit sphere's box. For a light that adds an object, it is that object's. */
export async function makeLight(light: unknown) {
  const { world } = await build({ accelerator: "none", lights: [light], objects: [] });
  return world.lights.at(-1)!;
}

export async function readAsset(path: string, parameters?: Record<string, unknown>) {
  const loader = new Loader({ file: path, overrides: {} });
  return { asset: await loader.read(path, parameters), notes: [...loader.notes] };
}

export function newSampler(seed = 0) {
  return new SobolSampler(seed);
}
