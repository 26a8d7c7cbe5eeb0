/** The reference's pictures: each shape, material, texture, medium and light, on one small stage. */
import { fromFileUrl } from "@std/path";
import type { Kind, Plugin } from "../../core/mod.ts";
import { pluralOf } from "../../host/registry/built_in.ts";
import { loadScene } from "../../mod.ts";

type Keys = Record<string, unknown>;

const inProject = (path: string): string => fromFileUrl(new URL(`../../${path}`, import.meta.url));

const CLAY = { type: "pbr", color: "#d2622a", metallic: 0, roughness: 0.45 };
const FLOOR = {
  type: "plane",
  point: [0, -1, 0],
  normal: [0, 1, 0],
  material: { type: "diffuse", color: { type: "checker", even: 0.55, odd: 0.3, size: 0.8 } },
};
const KEY_LIGHT = {
  type: "area",
  position: [-4, 6, 4],
  at: [0, 0, 0],
  size: [3, 3],
  intensity: 18,
};
const SKY = { type: "environment", color: [0.85, 0.9, 1], intensity: 0.6 };
const CAMERA = { from: [0, 1.6, 5], at: [0, -0.1, 0], fov: 30 };

function ballWith(keys: Keys): Keys {
  return {
    camera: CAMERA,
    lights: [KEY_LIGHT, SKY],
    objects: [FLOOR, { type: "sphere", ...keys }],
  };
}

/** For each kind that has pictures, the scene that shows one plugin of it. */
const STAGES: Partial<Record<Kind, (choice: Keys) => Keys>> = {
  // Most shapes have z as their axis, so that is turned up.
  shape: (choice) => ({
    camera: { front: [0.5, 0.3, 1] },
    lights: [{ type: "studio" }],
    definitions: { ring: { type: "torus" } },
    objects: [{ material: CLAY, transform: { rotate: [-90, 0, 0] }, ...choice }],
  }),
  material: (material) => ballWith({ material }),
  texture: (color) =>
    ballWith({ material: { type: "diffuse", color }, transform: { rotate: [-90, 0, 0] } }),
  medium: (medium) => ballWith({ material: "invisible", medium }),
  light: (light) => ({ ...ballWith({ material: CLAY }), lights: [light] }),
};

/** What stands in place of a plugin's first example, where that has no file or shows too little. */
const PARAMETERS: Readonly<Record<string, Keys>> = {
  "shapes/instance": { of: "ring", transform: { scale: [1, 1.5, 1] } },
  "shapes/isosurface": { file: inProject("scenes/data/orbital.nrrd") },
  "shapes/mesh": { file: inProject("scenes/data/vase.glb"), transform: [] },
  "shapes/particles": { file: inProject("scenes/data/splash.csv"), transform: [] },
  "shapes/polygon": { vertices: [[0, 0, 0], [2, 1, 0], [4, 0, 0], [2, 3, 0]], transform: [] },
  "shapes/triangle": { vertices: [[0, 0, 0], [2, 0, 0], [1, 1.6, 0]], transform: [] },
  "textures/image": { file: inProject("docs/showcase.jpg") },
  "lights/ambient": { intensity: 1 },
};

const RAINBOW = {
  kind: "mesh",
  positions: Float64Array.of(-1.3, -1, 0, 1.3, -1, 0, 0, 1.1, 0),
  indices: Uint32Array.of(0, 1, 2),
  colors: { values: Float32Array.of(1, 0, 0, 1, 0, 1, 0, 1, 0, 0, 1, 1) },
};

/** Whole scenes, for the plugins that their kind's stage would not show. */
const SCENES: Readonly<Record<string, Keys>> = {
  "shapes/plane": {
    ...ballWith({}),
    camera: { from: [0, 0, 5], at: [0, -0.5, 0] },
    objects: [FLOOR],
  },
  "materials/invisible": ballWith({
    material: "invisible",
    medium: { type: "homogeneous", absorption: [0.1, 0.5, 2] },
  }),
  "textures/vertex": ballWith({
    type: "mesh",
    file: { name: "rainbow", asset: RAINBOW },
    material: { type: "diffuse", color: { type: "vertex" } },
  }),
  "lights/studio": {
    camera: CAMERA,
    lights: ["studio"],
    objects: [{ type: "sphere", material: CLAY }],
  },
};

function keyOf({ kind, name }: Pick<Plugin, "kind" | "name">): string {
  return `${pluralOf(kind)}/${name}`;
}

/** The path of a plugin's picture from docs/, if its kind has pictures. */
export function pictureOf(plugin: Pick<Plugin, "kind" | "name">): string | undefined {
  return STAGES[plugin.kind] && `reference/${keyOf(plugin).replace("/", "-")}.jpg`;
}

export async function renderPicture(plugin: Plugin): Promise<Uint8Array> {
  const parameters = PARAMETERS[keyOf(plugin)] ?? plugin.examples?.[0];
  const scene = await loadScene({
    integrator: { type: "path", clamp: 8 },
    denoiser: "guided",
    image: { width: 200, height: 150, samples: 12, tone: "filmic" },
    writers: { jpg: { quality: 85 } },
    ...SCENES[keyOf(plugin)] ?? STAGES[plugin.kind]!({ type: plugin.name, ...parameters }),
  });
  return await (await scene.render({ threads: 1 })).encode("jpg");
}
