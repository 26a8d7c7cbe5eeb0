/** Checks that the parts of a glTF file fit together, before any is unpacked. */
import { checkLimit, InputError } from "../../../core/mod.ts";
import { formatCount, quote, type Warn } from "../../../kit/parsing.ts";
import type { View } from "./buffers.ts";
import { MATERIAL_EXTENSIONS } from "./material_schema.ts";
import { COMPONENT_SIZES, type Model, WIDTHS } from "./schema.ts";

const READ_EXTENSIONS = new Set([
  ...MATERIAL_EXTENSIONS,
  "EXT_mesh_gpu_instancing",
  "EXT_meshopt_compression",
  "EXT_texture_webp",
  "KHR_draco_mesh_compression",
  "KHR_lights_punctual",
  "KHR_materials_variants",
  "KHR_mesh_quantization",
  "KHR_meshopt_compression",
  "KHR_node_visibility",
  "KHR_texture_basisu",
  "KHR_texture_transform",
  // These hold only metadata.
  "KHR_xmp",
  "KHR_xmp_json_ld",
]);

/** Extensions without which the geometry is still right. */
const COSMETIC_EXTENSIONS = /^[A-Z]+_(materials?|textures?|techniques?|lights|animation)_/;

/** Refuses a file that needs an unknown extension for its geometry, and warns of any other. */
export function checkExtensions({ extensionsRequired, extensionsUsed }: Model, warn: Warn): void {
  const required = new Set(extensionsRequired);
  for (const name of [...required, ...extensionsUsed]) {
    if (READ_EXTENSIONS.has(name)) continue;
    if (required.has(name) && !COSMETIC_EXTENSIONS.test(name)) {
      throw new InputError(`the file needs the extension ${quote(name)}, which is not read`, {
        hint: "Export the model again without it.",
      });
    }
    warn(`the extension ${quote(name)} is ignored`);
  }
}

/** The entry of a list that an index leads to. `place` names where the index stands. */
export function follow<T>(list: readonly T[], index: number, place: string): T {
  if (index < list.length) return list[index];
  throw new InputError(
    `${place} is ${index}, and its list has ${formatCount(list.length)} entries`,
  );
}

/** Checks that a part, which ends at the byte `end`, lies within a whole of `length` bytes. */
export function checkFit(part: string, end: number, whole: string, length: number): void {
  if (end <= length) return;
  const sizes = `ends at byte ${formatCount(end)} of ${whole}, which has ${formatCount(length)}`;
  throw new InputError(`${part} ${sizes}`, { hint: "The file is cut short or damaged." });
}

/** Checks that every accessor lies within its view. */
export function checkAccessors({ accessors }: Model, views: readonly View[]): void {
  const check = (
    place: string,
    { bufferView, byteOffset }: { bufferView?: number; byteOffset: number },
    count: number,
    size: number,
  ): void => {
    const { bytes, stride } = follow(views, bufferView!, `${place}.bufferView`);
    if (stride && stride < size) throw new InputError(`${place} is wider than its stride`);
    const end = byteOffset + (count - 1) * (stride || size) + size;
    checkFit(place, end, `bufferViews[${bufferView}]`, bytes.length);
  };
  const storedBytes = views.reduce((most, view) => Math.max(most, view.bytes.length), 0);
  let total = 0;
  accessors.forEach((accessor, i) => {
    const { bufferView, count, sparse } = accessor, place = `accessors[${i}]`;
    const size = WIDTHS[accessor.type] * COMPONENT_SIZES[accessor.componentType];
    if (bufferView !== undefined) check(place, accessor, count, size);
    else if (count > Math.max(storedBytes, 65_536)) {
      throw new InputError(
        `${place} counts ${formatCount(count)} values that the file does not hold`,
      );
    }
    if (sparse) {
      const { indices, values, count } = sparse;
      check(`${place}.sparse.indices`, indices, count, COMPONENT_SIZES[indices.componentType]);
      check(`${place}.sparse.values`, values, count, size);
    }
    checkLimit("bytes unpacked", total += count * size);
  });
}
