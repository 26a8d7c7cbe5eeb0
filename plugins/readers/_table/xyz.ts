/** Points in the forms of scanners and of molecular dynamics, told apart by their first lines. */
import {
  definePlugin,
  InputError,
  type InputFile,
  type Plugin,
  type PointsAsset,
} from "../../../core/mod.ts";
import { parseNumber, quote, Scanner } from "../../../kit/parsing.ts";
import { readLammps } from "./lammps.ts";
import { detectLayout } from "./layout.ts";
import { type Frame, readFrame, readPoints } from "./points.ts";

/** The list of columns in extended XYZ, such as `species:S:1:pos:R:3`. */
const PROPERTIES = /\bproperties\s*=\s*["']?([\w:.-]+)/i;

function read(file: InputFile): PointsAsset {
  const text = file.text(), scanner = new Scanner(text);
  scanner.skipEmptyLines();
  if (scanner.accept("ITEM:")) return readLammps(file);
  const frame = chemicalFrame(text, scanner);
  return frame ? readFrame(file, frame) : readPoints(file, detectLayout(text, 1));
}

/** The first column of the positions, as extended XYZ's `Properties` has it. */
function positionColumn(properties: string, line: number): number {
  const fields = properties.split(":");
  for (
    let at = 0, column = 0;
    Number.isInteger(column);
    column += Number(fields[at + 2]), at += 3
  ) {
    if (/^pos(itions?)?$/i.test(fields[at] ?? "") && fields[at + 2] === "3") return column;
  }
  throw new InputError(`expected pos:R:3 among the Properties, found ${quote(properties)}`, {
    line,
  });
}

/** Whether a line holds three numbers or more, and nothing else. */
function isNumeric(line: string): boolean {
  const words = line.split(/[\s,;]+/);
  return words.length >= 3 && words.every((word) => parseNumber(word) !== undefined);
}

/** The chemists' form has a count, a line of comment, then rows such as `C 0.0 1.4 0.0`. */
function chemicalFrame(text: Uint8Array, scanner: Scanner): Frame | undefined {
  const takeLine = (): string => {
    const content = scanner.rest();
    scanner.nextLine();
    return content;
  };
  const { line } = scanner, first = takeLine(), count = Number(first);
  if (!/^[1-9]\d*$/.test(first)) return undefined;
  const comment = takeLine();
  let rows = 0, firstRow = "";
  for (; rows <= count && scanner.skipEmptyLines(); rows++) {
    if (rows === 0) firstRow = takeLine();
    else scanner.nextLine();
  }
  // A scanner's export may start with a count too. Its second line is a point like the third,
  // where a chemist's may be the size of a box.
  const alike = isNumeric(firstRow) && firstRow.split(/\s+/).length === comment.split(/\s+/).length;
  if (isNumeric(comment) && rows !== count && (alike || rows === 0)) return undefined;

  const properties = PROPERTIES.exec(comment)?.[1], layout = detectLayout(text, line + 2);
  // The element may be given by its number.
  const start = properties ? positionColumn(properties, line + 1) : layout.guessed ? 1 : undefined;
  const columns = start === undefined ? layout.columns : [start, start + 1, start + 2];
  return { layout: { ...layout, columns }, count, line, more: rows > count };
}

/** The reader under one of the extensions that these forms have. */
export function pointsReader(
  name: string,
  description: string,
): Plugin<"reader", Record<never, never>, undefined> {
  return definePlugin({
    api: 1,
    kind: "reader",
    name,
    description,
    parameters: {},
    create: () => ({ read }),
  });
}
