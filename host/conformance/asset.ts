/** Holds what a reader returns to the promises of core/assets.ts. */
import type { Asset, Attribute, ImageAsset, MeshAsset, VolumeAsset } from "../../core/mod.ts";

type Fault = string | undefined;
type Numbers = ArrayLike<number> & Iterable<number>;

/** The numbers in one value of each attribute of a mesh. */
const WIDTHS = { normals: 3, uvs: 2, uvs2: 2, colors: 4, tangents: 4 } as const;

/** What is wrong with an array that must hold finite numbers in groups of `width`, if anything. */
function faultOfNumbers(name: string, values: Numbers, width: number, count?: number): Fault {
  if (!ArrayBuffer.isView(values)) return `\`${name}\` is no typed array`;
  if (count === undefined ? values.length % width !== 0 : values.length !== width * count) {
    const due = count === undefined ? `a multiple of ${width}` : width * count;
    return `\`${name}\` has ${values.length} numbers, not ${due}`;
  }
  for (const value of values) if (!Number.isFinite(value)) return `\`${name}\` holds ${value}`;
}

function faultOfIndices(name: string, indices: Numbers, limit: number): Fault {
  for (const index of indices) {
    if (index >= limit) {
      return `\`${name}\` holds ${index}, but there are only ${limit} to choose from`;
    }
  }
}

function faultOfAttribute(name: keyof typeof WIDTHS, attribute: Attribute, mesh: MeshAsset): Fault {
  const { values, indices = mesh.indices } = attribute;
  return faultOfNumbers(`${name}.values`, values, WIDTHS[name]) ??
    faultOfNumbers(`${name}.indices`, indices, 1, mesh.indices.length) ??
    faultOfIndices(`${name}.indices`, indices, values.length / WIDTHS[name]);
}

function faultOfMesh(mesh: MeshAsset): Fault {
  const { positions, indices, materials = [], materialIndices } = mesh;
  if (!(positions instanceof Float64Array && indices instanceof Uint32Array)) {
    return "`positions` is no Float64Array, or `indices` no Uint32Array";
  }
  return faultOfNumbers("positions", positions, 3) ?? faultOfNumbers("indices", indices, 3) ??
    faultOfIndices("indices", indices, positions.length / 3) ??
    (Object.keys(WIDTHS) as (keyof typeof WIDTHS)[])
      .map((name) => mesh[name] && faultOfAttribute(name, mesh[name], mesh)).find(Boolean) ??
    (materialIndices &&
      (faultOfNumbers("materialIndices", materialIndices, 1, indices.length / 3) ??
        faultOfIndices("materialIndices", materialIndices, materials.length)));
}

function faultOfVolume({ size, samples, origin, axes, slope, intercept }: VolumeAsset): Fault {
  if (!size.every((side) => Number.isInteger(side) && side >= 2)) return `\`size\` is ${size}`;
  if (slope === 0 || ![...origin, ...axes.flat(), slope, intercept].every(Number.isFinite)) {
    return "`slope` is 0, or it, `intercept`, `origin` or `axes` is not finite";
  }
  return faultOfNumbers("samples", samples, 1, size[0] * size[1] * size[2]);
}

function faultOfImage({ width, height, pixels, alpha }: ImageAsset): Fault {
  if (![width, height].every((side) => Number.isInteger(side) && side > 0)) {
    return `it is ${width} × ${height} pixels`;
  }
  return faultOfNumbers("pixels", pixels, 3, width * height) ??
    (alpha && faultOfNumbers("alpha", alpha, 1, width * height));
}

/** What is wrong with an asset, in words, if anything. */
export function faultOfAsset(asset: Asset): Fault {
  switch (asset.kind) {
    case "mesh":
      return faultOfMesh(asset);
    case "volume":
      return faultOfVolume(asset);
    case "image":
      return faultOfImage(asset);
    case "points":
      return faultOfNumbers("positions", asset.positions, 3);
    case "scene":
      return typeof asset.manifest === "object" ? undefined : "the scene has no `manifest`";
    default:
      return `its \`kind\` is ${JSON.stringify((asset as Asset).kind)}`;
  }
}
