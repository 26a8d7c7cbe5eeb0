import {
  decodeText,
  isNoBreakSpace,
  parseNumber,
  quote,
  type Scanner,
} from "../../../kit/parsing.ts";

const LF = 10, CR = 13, SPACE = 32, QUOTE = 34, HASH = 35;

/** Cells past these are not looked at, so that one endless line costs no memory. */
const MOST_CELLS = 1024;

/** What a spreadsheet shows for a formula that failed, such as `#N/A` or `#DIV/0!`. */
const FAILED_CELL = /^#(N\/A|[A-Z/0]+[!?])([,;|\s]|$)/;

/** Whether the line at the cursor is a comment. */
export function isComment({ bytes, at }: Scanner): boolean {
  return bytes[at] === HASH && !FAILED_CELL.test(decodeText(bytes.subarray(at, at + 16)));
}

/** Finds the cells of a line of a table, with quotes as in RFC 4180, and makes no strings. */
export class Row {
  /** The number of cells, without empty ones at the end. */
  count = 0;
  /** The offset just after the line. */
  end = 0;
  /** The number of cells, with the empty ones. */
  #cells = 0;
  readonly #scanner: Scanner;
  readonly #delimiter: number = 0;
  readonly #starts: number[] = [];
  readonly #ends: number[] = [];

  /** A space as the delimiter stands for any run of blanks. */
  constructor(scanner: Scanner, delimiter: string) {
    this.#scanner = scanner;
    this.#delimiter = delimiter.charCodeAt(0);
  }

  /** Splits the line that starts at an offset. */
  split(at: number): this {
    const { bytes } = this.#scanner, delimiter = this.#delimiter;
    this.count = 0;
    for (let cell = 0;; cell++, at++) {
      while (this.#isPadding(at)) at++;
      const quoted = bytes[at] === QUOTE, start = quoted ? at + 1 : at;
      const closing = quoted ? (at = this.#closingQuote(start)) : -1;
      for (; at < bytes.length; at++) {
        const byte = bytes[at];
        if (byte === delimiter || byte === LF || byte === CR) break;
        if (delimiter === SPACE && (byte < SPACE || isNoBreakSpace(bytes, at))) break;
      }
      let end = quoted ? closing : at;
      while (end > start && bytes[end - 1] <= SPACE) end--;
      if (cell < MOST_CELLS) {
        this.#starts[cell] = start;
        this.#ends[cell] = end;
        this.#cells = cell + 1;
        if (end > start) this.count = cell + 1;
      }
      this.end = at;
      if (at >= bytes.length || bytes[at] === LF || bytes[at] === CR) return this;
    }
  }

  text(cell: number): string {
    return decodeText(this.#scanner.bytes.subarray(this.#starts[cell], this.#ends[cell])).trim();
  }

  texts(): string[] {
    return Array.from({ length: this.count }, (_, cell) => this.text(cell));
  }

  has(cell: number, byte: number): boolean {
    const { bytes } = this.#scanner, end = this.#ends[cell];
    for (let at = this.#starts[cell]; at < end; at++) if (bytes[at] === byte) return true;
    return false;
  }

  /** Whether a cell is there, and empty or R's `NA`. */
  isBlank(cell: number): boolean {
    const length = this.#ends[cell] - this.#starts[cell];
    if (cell >= this.#cells || length > 2) return false;
    return length === 0 ||
      (this.#scanner.bytes[this.#starts[cell]] === 0x4e && this.text(cell) === "NA");
  }

  /** The number that a cell holds, which may be NaN but not infinite. It moves the scanner to the cell. */
  number(cell: number, what: string): number {
    const scanner = this.#scanner, start = this.#starts[cell], end = this.#ends[cell];
    scanner.at = cell < this.count ? start : this.end;
    if (cell >= this.count || start === end) throw scanner.error(`the row has no ${what}`);
    scanner.delimiter = scanner.bytes[start - 1] === QUOTE ? QUOTE : this.#delimiter;
    if (scanner.peek() !== HASH) {
      const value = scanner.real(what);
      if (Math.abs(value) === Infinity) {
        scanner.at = start;
        throw scanner.expected(`a finite number for ${what}`);
      }
      // The scanner stops at a blank, as in "1 250".
      if (scanner.at >= end || parseNumber(this.text(cell)) !== undefined) return value;
    }
    scanner.at = start;
    throw scanner.error(`expected a number for ${what}, found ${quote(this.text(cell))}`);
  }

  #isPadding(at: number): boolean {
    const { bytes } = this.#scanner, byte = bytes[at];
    if (byte >= 0x80) return isNoBreakSpace(bytes, at) || isNoBreakSpace(bytes, at - 1);
    if (at >= bytes.length || byte > SPACE || byte === LF || byte === CR) return false;
    return byte !== this.#delimiter || byte === SPACE;
  }

  /** `""` is a quote within the cell. A cell whose quote is never closed is taken to be empty. */
  #closingQuote(start: number): number {
    const { bytes } = this.#scanner;
    let at = bytes.indexOf(QUOTE, start);
    while (at >= 0 && bytes[at + 1] === QUOTE) at = bytes.indexOf(QUOTE, at + 2);
    return at < 0 ? start : at;
  }
}
