import { definePlugin, type InputFile, type SceneAsset } from "../../../core/mod.ts";
import { Parser } from "./parser.ts";
import { Sources } from "./sources.ts";
import { WorldBuilder } from "./world.ts";

async function read(file: InputFile): Promise<SceneAsset> {
  const sources = new Sources(file);
  const declarations = await new Parser(sources, { file: file.name, line: 1 }).parse(file);
  return sources.scene(await new WorldBuilder(sources, declarations).manifest());
}

export default definePlugin({
  api: 1,
  kind: "reader",
  name: "pbrt",
  description: "Whole scenes in the format of pbrt-v4, with their camera, lights, materials and " +
    "media. Spectra become RGB, and each thing that is approximated gives one warning.",
  parameters: {},
  create: () => ({ read }),
});
