/**
 * Rewrites the JSON of glTF 1.0 as 2.0: geometry, nodes, and each material's diffuse colour or
 * texture. Version 1.0 keeps its parts in objects, by name, where 2.0 has lists. Values are passed
 * on unchecked, for the schema of 2.0 to judge.
 */
import { InputError } from "../../../core/mod.ts";
import { quote } from "../../../kit/parsing.ts";

type Entry = Record<string, unknown>;

/** What lies at a path of keys, as an object. It is an empty one if nothing does. */
function at(value: unknown, ...keys: string[]): Entry {
  return keys.reduce((entry, key) => Object(entry[key]), Object(value));
}

function mapList(list: unknown, change: (item: unknown) => unknown): unknown {
  return Array.isArray(list) ? list.map(change) : list;
}

/** The named parts of a file, and the places that they get in lists. */
class Parts {
  readonly #places = new Map<string, Map<unknown, number>>();

  constructor(private readonly json: Entry) {}

  map(kind: string, change: (entry: Entry, id: string) => Entry): Entry[] {
    return Object.entries(at(this.json, kind)).map(([id, entry]) => change(at(entry), id));
  }

  index(kind: string, id: unknown): number | undefined {
    if (id === undefined) return undefined;
    if (!this.#places.has(kind)) {
      this.#places.set(kind, new Map(Object.keys(at(this.json, kind)).map((key, i) => [key, i])));
    }
    const place = this.#places.get(kind)!.get(id);
    if (place !== undefined) return place;
    const name = typeof id === "string" ? id : JSON.stringify(id);
    throw new InputError(`${quote(name)} is not among the file's ${kind}`);
  }

  indices(kind: string, ids: unknown): unknown {
    return mapList(ids, (id) => this.index(kind, id));
  }
}

export function upgrade(json: Entry): Entry {
  const parts = new Parts(json);
  return {
    ...upgradeStorage(parts),
    images: parts.map("images", (image) => {
      const { bufferView } = at(image, "extensions", "KHR_binary_glTF");
      return { uri: image.uri, bufferView: parts.index("bufferViews", bufferView) };
    }),
    samplers: parts.map("samplers", (sampler) => sampler),
    textures: parts.map("textures", ({ source, sampler }) => ({
      source: parts.index("images", source),
      sampler: parts.index("samplers", sampler),
    })),
    materials: parts.map("materials", (material) => upgradeMaterial(parts, material)),
    meshes: parts.map("meshes", ({ primitives }) => ({
      primitives: mapList(primitives, (primitive) => upgradePrimitive(parts, at(primitive))),
    })),
    nodes: upgradeNodes(parts),
    scenes: parts.map("scenes", ({ nodes }) => ({ nodes: parts.indices("nodes", nodes) })),
    scene: parts.index("scenes", json.scene),
    extensionsUsed: Array.isArray(json.extensionsUsed)
      ? json.extensionsUsed.filter((name) => !/^KHR_(binary_glTF|materials_common)$/.test(name))
      : undefined,
  };
}

/** A stride belongs to the accessor in 1.0, so an accessor with one gets a view of its own. */
function upgradeStorage(parts: Parts): Entry {
  const buffers = parts.map("buffers", ({ uri }, id) => id === "binary_glTF" ? {} : { uri });
  const bufferViews = parts.map("bufferViews", (view) => ({
    ...view,
    buffer: parts.index("buffers", view.buffer),
  }));
  const accessors = parts.map("accessors", ({ byteStride, ...accessor }) => {
    const view = parts.index("bufferViews", accessor.bufferView);
    if (!byteStride || view === undefined) return { ...accessor, bufferView: view };
    return { ...accessor, bufferView: bufferViews.push({ ...bufferViews[view], byteStride }) - 1 };
  });
  return { buffers, bufferViews, accessors };
}

function upgradeMaterial(parts: Parts, material: Entry): Entry {
  const common = at(material, "extensions", "KHR_materials_common", "values");
  const diffuse = common.diffuse ?? at(material, "values").diffuse;
  const paint = typeof diffuse === "string"
    ? { baseColorTexture: { index: parts.index("textures", diffuse) } }
    : {
      baseColorFactor: Array.isArray(diffuse) ? [...diffuse.slice(0, 3), 1] : [0.5, 0.5, 0.5, 1],
    };
  return { pbrMetallicRoughness: { ...paint, metallicFactor: 0 }, doubleSided: true };
}

function upgradePrimitive(parts: Parts, { attributes, indices, material, mode }: Entry): Entry {
  const named = Object.entries(at(attributes)).map(([name, id]) => [
    name.replace(/^(TEXCOORD|COLOR)$/, "$1_0"),
    parts.index("accessors", id),
  ]);
  return {
    attributes: Object.fromEntries(named),
    indices: parts.index("accessors", indices),
    material: parts.index("materials", material),
    mode,
  };
}

/** A node may have several meshes in 1.0, so each becomes a new child of it. */
function upgradeNodes(parts: Parts): Entry[] {
  const nodes = parts.map("nodes", (node) => node), added: Entry[] = [];
  const childFor = (id: unknown): number =>
    nodes.length + added.push({ mesh: parts.index("meshes", id) }) - 1;
  const upgraded = nodes.map(({ children = [], meshes = [], ...node }) => ({
    ...node,
    camera: undefined,
    skin: undefined,
    children: [parts.indices("nodes", children), mapList(meshes, childFor)].flat(),
  }));
  return [...upgraded, ...added];
}
