/** CSG against POV-Ray, whole process. Each model is written for both from one description. */
import { join } from "@std/path";
import type { Triple } from "../../core/mod.ts";
import { type Pinhole, povVector } from "../povray.ts";
import { raceWithPovray } from "../race.ts";
import type { Row } from "../suite.ts";

const CAMERA: Pinhole = { from: [5, 7, 9], at: [0, -0.3, 0], up: [0, 1, 0], fov: 42 };
const LIGHTS: Triple[] = [[8, 12, 4], [-7, 9, 8]];

/** One solid in both languages. */
interface Model {
  readonly ours: object;
  readonly theirs: string;
}

function box(min: Triple, max: Triple): Model {
  return {
    ours: { type: "box", min, max },
    theirs: `box { ${povVector(min)}, ${povVector(max)} }`,
  };
}

function sphere(center: Triple, radius: number): Model {
  const theirs = `sphere { ${povVector(center)}, ${radius} }`;
  return { ours: { type: "sphere", center, radius }, theirs };
}

function cylinder(from: Triple, to: Triple, radius: number): Model {
  const theirs = `cylinder { ${povVector(from)}, ${povVector(to)}, ${radius} }`;
  return { ours: { type: "cylinder", from, to, radius }, theirs };
}

/** POV-Ray's `union` keeps inner walls, which opaque solids hide. It is faster than its `merge`. */
function csg(operation: string, ...children: Model[]): Model {
  return {
    ours: { type: "csg", operation, children: children.map(({ ours }) => ours) },
    theirs: `${operation} {\n${children.map(({ theirs }) => theirs).join("\n")}\n}`,
  };
}

function grid(columns: number, rows: number, step: number): [number, number][] {
  return Array.from({ length: columns * rows }, (_, at) => [
    (at % columns - (columns - 1) / 2) * step,
    (Math.floor(at / columns) - (rows - 1) / 2) * step,
  ]);
}

/** The textbook solid: a cube cut by a sphere, less three crossed rods. */
function drilledCube([x, z]: [number, number]): Model {
  const at = (dx: number, dy: number, dz: number): Triple => [x + dx, dy, z + dz];
  return csg(
    "difference",
    csg("intersection", box(at(-0.5, -0.5, -0.5), at(0.5, 0.5, 0.5)), sphere(at(0, 0, 0), 0.67)),
    csg(
      "union",
      cylinder(at(-0.6, 0, 0), at(0.6, 0, 0), 0.28),
      cylinder(at(0, -0.6, 0), at(0, 0.6, 0), 0.28),
      cylinder(at(0, 0, -0.6), at(0, 0, 0.6), 0.28),
    ),
  );
}

function drilledBlock(): Model {
  const holes = grid(40, 25, 0.18).map(([x, z]) => cylinder([x, -0.6, z], [x, 0.6, z], 0.06));
  return csg("difference", box([-3.8, -0.5, -2.4], [3.8, 0.5, 2.4]), ...holes);
}

/** POV-Ray splits an outermost union into separate objects. */
function povObject(models: Model[]): string {
  return models.length > 1 ? csg("union", ...models).theirs : models[0].theirs;
}

function measure(stem: string, work: string, models: Model[], size: number): Promise<Row> {
  const objects = models.map(({ ours }) => ours), theirs = povObject(models);
  return raceWithPovray(stem, { work, size, camera: CAMERA, lights: LIGHTS, objects, theirs });
}

export default async function (folder: string): Promise<Row[]> {
  const cubes = grid(5, 5, 1.4).map(drilledCube);
  return [
    await measure(join(folder, "cubes"), "25 drilled, rounded cubes", cubes, 2048),
    await measure(join(folder, "block"), "a block with 1,000 holes", [drilledBlock()], 512),
  ];
}
