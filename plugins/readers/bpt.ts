import {
  definePlugin,
  type InputFile,
  type ModelScene,
  type PointsAsset,
  shared,
} from "../../core/mod.ts";
import { Scanner } from "../../kit/parsing.ts";

type Point = readonly number[];

/** The same Bézier curve with four control points, by degree elevation. */
function cubic(points: readonly Point[]): readonly Point[] {
  const n = points.length;
  if (n === 4) return points;
  const between = (i: number): Point =>
    points[i].map((value, axis) => value + (points[i - 1][axis] - value) * i / n);
  return cubic([points[0], ...points.slice(1).map((_, i) => between(i + 1)), points[n - 1]]);
}

function next(scanner: Scanner, what: string): number {
  if (!scanner.skipEmptyLines()) throw scanner.error(`the file is cut short: it lacks ${what}`);
  return scanner.number(what);
}

function readDegree(scanner: Scanner): number {
  const degree = next(scanner, "a patch's degree");
  if ([1, 2, 3].includes(degree)) return degree;
  throw scanner.error(`a patch's degree must be 1, 2 or 3, not ${degree}`);
}

function readPatch(scanner: Scanner): Point[] {
  const rows = readDegree(scanner) + 1, columns = readDegree(scanner) + 1;
  const point = (): Point => [0, 1, 2].map(() => next(scanner, "a control point"));
  const net = Array.from({ length: rows }, () => cubic(Array.from({ length: columns }, point)));
  const byColumn = [0, 1, 2, 3].map((column) => cubic(net.map((row) => row[column])));
  return [0, 1, 2, 3].flatMap((row) => byColumn.map((column) => column[row]));
}

function read(file: InputFile): PointsAsset {
  const scanner = new Scanner(file.text()), count = next(scanner, "the number of patches");
  if (!(Number.isInteger(count) && count > 0)) {
    throw scanner.error(`${count} is not a number of patches`);
  }
  const values: number[] = [];
  for (let patch = 0; patch < count; patch++) values.push(...readPatch(scanner).flat());
  if (scanner.skipEmptyLines()) file.warn(`what follows patch ${count} is left out`, scanner.line);
  return { kind: "points", positions: shared(Float64Array, values) };
}

/** By itself, the file is shown as its surface and not as its control points. z is up by custom. */
function scene(file: InputFile): ModelScene {
  const objects = [{ type: "bezier", file: { name: file.name, asset: read(file) } }];
  return { shoot: () => ({ kind: "scene", manifest: { camera: { up: [0, 0, 1] }, objects } }) };
}

export default definePlugin({
  api: 1,
  kind: "reader",
  name: "bpt",
  description:
    "Bézier patches for the `bezier` shape: their number, and for each its two degrees, " +
    "up to 3, and its control points.",
  parameters: {},
  create: () => ({ read, scene }),
});
