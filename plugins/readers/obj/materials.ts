import { type Choice, type InputFile, type MeshAsset, shared } from "../../../core/mod.ts";
import { quote, type Warn } from "../../../kit/parsing.ts";
import { openCompanion } from "../_companions.ts";
import { type MtlMaterial, parseMtl } from "./mtl.ts";
import type { NameAtLine, ObjParser } from "./parser.ts";
import { translate } from "./translate.ts";

/** Finds the materials that an OBJ file's faces use. A face whose material is missing has none. */
export async function loadMaterials(
  file: InputFile,
  { libraries, materialRuns }: ObjParser,
  triangles: number,
  warn: Warn,
): Promise<Pick<MeshAsset, "materials" | "materialIndices">> {
  const { known, complete } = await readLibraries(file, libraries, warn);
  const materials: Choice[] = [], numbers = new Map<MtlMaterial, number>();
  const materialIndices = shared(Int32Array, triangles).fill(-1);
  for (const [run, { name, line, first }] of materialRuns.entries()) {
    const material = known.get(name) ?? known.get(simplify(name));
    const end = materialRuns[run + 1]?.first ?? triangles;
    if (first === end) continue;
    if (material) {
      if (!numbers.has(material)) {
        numbers.set(material, materials.push(await translate(material)) - 1);
      }
      materialIndices.fill(numbers.get(material)!, first, end);
    } else if (complete) {
      warn(`no MTL file defines the material ${quote(name)}`, line);
    }
  }
  return materials.length > 0 ? { materials, materialIndices } : {};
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
