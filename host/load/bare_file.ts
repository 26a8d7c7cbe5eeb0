/** Makes the manifest for a file that is rendered by itself: a mesh, a scan, points or a model. */
import {
  type Asset,
  InputError,
  type ModelScene,
  type SceneAsset,
  type Shot,
} from "../../core/mod.ts";
import { suggest } from "../base/suggest.ts";
import { absolute } from "../files/paths.ts";
import { SHAPE_FOR_ASSET } from "../manifest/defaults.ts";
import type { Overrides } from "../manifest/request.ts";
import { stage } from "./staging.ts";

/** The name that asks for a view of the whole model, in place of one of its cameras. */
const AUTOMATIC = "auto";

export async function sceneOfFile(
  file: string,
  content: ModelScene | Asset,
  overrides: Overrides,
): Promise<SceneAsset> {
  if (overrides.studio === false) {
    const asset = "shoot" in content ? undefined : content;
    const type = SHAPE_FOR_ASSET[asset?.kind ?? "mesh"];
    const camera = asset?.kind === "volume" ? asset.pose : undefined;
    if (type) {
      return { kind: "scene", manifest: { camera, objects: [{ type, file: absolute(file) }] } };
    }
  }
  if ("shoot" in content) return stage(await content.shoot(shotOf(content, overrides)), overrides);
  refuseShot(overrides);
  if (content.kind === "scene") {
    const { manifest, duration, lineOf, fileOf } = content;
    return {
      kind: "scene",
      manifest,
      duration,
      lineOf: lineOf?.bind(content),
      fileOf: fileOf?.bind(content),
    };
  }
  const type = SHAPE_FOR_ASSET[content.kind];
  if (!type) throw new InputError("this is a picture, not a scene, a mesh or a volume", { file });
  const objects = [{ type, file: absolute(file) }];
  // Only the shape knows how large a volume's surface or a cloud's particles are.
  const fit = overrides.turn === undefined ? "outline" : "box";
  const outline = content.kind === "mesh" ? [content.positions] : undefined;
  const camera = outline ? undefined : { ...content.kind === "volume" && content.pose, fit };
  return stage({ kind: "scene", manifest: { camera, objects }, outline }, overrides);
}

/** Refuses the name of a camera, an animation or a variant, for a scene that has no such names. */
export function refuseShot(overrides: Overrides): void {
  shotOf({}, overrides);
}

function shotOf(
  { cameras = [], animations = [], variants = [] }: Omit<ModelScene, "shoot">,
  { view, camera, animation, variant, time }: Overrides,
): Shot {
  const automatic = view === undefined ? cameras.length === 0 || !!camera : view === AUTOMATIC;
  return {
    time: time ?? (animation === undefined ? undefined : 0),
    camera: automatic ? undefined : indexOf("camera", view, cameras) ?? 0,
    animation: indexOf("animation", animation, animations),
    variant: indexOf("variant", variant, variants),
  };
}

/** The place in `names` of a name, in any case, or of a number from 0. */
function indexOf(
  what: string,
  given: string | undefined,
  names: readonly string[],
): number | undefined {
  if (given === undefined) return undefined;
  const index = [
    names.indexOf(given),
    names.findIndex((name) => name.toLowerCase() === given.toLowerCase()),
    /^\d+$/.test(given) ? Number(given) : -1,
  ].find((place) => place >= 0 && place < names.length);
  if (index !== undefined) return index;
  const hint = names.length > 0
    ? suggest(given, names)
    : `Only a model file, such as glTF, can name ${what}s, and this scene has none.`;
  throw new InputError(`there is no ${what} called "${given}"`, { path: [`--${what}`], hint });
}
