import type { Material } from "../../../core/mod.ts";

/**
 * Whether a material shows or glows on one side only. A closed surface that faces inward is then
 * meant to, as a room or a sky dome is, and its normals are left alone.
 */
export function hasOneSide(material: Material | undefined): boolean {
  return !!(material?.singleSided || material?.emission?.oneSided);
}
