/** From a scene's file, of whatever format, to a manifest's data. */
import { InputError, type SceneAsset } from "../../core/mod.ts";
import type { Disk } from "../files/disk.ts";
import type { Checker } from "../manifest/checker.ts";
import { SHAPE_FOR_ASSET } from "../manifest/defaults.ts";
import type { Provenance } from "../manifest/description.ts";
import type { ManifestData } from "../manifest/include.ts";
import type { Overrides, SceneRequest } from "../manifest/request.ts";
import { parseManifest } from "../manifest/text.ts";
import type { Registry } from "../registry/registry.ts";
import type { Assets } from "./assets.ts";
import { isModule, isText } from "./source.ts";

/** A manifest's data, not yet checked, and what its source says about it. */
export interface SceneData extends ManifestData, Pick<SceneAsset, "duration"> {
  /** Present if it is made of several files. */
  readonly provenance?: Provenance;
  /** True if it is made of text alone, and so the same at every moment. */
  readonly isStill?: boolean;
}

interface Services {
  readonly disk: Disk;
  readonly registry: Registry;
  readonly assets: Assets;
  readonly checker: Checker;
}

function bareFile(): Promise<typeof import("./bare_file.ts")> {
  return import(import.meta.resolve("./bare_file.ts"));
}

async function readModule(
  file: string,
  { frame = 0, time = 0 }: Overrides,
  { registry }: Services,
): Promise<SceneData> {
  const { runSceneModule }: typeof import("../manifest/scene_module.ts") = await import(
    import.meta.resolve("../manifest/scene_module.ts")
  );
  return { manifest: await runSceneModule(file, { frame, time }, registry) };
}

async function readOwn(request: SceneRequest, services: Services): Promise<SceneData> {
  const { file, manifest, overrides } = request, { registry, assets, checker } = services;
  if (manifest === undefined && !isModule(file)) {
    await registry.importListed();
    return await (await bareFile()).sceneOfFile(file, await assets.open(file, checker), overrides);
  }
  const { view, animation, variant } = overrides;
  if ((view ?? animation ?? variant) !== undefined) (await bareFile()).refuseShot(overrides);
  if (manifest === undefined) return await readModule(file, overrides, services);
  if (!(manifest instanceof Uint8Array)) return { manifest };
  return { manifest: await parseManifest(manifest, file), isStill: true };
}

/** Undefined if there is no such file. */
async function readIncluded(
  file: string,
  overrides: Overrides,
  services: Services,
): Promise<SceneData | undefined> {
  const { disk, assets, checker } = services;
  if (isText(file)) {
    const bytes = await disk.read(file, "bytes in a manifest");
    return bytes && { manifest: await parseManifest(bytes, file) };
  }
  if (isModule(file)) return await readModule(file, overrides, services);
  const content = await assets.open(file, checker);
  if ("shoot" in content) return await content.shoot({ time: overrides.time });
  if (content.kind === "scene") return await (await bareFile()).sceneOfFile(file, content, {});
  const type = SHAPE_FOR_ASSET[content.kind];
  const hint = type && `Put it under "objects", as { type: ${type}, file: … }.`;
  throw new InputError(`this file holds ${content.kind} data, and is no scene`, { file, hint });
}

export async function readScene(request: SceneRequest, services: Services): Promise<SceneData> {
  const own = await readOwn(request, services), { file, overrides } = request;
  if (!Object(own.manifest).include) return own;
  const { resolveIncludes }: typeof import("../manifest/include.ts") = await import(
    import.meta.resolve("../manifest/include.ts")
  );
  let { duration, isStill } = own;
  const { value, provenance } = await resolveIncludes(own, file, async (included) => {
    const data = await readIncluded(included, overrides, services);
    isStill &&= isText(included);
    if (data?.duration) duration = Math.max(duration ?? 0, data.duration);
    return data;
  });
  return { manifest: value, duration, provenance, isStill };
}
