/** From a scene's file, of whatever format, to a manifest's data. */
import type { SceneAsset } from "../../core/mod.ts";
import type { Checker } from "../manifest/checker.ts";
import type { SceneRequest } from "../manifest/request.ts";
import { parseManifest } from "../manifest/text.ts";
import type { Registry } from "../registry/registry.ts";
import type { Assets } from "./assets.ts";
import { refuseShot, sceneOfFile } from "./bare_file.ts";

/** A manifest's data, not yet checked, and what its source says about it. */
export interface SceneData extends Pick<SceneAsset, "duration" | "lineOf"> {
  readonly manifest: unknown;
}

interface Services {
  readonly registry: Registry;
  readonly assets: Assets;
  readonly checker: Checker;
}

export async function readScene(
  { file, manifest, overrides }: SceneRequest,
  { registry, assets, checker }: Services,
): Promise<SceneData> {
  if (manifest === undefined) {
    await registry.importListed();
    return await sceneOfFile(file, await assets.open(file, checker), overrides);
  }
  refuseShot(overrides);
  return {
    manifest: manifest instanceof Uint8Array ? await parseManifest(manifest, file) : manifest,
  };
}
