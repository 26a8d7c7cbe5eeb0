import { type Asset, definePlugin, InputError, type InputFile } from "../../../core/mod.ts";
import { warnOnce } from "../../../kit/parsing.ts";
import { ObjParser } from "./parser.ts";

async function read(file: InputFile): Promise<Asset> {
  const warn = warnOnce(file), parser = new ObjParser(file.text(), warn);
  const mesh = parser.parse();
  if (mesh.positions.length === 0) throw new InputError("the file has no vertices (v lines)");
  if (mesh.indices.length === 0) {
    if (mesh.colors) warn("the colours of points are not drawn");
    return { kind: "points", positions: mesh.positions };
  }
  if (!mesh.colors && parser.libraries.length + parser.materialRuns.length === 0) return mesh;
  // Most large meshes have no materials, and need not wait for this code to load.
  const { loadMaterials } = await import("./materials.ts");
  return { ...mesh, ...await loadMaterials(file, parser, mesh, warn) };
}

export default definePlugin({
  api: 1,
  kind: "reader",
  name: "obj",
  description: "Wavefront OBJ meshes, with vertex colours and the materials and textures " +
    "of their MTL files. A file with no faces is read as points.",
  parameters: {},
  create: () => ({ read }),
});
