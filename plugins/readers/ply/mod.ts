import {
  type Asset,
  type Choice,
  definePlugin,
  type InputFile,
  type MeshAsset,
  shared,
} from "../../../core/mod.ts";
import { quote, type Warn, warnOnce } from "../../../kit/parsing.ts";
import { VERTEX_COLORS } from "../_mesh/colors.ts";
import { type PlyContent, readPly } from "../_ply/read.ts";

/** A scan's colours and photographs hold its shading already, so it is drawn matt. */
async function materialsOf(
  file: InputFile,
  mesh: MeshAsset,
  { textureFiles, textureNumbers }: PlyContent,
  warn: Warn,
): Promise<Pick<MeshAsset, "materials" | "materialIndices">> {
  const materials: Choice[] = [], byPath = new Map<string, number>();
  if (mesh.colors) {
    const clear = mesh.colors.values.some((value, i) => i % 4 === 3 && value < 1);
    materials.push({
      type: "diffuse",
      color: VERTEX_COLORS,
      ...clear && { opacity: { ...VERTEX_COLORS, channel: "a" } },
    });
  }
  const plain = materials.length - 1;
  for (const { path, line } of textureFiles) {
    if (byPath.has(path)) continue;
    if (!mesh.uvs) warn(`there are no texture coordinates for ${quote(path)}`, line);
    // Most large meshes have no textures, and need not wait for this code to load.
    const image = mesh.uvs &&
      await (await import("../_image/textures.ts")).openTexture(file, path, warn, line);
    byPath.set(
      path,
      image
        ? materials.push({ type: "diffuse", color: { type: "image", file: image } }) - 1
        : plain,
    );
  }
  if (materials.length === 0) return {};
  const byNumber = textureFiles.map(({ path }) => byPath.get(path));
  const materialIndices = shared(Int32Array, mesh.indices.length / 3).fill(byNumber[0] ?? plain);
  textureNumbers?.forEach((number, triangle) =>
    materialIndices[triangle] = byNumber[number] ?? plain
  );
  return { materials, materialIndices };
}

async function read(file: InputFile): Promise<Asset> {
  const warn = warnOnce(file), content = readPly(file, warn), { geometry } = content;
  if (geometry.kind === "points") return geometry;
  return { ...geometry, ...await materialsOf(file, geometry, content, warn) };
}

export default definePlugin({
  api: 1,
  kind: "reader",
  name: "ply",
  description: "Stanford PLY meshes, as text or binary, with their colours and textures. A file " +
    "with no faces is read as points.",
  parameters: {},
  create: () => ({ read }),
});
