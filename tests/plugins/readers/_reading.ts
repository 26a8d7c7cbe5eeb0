/** Runs the model, volume and table readers on files in memory. */
import { assert, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { type Asset, InputError, type InputFile, type MeshAsset, Vec3 } from "../../../core/mod.ts";
import { gunzip } from "../../../host/files/gunzip.ts";
import { formatOf } from "../../../host/files/paths.ts";
import { textBytes } from "../../../host/files/text.ts";

export type Content = string | Uint8Array;

const FOLDERS = ["obj", "nff", "pbrt", "ply"];

export function bytesOf(...parts: Content[]): Uint8Array {
  const arrays = parts.map((p) => typeof p === "string" ? new TextEncoder().encode(p) : p);
  const whole = new Uint8Array(arrays.reduce((sum, array) => sum + array.length, 0));
  arrays.reduce((at, array) => (whole.set(array, at), at + array.length), 0);
  return whole;
}

/** Numbers as bytes. `type` is as in the names of DataView's methods, such as `Float32`. */
export function pack(type: string, values: number[], little = true): Uint8Array {
  const size = Number(type.replace(/\D/g, "")) / 8;
  const view = new DataView(new ArrayBuffer(size * values.length));
  const set = view[`set${type}` as "setFloat32"].bind(view);
  values.forEach((v, i) => set(i * size, (/^Big/.test(type) ? BigInt(v) : v) as number, little));
  return new Uint8Array(view.buffer);
}

/** Reads the first of the files. The others lie beside it. */
export async function read<Kind extends Asset["kind"]>(
  kind: Kind | undefined,
  files: Record<string, Content>,
  params = {},
) {
  const warnings: string[] = [];
  const open = (name: string): InputFile => {
    const content = files[name], bytes = typeof content === "string" ? bytesOf(content) : content;
    return {
      name,
      bytes,
      text: () => textBytes(bytes),
      open: (path) => Promise.resolve(Object.hasOwn(files, path) ? open(path) : undefined),
      gunzip,
      warn: (message, line) => void warnings.push(`${name}:${line ?? ""}: ${message}`),
    };
  };
  const [name] = Object.keys(files), format = formatOf(name);
  const module = FOLDERS.includes(format) ? `${format}/mod` : format;
  const plugin = (await import(`../../../plugins/readers/${module}.ts`)).default;
  const asset = await plugin.create(params).read(open(name));
  assertEquals(asset.kind, kind ?? asset.kind);
  return { ...asset as Extract<Asset, { kind: Kind }>, warnings };
}

/** Asserts that reading fails, with `expected` in the text `line:column: cause` or in the hint. */
export async function refuses(files: Record<string, Content>, expected: string, params = {}) {
  const error = await assertRejects(() => read(undefined, files, params), InputError);
  assertStringIncludes(`${error}`, expected);
}

/** The corners of each triangle. */
export function corners({ positions, indices }: MeshAsset): number[][][] {
  const point = (at: number) => [...positions.subarray(3 * indices[at], 3 * indices[at] + 3)];
  return Array.from(
    { length: indices.length / 3 },
    (_, t) => [0, 1, 2].map((c) => point(3 * t + c)),
  );
}

/** Each triangle's normal by the right-hand rule, as long as its area. */
export function areaVectors(mesh: MeshAsset): Vec3[] {
  return corners(mesh).map((triangle) => {
    const [a, b, c] = triangle.map(([x, y, z]) => Vec3.of([x, y, z]));
    return new Vec3().cross(b.subtract(a), c.subtract(a)).scale(0.5);
  });
}

export function area(mesh: MeshAsset): number {
  return areaVectors(mesh).reduce((sum, vector) => sum + vector.length(), 0);
}

/** Asserts what the contracts promise of every asset. */
export function assertSound(asset: Asset): void {
  const finite = (values: Iterable<number>) => {
    for (const value of values) if (!Number.isFinite(value)) assert(false, `${value} in the asset`);
  };
  if (asset.kind === "volume") {
    assertEquals(asset.samples.length, asset.size[0] * asset.size[1] * asset.size[2]);
    finite([...asset.origin, ...asset.axes.flat(), asset.slope, asset.intercept]);
    if (asset.samples.BYTES_PER_ELEMENT >= 4) finite(asset.samples);
  }
  if (asset.kind !== "mesh" && asset.kind !== "points") return;
  finite(asset.positions);
  assert(asset.positions.length > 0 && asset.positions.buffer instanceof SharedArrayBuffer);
  if (asset.kind === "points") return;
  const { positions, indices, normals, uvs, materials = [], materialIndices } = asset;
  assert(indices.length > 0 && indices.every((index) => index < positions.length / 3));
  for (const [attribute, width] of [[normals, 3], [uvs, 2], [asset.colors, 4]] as const) {
    if (!attribute) continue;
    finite(attribute.values);
    const own = attribute.indices ?? indices;
    assert(own.length === indices.length && own.every((i) => i < attribute.values.length / width));
  }
  assertEquals(materialIndices?.length ?? indices.length / 3, indices.length / 3);
  assert(materialIndices?.every((index) => index >= -1 && index < materials.length) ?? true);
}
