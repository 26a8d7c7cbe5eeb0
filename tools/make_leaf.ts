/**
 * Renders the leaf that the still life cuts its plant from, with a clear background.
 * Run it as `deno run -A tools/make_leaf.ts`.
 */
import { loadScene } from "../mod.ts";

const flat = (color: unknown): object => ({ type: "unlit", color });
const blade = {
  type: "csg",
  operation: "intersection",
  material: flat({ type: "noise", low: "#2f6420", high: "#4f8a2c", size: 0.5 }),
  children: [-0.75, 0.75].map((x) => ({
    type: "cylinder",
    radius: 1.23,
    zMin: -1,
    zMax: 0,
    transform: { translate: [x, 0, 0] },
  })),
};
const vein = (from: number[], to: number[], radius: number): object => (
  { type: "cylinder", from: [...from, 0], to: [...to, 0], radius, material: flat("#9dbb5a") }
);
const sideVeins = [-0.75, -0.5, -0.25, 0, 0.25].flatMap((y) =>
  [-1, 1].map((side) => vein([0, y], [side * 0.42 * (1 - (y + 0.35) ** 2), y + 0.35], 0.007))
);

const scene = await loadScene({
  camera: { type: "orthographic", from: [0, 0, 5], at: [0, 0, 0], height: 2 },
  image: { width: 128, height: 256, samples: 16, transparent: true },
  objects: [blade, vein([0, -1], [0, 0.9], 0.016), ...sideVeins],
});
const png = await (await scene.render()).encode("png");
await Deno.writeFile(new URL("../scenes/data/leaf.png", import.meta.url), png);
