import { InputError, type InputFile, type PointsAsset } from "../../../core/mod.ts";
import { formatCount, quote, Scanner, TupleList } from "../../../kit/parsing.ts";
import { pointCloud } from "../_mesh/points.ts";
import type { Layout } from "./layout.ts";
import { isComment, Row } from "./row.ts";

const COMMA = 44, POINT = 46;

const THOUSANDS = /^[-+]?[1-9]\d{0,2},\d{3}$/;

/** The label of a row of totals, which is looked for only at the foot of a table. */
const SUMMARY = /^((grand )?totals?|sum|average|mean):?$/i, FOOT_BYTES = 4096;

/** The first of the sets of points in a file, with a count of its own. */
export interface Frame {
  readonly layout: Layout;
  readonly count: number;
  /** The line of the count. */
  readonly line: number;
  /** Whether other frames follow. */
  readonly more: boolean;
}

/** Reads a point from each row that is not empty or a comment. */
export function readPoints(file: InputFile, layout: Layout): PointsAsset {
  return pointCloud(readRows(file, layout, Infinity), (message) => file.warn(message));
}

export function readFrame(file: InputFile, { layout, count, line, more }: Frame): PointsAsset {
  const positions = readRows(file, layout, count);
  if (positions.length < 3 * count) {
    const counts = `${formatCount(positions.length / 3)} of ${formatCount(count)} points`;
    throw new InputError(`the file is cut short: it has ${counts}`, { line });
  }
  if (more) file.warn(`only the first frame, of ${formatCount(count)} points, is drawn`);
  return pointCloud(positions, (message) => file.warn(message));
}

/** The positions in up to `most` rows. A row that has none, as pandas writes NaN, gives NaN. */
function readRows(file: InputFile, layout: Layout, most: number): Float64Array {
  const { delimiter, firstLine, columns, width } = layout;
  const text = file.text(), scanner = new Scanner(text), row = new Row(scanner, delimiter);
  const points = new TupleList(Float64Array, 3, "vertices"), marks = new DecimalMarks(delimiter);
  for (; scanner.at < text.length && points.count < most; scanner.nextLine()) {
    if (isComment(scanner)) continue;
    const wanted = row.split(scanner.at).count > 0 && scanner.line >= firstLine;
    if (wanted && text.length - row.end < FOOT_BYTES && SUMMARY.test(row.text(0))) {
      file.warn(`the row ${quote(row.text(0))} is no point, and is left out`, scanner.line);
    } else if (wanted) {
      if (row.count > width && delimiter === ",") {
        const hint = "Put quotes around a cell that holds a comma.";
        throw scanner.error(`the row has ${row.count} cells, and the table has ${width}`, hint);
      }
      const at = points.add();
      if (row.isBlank(columns[0]) && row.isBlank(columns[1]) && row.isBlank(columns[2])) {
        points.values[at] = NaN;
      } else {for (let axis = 0; axis < 3; axis++) {
          points.values[at + axis] = row.number(columns[axis], "xyz"[axis]);
          marks.note(row, columns[axis], scanner.line);
        }}
    }
    scanner.at = row.end;
  }
  marks.check();
  return points.finish();
}

/** Watches for a comma or a point that may group thousands, where it is read as a decimal mark. */
class DecimalMarks {
  #comma: { text: string; line: number } | undefined;
  #point: { text: string; line: number } | undefined;
  /** Whether the delimiter or a number such as 0,5 shows that the comma is the decimal mark. */
  #commaIsDecimal = false;

  constructor(delimiter: string) {
    this.#commaIsDecimal = delimiter === ";";
  }

  note(row: Row, cell: number, line: number): void {
    if (!this.#point && row.has(cell, POINT)) this.#point = { text: row.text(cell), line };
    if ((this.#comma && this.#commaIsDecimal) || !row.has(cell, COMMA)) return;
    this.#comma ??= { text: row.text(cell), line };
    this.#commaIsDecimal ||= !THOUSANDS.test(row.text(cell));
  }

  check(): void {
    const comma = this.#comma, point = this.#point;
    if (!comma || (this.#commaIsDecimal && !point)) return;
    const cause = point
      ? `${quote(comma.text)} has a comma, and ${quote(point.text)} in line ${point.line} a point`
      : `the comma in ${quote(comma.text)} may mark decimals or thousands`;
    const hint = "Save the numbers with a decimal point and with no mark between thousands.";
    throw new InputError(cause, { line: comma.line, hint });
  }
}
