import { definePlugin, InputError, type InputFile, type PointsAsset } from "../../core/mod.ts";
import { formatCount, Scanner } from "../../kit/parsing.ts";
import { detectLayout } from "./_table/layout.ts";
import { readPoints } from "./_table/points.ts";

function read(file: InputFile): PointsAsset {
  const text = file.text(), frame = chemicalFrame(new Scanner(text));
  if (!frame) return readPoints(file, detectLayout(text, 1));
  const { count, line, more } = frame, layout = detectLayout(text, line + 2);
  // The element may be given by its number.
  const columns = layout.guessed ? [1, 2, 3] : layout.columns;
  const points = readPoints(file, { ...layout, columns }, count),
    found = points.positions.length / 3;
  if (found < count) {
    const counts = `${formatCount(found)} of ${formatCount(count)} points`;
    throw new InputError(`the file is cut short: it has ${counts}`, { line });
  }
  if (more) file.warn(`only the first frame, of ${formatCount(count)} points, is drawn`);
  return points;
}

/** The chemists' form has a count, a line of comment, then rows such as `C 0.0 1.4 0.0`. */
function chemicalFrame(
  scanner: Scanner,
): { count: number; line: number; more: boolean } | undefined {
  scanner.skipEmptyLines();
  const { line } = scanner, first = scanner.rest();
  if (!/^[1-9]\d*$/.test(first)) return undefined;
  scanner.nextLine();
  // A scanner's export may start with a count too, and has a point on the next line.
  if (/^([-+]?[\d.][\d.,e+-]*(\s+|$)){3,}$/i.test(scanner.rest().slice(0, 200))) return undefined;
  let rows = 0;
  for (scanner.nextLine(); rows <= Number(first) && scanner.skipEmptyLines(); rows++) {
    scanner.nextLine();
  }
  return { count: Number(first), line, more: rows > Number(first) };
}

export default definePlugin({
  api: 1,
  kind: "reader",
  name: "xyz",
  description:
    "Points as lines of `x y z`, or in the chemists' form with a count and element names.",
  parameters: {},
  create: () => ({ read }),
});
