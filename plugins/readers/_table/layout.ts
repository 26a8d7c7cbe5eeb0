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

/** `[mm]`, `(m/s)` or `/ mm`. */
const UNIT = /\[[^\]\d][^\]]{0,20}\]|\([^)]{0,20}\)|(?<=\w) \/ \S+/g;

/** How pandas and R head their column of row numbers. */
const INDEX_NAME = /^(Unnamed: 0)?$/;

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

  const named = lines.find((line) => line.line < last.line && columnsUnder(line, last, delimiter));
  const unnamed = !named && hasNumberedColumns(rows) ? rows[0] : undefined;
  // A row with a mistake in it must give an error, and not pass for a title.
  const isRow = ({ line, cells, numeric }: Line): boolean => {
    if (named ?? unnamed) return line > (named ?? unnamed)!.line && numeric.length > 0;
    if (numeric.length > 3 && `${numeric.slice(0, 4)}` === `${last.numeric.slice(0, 4)}`) {
      return true;
    }
    return numeric.length >= 2 && [numeric.length, last.cells.length].includes(cells.length);
  };
  const firstLine = lines.find(isRow)!.line, first = rows.find((row) => row.line >= firstLine)!;
  const header = named ?? lines.findLast((line) => line.line < firstLine);
  const { cells } = first, width = Math.max(cells.length, header?.cells.length ?? 0);
  if (named) {
    const columns = columnsUnder(named, last, delimiter)!, byCell = namedColumns(named.cells);
    // R and pandas may leave the name out for a first column of row names.
    const shift = byCell && cells.length === named.cells.length + 1 && first.numeric[0] > 0 ? 1 : 0;
    return {
      delimiter,
      firstLine,
      columns: columns.map((cell) => cell + shift),
      width: byCell ? named.cells.length + shift : width,
      guessed: false,
    };
  }
  const indexed = header?.cells.length === cells.length && INDEX_NAME.test(header.cells[0]);
  const numeric = first.numeric.filter((cell) => cell > 0 || !indexed);
  const unclear = numeric.length !== 3 || header?.cells.some((cell) => /^[xyz]$/i.test(cell));
  if (
    numeric.length < 3 ||
    (unclear && !unnamed && delimiter !== " " && header?.cells.length === cells.length)
  ) {
    throw new InputError(
      `expected columns named x, y and z, found ${quote(header!.cells.join(", "))}`,
      {
        line: header!.line,
        hint: "Give those names to the three that hold the position.",
      },
    );
  }
  // A serial number may stand apart from the position, as in `1 C 0.0 1.4 0.0`.
  const run = Math.max(numeric.findIndex((cell, i) => numeric[i + 2] === cell + 2), 0);
  return {
    delimiter,
    firstLine,
    columns: numeric.slice(run, run + 3),
    width,
    guessed: numeric.length > 3,
  };
}

/**
 * Whether the first row is the header that pandas gives unnamed columns: `,0,1,2`. Without the
 * index it is `0,1,2`, which is taken for a point unless all of the next row has decimal marks.
 */
function hasNumberedColumns([first, second]: readonly Line[]): boolean {
  const indexed = INDEX_NAME.test(first.cells[0]);
  if (
    !second ||
    first.cells.slice(indexed ? 1 : 0).some((cell, i) =>
      `${indexed ? parseNumber(cell) : cell}` !== `${i}`
    )
  ) {
    return false;
  }
  return indexed || second.cells.every((cell) => /[.,]/.test(cell));
}

/** The columns of x, y and z in a row, if a line above it names them. */
function columnsUnder({ cells }: Line, row: Line, delimiter: string): number[] | undefined {
  if (delimiter !== " " && namedColumns(cells)) return namedColumns(cells);
  // Between blanks, a unit is no column, and nor is a label such as `# columns:` or `ITEM: ATOMS`.
  const words = cells.join(" ").replace(UNIT, " ").split(/[\s,;]+/).filter((word) =>
    /\w/.test(word)
  );
  const labels = Math.max(words.length - row.cells.length, 0),
    columns = namedColumns(words.slice(labels));
  return delimiter === " " || words.length >= row.cells.length ? columns : undefined;
}

function namedColumns(cells: readonly string[]): number[] | undefined {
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
