import { type Choice, type InputFile, type MeshAsset, shared, Vec3 } from "../../../core/mod.ts";
import { quote, type Warn } from "../../../kit/parsing.ts";
import { openCompanion } from "../_companions.ts";
import { VERTEX_COLORS } from "../_mesh/colors.ts";
import { type MtlMaterial, parseMtl } from "./mtl.ts";
import type { NameAtLine, ObjParser } from "./parser.ts";
import { type MeshTraits, translate } from "./translate.ts";

/** Finds the materials that an OBJ file's faces use. A face whose material is missing has none. */
export async function loadMaterials(
  file: InputFile,
  { libraries, materialRuns }: ObjParser,
  mesh: MeshAsset,
  warn: Warn,
): Promise<Pick<MeshAsset, "materials" | "materialIndices">> {
  const { known, complete } = await readLibraries(file, libraries, warn);
  const materials: Choice[] = [], numbers = [0, 1].map(() => new Map<MtlMaterial, number>());
  if (mesh.colors) materials.push({ type: "diffuse", color: VERTEX_COLORS });
  const triangles = mesh.indices.length / 3;
  const materialIndices = shared(Int32Array, triangles).fill(materials.length - 1);
  let length: number | undefined;
  const traits = (hasColors: boolean): MeshTraits => ({
    hasColors,
    uvLength: () => length ??= uvLength(mesh),
  });
  for (const [run, { name, line, first }] of materialRuns.entries()) {
    const material = known.get(name) ?? known.get(simplify(name));
    const end = materialRuns[run + 1]?.first ?? triangles;
    if (first === end) continue;
    if (material) {
      // A file may join a painted scan with parts that have only their `Kd`.
      const painted = isPainted(mesh, first, end), made = numbers[Number(painted)];
      if (!made.has(material)) {
        made.set(material, materials.push(await translate(material, traits(painted))) - 1);
      }
      materialIndices.fill(made.get(material)!, first, end);
    } else if (complete) {
      warn(`no MTL file defines the material ${quote(name)}`, line);
    }
  }
  return materials.length > 0 ? { materials, materialIndices } : {};
}

/** Whether any vertex of some triangles has a colour other than white. */
function isPainted({ colors, indices }: MeshAsset, first: number, end: number): boolean {
  if (!colors) return false;
  const { values } = colors;
  return indices.subarray(3 * first, 3 * end).some((vertex) =>
    values[4 * vertex] + values[4 * vertex + 1] + values[4 * vertex + 2] < 3
  );
}

/** The mean length in the scene of one unit of u or v, from the ratio of the areas. */
function uvLength({ positions: p, indices, uvs }: MeshAsset): number {
  if (!uvs?.indices) return 0;
  const { values: t, indices: corners } = uvs,
    first = new Vec3(),
    second = new Vec3(),
    normal = new Vec3();
  let area = 0, uvArea = 0;
  for (let at = 0; at < indices.length; at += 3) {
    const i = 2 * corners[at], j = 2 * corners[at + 1], k = 2 * corners[at + 2];
    const mapped = (t[j] - t[i]) * (t[k + 1] - t[i + 1]) - (t[k] - t[i]) * (t[j + 1] - t[i + 1]);
    if (mapped === 0) continue;
    const a = 3 * indices[at], b = 3 * indices[at + 1], c = 3 * indices[at + 2];
    first.set(p[b] - p[a], p[b + 1] - p[a + 1], p[b + 2] - p[a + 2]);
    second.set(p[c] - p[a], p[c + 1] - p[a + 1], p[c + 2] - p[a + 2]);
    area += normal.cross(first, second).length();
    uvArea += Math.abs(mapped);
  }
  return Number.isFinite(area / uvArea) ? Math.sqrt(area / uvArea) : 0;
}

/** A name as it is matched when nothing matches it exactly. */
function simplify(name: string): string {
  return withoutComment(name).normalize().toLowerCase().replace(/\s+/g, " ");
}

function withoutComment(text: string): string {
  return text.replace(/\s#.*/, "").trim();
}

/** All materials, by their names and by their simplified names. The first library wins. */
async function readLibraries(
  file: InputFile,
  libraries: readonly NameAtLine[],
  warn: Warn,
): Promise<{ known: Map<string, MtlMaterial>; complete: boolean }> {
  let complete = true;
  const entries: [string, MtlMaterial][] = [], seen = new Set<string>();
  for (const { name, line } of libraries) {
    if (seen.has(name)) continue;
    seen.add(name);
    // The statement lists files between blanks, but exporters also write one name with blanks in it.
    const whole = await openCompanion(file, name);
    for (const path of whole ? [name] : withoutComment(name).split(/(?<=\.mtl"?)\s+/i)) {
      const library = whole ?? await openCompanion(file, path);
      for (const entry of library ? parseMtl(library) : []) entries.push(entry);
      if (library) continue;
      warn(`the material file ${quote(path)} is missing`, line);
      complete = false;
    }
  }
  entries.reverse();
  const simplified = entries.map(([name, material]) => [simplify(name), material] as const);
  return { known: new Map([...simplified, ...entries]), complete };
}
