import { InputError } from "../../../core/mod.ts";
import { parseNumber, quote, Scanner } from "../../../kit/parsing.ts";
import { isComment, Row } from "./row.ts";

/** In order of preference, as a line with semicolons or tabs may hold decimal commas too. */
const DELIMITERS = [";", "\t", "|", ",", " "];

/** The header and the first row must lie within this many lines. */
const SNIFFED_LINES = 200;

/** Names such as `x`, `X [mm]`, `pos_x`, `P.x`, `x_coord`, or ParaView's `Points:0`. */
const AXIS_NAMES = ["x", "y", "z"].map((axis, index) => {
  const stem = "(p|pos|position|points?|coords?|coordinates?|location|cent(er|re))";
  const name = `${axis}([-_. ]?${stem})?|${stem}[-_.: ]?(${axis}|\\[?${index}\\]?)`;
  return new RegExp(`^[#/%\\s]*(${name})([\\s_]*[[(/].*|[_ ](m|mm|cm|um|nm))?$`, "i");
});

/** Where the points lie in a table. */
export interface Layout {
  readonly delimiter: string;
  /** The line of the first row of numbers. */
  readonly firstLine: number;
  /** The cells that hold x, y and z. */
  readonly columns: readonly number[];
  /** The most cells that a row may have. */
  readonly width: number;
  /** Whether other cells hold numbers too, and no header says which are which. */
  readonly guessed: boolean;
}

interface Line {
  readonly line: number;
  readonly cells: string[];
  /** The cells that hold numbers. */
  readonly numeric: number[];
}

/** Finds the delimiter, any titles and header, and the columns, from line `from` on. */
export function detectLayout(text: Uint8Array, from: number): Layout {
  const readings = DELIMITERS.map((delimiter) => {
    const lines = splitLines(text, from, delimiter);
    return { delimiter, lines, rows: lines.filter(({ numeric }) => numeric.length >= 3) };
  });
  const { delimiter, lines, rows } = readings.reduce((a, b) =>
    b.rows.length > a.rows.length ? b : a
  );
  const last = rows.at(-1);
  if (!last) throw new InputError("the file has no rows of three numbers or more");

  const named = lines.find((line) => line.line < last.line && namedColumns(line));
  // A row with a mistake in it must give an error, and not pass for a title.
  const isRow = ({ line, cells, numeric }: Line): boolean => {
    if (named) return line > named.line && numeric.length > 0;
    return numeric.length >= 2 && [numeric.length, last.cells.length].includes(cells.length);
  };
  const firstLine = lines.find(isRow)!.line,
    { cells, numeric } = rows.find((row) => row.line >= firstLine)!;
  if (named) {
    // R and pandas may leave the name out for a first column of row names.
    const shift = cells.length === named.cells.length + 1 && numeric[0] > 0 ? 1 : 0;
    const columns = namedColumns(named)!.map((cell) => cell + shift);
    return { delimiter, firstLine, columns, width: named.cells.length + shift, guessed: false };
  }
  const header = lines.findLast((line) => line.line < firstLine);
  const unclear = numeric.length > 3 || header?.cells.some((cell) => /^[xyz]$/i.test(cell));
  if (unclear && delimiter !== " " && header?.cells.length === cells.length) {
    throw new InputError(
      `expected columns named x, y and z, found ${quote(header.cells.join(", "))}`,
      {
        line: header.line,
        hint: "Give those names to the three that hold the position.",
      },
    );
  }
  const width = Math.max(cells.length, header?.cells.length ?? 0);
  return { delimiter, firstLine, columns: numeric.slice(0, 3), width, guessed: numeric.length > 3 };
}

function namedColumns({ cells }: Line): number[] | undefined {
  const columns = AXIS_NAMES.map((name) => cells.findIndex((cell) => name.test(cell)));
  return columns.includes(-1) ? undefined : columns;
}

/** The first lines that are not empty. A comment holds no numbers, but may be the header. */
function splitLines(text: Uint8Array, from: number, delimiter: string): Line[] {
  const scanner = new Scanner(text), row = new Row(scanner, delimiter), lines: Line[] = [];
  for (; scanner.at < text.length && lines.length < SNIFFED_LINES; scanner.nextLine()) {
    if (scanner.line < from) continue;
    const comment = isComment(scanner);
    const cells = row.split(scanner.at + (comment ? 1 : 0)).texts();
    const numeric = [...cells.keys()].filter((i) =>
      !comment && parseNumber(cells[i]) !== undefined
    );
    if (cells.length > 0) lines.push({ line: scanner.line, cells, numeric });
    scanner.at = row.end;
  }
  return lines;
}
