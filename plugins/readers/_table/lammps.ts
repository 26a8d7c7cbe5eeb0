/** Text dumps, as the LAMMPS manual's page on the `dump` command has them. */
import { InputError, type InputFile, type PointsAsset, Vec3 } from "../../../core/mod.ts";
import { quote, Scanner } from "../../../kit/parsing.ts";
import { mapPoint, type Matrix } from "../../../kit/transform.ts";
import { readFrame } from "./points.ts";

/** The endings of x, y and z: as they are, unwrapped, and both as shares of the box. */
const SUFFIXES = ["", "u", "s", "su"];

/** Reads the lines after `BOX BOUNDS`, and gives the map from shares of the box to positions. */
function readBox(scanner: Scanner, title: string): Matrix {
  const general = title.includes("abc"), tilted = title.includes("xy");
  const [a, b, c] = [0, 1, 2].map(() => {
    scanner.nextLine();
    return Array.from({ length: general ? 4 : tilted ? 3 : 2 }, () => scanner.number("the box"));
  });
  if (general) return [a, b, c].flatMap((row, axis) => [a[axis], b[axis], c[axis], row[3]]);
  // The bounds of a tilted box enclose its corners.
  const [xy, xz, yz] = [a, b, c].map((row) => row[2] ?? 0);
  const left = a[0] - Math.min(0, xy, xz, xy + xz), right = a[1] - Math.max(0, xy, xz, xy + xz);
  const front = b[0] - Math.min(0, yz), back = b[1] - Math.max(0, yz);
  return [right - left, xy, xz, left, 0, back - front, yz, front, 0, 0, c[1] - c[0], c[0]];
}

function unscale(positions: Float64Array, box: Matrix): void {
  const point = new Vec3();
  for (let at = 0; at < positions.length; at += 3) {
    const { x, y, z } = mapPoint(
      box,
      point.set(positions[at], positions[at + 1], positions[at + 2]),
      point,
    );
    if (!Number.isFinite(x + y + z)) throw new InputError(`atom ${at / 3 + 1} is too far away`);
    positions[at] = x, positions[at + 1] = y, positions[at + 2] = z;
  }
}

export function readLammps(file: InputFile): PointsAsset {
  const scanner = new Scanner(file.text());
  let count = 0, line = 1, box: Matrix | undefined, title = "";
  for (; !title.startsWith("ATOMS"); scanner.nextLine()) {
    if (!scanner.skipEmptyLines()) throw scanner.expected('"ITEM: ATOMS"');
    title = scanner.accept("ITEM:") ? scanner.rest() : "";
    if (title.startsWith("BOX BOUNDS")) box = readBox(scanner, title);
    if (title !== "NUMBER OF ATOMS") continue;
    scanner.nextLine();
    count = scanner.number("the count of atoms");
    line = scanner.line;
  }
  if (!Number.isInteger(count) || count < 1) {
    throw new InputError(`the first frame has ${count} atoms`, { line });
  }
  const names = title.split(/\s+/).slice(1), firstLine = scanner.line;
  const columnsFor = (suffix: string): number[] =>
    [..."xyz"].map((axis) => names.indexOf(axis + suffix));
  const suffix = SUFFIXES.find((suffix) => !columnsFor(suffix).includes(-1));
  if (suffix === undefined) {
    throw new InputError(`expected columns x, y and z, found ${quote(names.join(" "))}`, {
      line: firstLine - 1,
    });
  }
  for (let row = 0; row < count && scanner.skipEmptyLines(); row++) scanner.nextLine();
  const layout = {
    delimiter: " ",
    firstLine,
    columns: columnsFor(suffix),
    width: names.length,
    guessed: false,
  };
  const points = readFrame(file, { layout, count, line, more: scanner.skipEmptyLines() });
  if (box && suffix.startsWith("s")) unscale(points.positions, box);
  return points;
}
