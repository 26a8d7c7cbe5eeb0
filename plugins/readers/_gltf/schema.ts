/** The schema of glTF 2.0's JSON, as far as it is drawn. It drops every other key. */
import * as v from "npm:valibot@1.6.0";
import { InputError, schema } from "../../../core/mod.ts";
import { quote, type Warn } from "../../../kit/parsing.ts";
import { wrongVersion } from "./container.ts";
import { clamped, count, list, name, numbers, object, offset, part, text } from "./fields.ts";
import { material } from "./material_schema.ts";
import { upgrade } from "./upgrade.ts";

/** The number of components in each type of accessor. */
export const WIDTHS = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT2: 4, MAT3: 9, MAT4: 16 };

/** The size in bytes of each type of component. */
export const COMPONENT_SIZES = { 5120: 1, 5121: 1, 5122: 2, 5123: 2, 5125: 4, 5126: 4 };

const { boolean, number, oneOf } = schema;
const index = v.optional(count);

const fallback = part({ fallback: v.optional(boolean, false) });

const buffer = object({
  uri: v.optional(text),
  extensions: part({ EXT_meshopt_compression: fallback, KHR_meshopt_compression: fallback }),
});

const range = { buffer: count, byteOffset: offset, byteLength: count };

const meshopt = v.optional(object({
  ...range,
  byteStride: schema.integer(1, 256),
  count,
  mode: oneOf("ATTRIBUTES", "TRIANGLES", "INDICES"),
  filter: v.optional(oneOf("NONE", "OCTAHEDRAL", "QUATERNION", "EXPONENTIAL", "COLOR"), "NONE"),
}));

const bufferView = object({
  ...range,
  byteStride: v.optional(schema.integer(0, 255)),
  extensions: part({ EXT_meshopt_compression: meshopt, KHR_meshopt_compression: meshopt }),
});

const componentType = v.picklist([5120, 5121, 5122, 5123, 5125, 5126], "a type of component");
const stored = { bufferView: count, byteOffset: offset };

const accessor = object({
  ...stored,
  bufferView: index,
  componentType,
  normalized: v.optional(boolean),
  count,
  type: oneOf(...Object.keys(WIDTHS) as AccessorType[]),
  sparse: v.optional(
    object({ count, indices: object({ ...stored, componentType }), values: object(stored) }),
  ),
});

const otherSource = part({ source: index });

const texture = object({
  source: index,
  sampler: index,
  extensions: part({ EXT_texture_webp: otherSource, KHR_texture_basisu: otherSource }),
});

const attributes = v.record(text, count, "an object");

const primitive = object({
  attributes,
  indices: index,
  material: index,
  mode: v.optional(schema.integer(0, 6), 4),
  targets: list(attributes),
  extensions: part({
    KHR_draco_mesh_compression: v.optional(object({ bufferView: count, attributes })),
    KHR_materials_variants: part({
      mappings: list(object({ material: count, variants: list(count) })),
    }),
  }),
});

const node = object({
  name,
  children: list(count),
  mesh: index,
  skin: index,
  camera: index,
  matrix: v.optional(numbers(16)),
  translation: v.optional(numbers(3)),
  rotation: v.optional(numbers(4)),
  scale: v.optional(numbers(3)),
  weights: v.optional(v.array(number, "a list")),
  extensions: part({
    EXT_mesh_gpu_instancing: v.optional(object({ attributes })),
    KHR_lights_punctual: part({ light: index }),
    KHR_node_visibility: part({ visible: v.optional(boolean, true) }),
  }),
});

const animation = object({
  name,
  channels: list(object({ sampler: count, target: object({ node: index, path: text }) })),
  samplers: list(object({
    input: count,
    output: count,
    interpolation: v.optional(oneOf("LINEAR", "STEP", "CUBICSPLINE"), "LINEAR"),
  })),
});

const distance = v.optional(clamped(0, Number.MAX_VALUE), 0);

const camera = object({
  name,
  perspective: v.optional(
    object({ yfov: clamped(1e-6, 3.14), aspectRatio: distance, znear: distance }),
  ),
  orthographic: v.optional(object({ xmag: number, ymag: number, znear: distance })),
});

const coneAngle = clamped(0, Math.PI / 2);

const light = object({
  type: oneOf("directional", "point", "spot"),
  color: v.optional(numbers(3, clamped(0, 1e12)), [1, 1, 1]),
  intensity: v.optional(clamped(0, 1e18), 1),
  range: distance,
  spot: part({
    innerConeAngle: v.optional(coneAngle, 0),
    outerConeAngle: v.optional(coneAngle, Math.PI / 4),
  }),
});

const model = object({
  buffers: list(buffer),
  bufferViews: list(bufferView),
  accessors: list(accessor),
  images: list(object({ uri: v.optional(text), bufferView: index })),
  samplers: list(object({ wrapS: index, wrapT: index, magFilter: index })),
  textures: list(texture),
  materials: list(material),
  meshes: list(object({ primitives: list(primitive), weights: list(number) })),
  nodes: list(node),
  scenes: list(object({ nodes: list(count) })),
  scene: index,
  cameras: list(camera),
  skins: list(object({ joints: list(count), inverseBindMatrices: index })),
  animations: list(animation),
  extensions: part({
    KHR_lights_punctual: part({ lights: list(light) }),
    KHR_materials_variants: part({ variants: list(object({ name })) }),
  }),
  extensionsUsed: list(text),
  extensionsRequired: list(text),
});

export type Model = v.InferOutput<typeof model>;
export type AccessorType = keyof typeof WIDTHS;
export type AccessorEntry = Model["accessors"][number];
export type CameraEntry = v.InferOutput<typeof camera>;
export type LightEntry = v.InferOutput<typeof light>;
export type MeshoptEntry = NonNullable<v.InferOutput<typeof meshopt>>;
export type NodeEntry = v.InferOutput<typeof node>;
export type PrimitiveEntry = v.InferOutput<typeof primitive>;

/** Checks the types in a file's JSON, and fills in the defaults. */
export function checkTypes(json: unknown, warn: Warn): Model {
  const { version } = parse(object({ asset: object({ version: v.unknown() }) }), json).asset;
  if (typeof version === "object" || !/^[12](\.|$)/.test(`${version}`)) {
    throw wrongVersion(typeof version === "string" ? version : JSON.stringify(version));
  }
  if (`${version}`[0] === "2") return parse(model, json);
  const upgraded = parse(model, upgrade(json as Record<string, unknown>));
  if (upgraded.materials.length > 0) {
    warn("of a glTF 1.0 material, only the diffuse colour or texture is drawn");
  }
  for (const kind of ["cameras", "skins", "animations"]) {
    if (Object.keys(Object(Object(json)[kind])).length > 0) warn(`glTF 1.0's ${kind} are not read`);
  }
  return upgraded;
}

function parse<T>(type: schema.Schema<T>, json: unknown): T {
  const result = v.safeParse(type, json, { abortEarly: true });
  if (result.success) return result.output;
  const [{ path = [], message, input, received }] = result.issues;
  const keys = path.map(({ key }) => typeof key === "number" ? `[${key}]` : `.${key}`);
  const place = keys.join("").slice(1) || "the JSON";
  if (input === undefined) throw new InputError(`${place} is missing`);
  const found = typeof input === "string" ? quote(input) : received;
  throw new InputError(`${place}: expected ${message}, found ${found}`);
}
