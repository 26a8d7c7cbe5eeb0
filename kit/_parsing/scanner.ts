import { InputError } from "../../core/mod.ts";
import { decodeText, parseNumber, quote } from "./text.ts";

const LF = 10, CR = 13, SPACE = 32, HASH = 35, PLUS = 43, COMMA = 44, MINUS = 45, POINT = 46;
const ZERO = 48, BACKSLASH = 92, LOWER_CASE = 32;

/** The powers of ten that a double holds exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Whether a no-break space starts at an offset, as in text pasted from a web page. */
export function isNoBreakSpace(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === 0xc2 && bytes[at + 1] === 0xa0;
}

/**
 * Reads words and numbers straight from the bytes of a text file, which may be longer than any
 * string. Lines end in LF, CRLF or CR; `#` starts a comment; `\` at the end of a line joins the next
 * to it. Only `nextLine` and `skipEmptyLines` move on to another line.
 */
export class Scanner {
  /** The whole text. */
  readonly bytes: Uint8Array;
  /** The offset of the next byte. */
  at = 0;
  /** The line of that byte, from 1. */
  line = 1;
  #lineStart = 0;
  /** A copy, as asking a typed array for its length is slower. */
  readonly #length: number = 0;
  /** A byte that ends a field as a blank does. Unless it is the comma, `1,5` means 1.5. */
  delimiter: number = SPACE;

  /** Starts at the first byte. Give it `file.text()`. */
  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.#length = bytes.length;
  }

  /** The next byte. The end of the file reads as the end of a line. */
  peek(ahead = 0): number {
    const at = this.at + ahead;
    return at < this.#length ? this.bytes[at] : LF;
  }

  /** Skips blanks, and tells whether the line has more than a comment left. */
  hasMore(): boolean {
    for (;; this.at++) {
      const byte = this.peek();
      if (byte === LF || byte === CR || byte === HASH) return false;
      if (byte <= SPACE) continue;
      if (isNoBreakSpace(this.bytes, this.at)) this.at++;
      else if (byte !== BACKSLASH || !this.#joinLines()) return true;
    }
  }

  /** Moves to the start of the next line. */
  nextLine(): void {
    const { bytes } = this;
    let at = this.at;
    while (at < this.#length && bytes[at] !== LF && bytes[at] !== CR) at++;
    this.at = at;
    if (at >= this.#length) return;
    this.#lineStart = this.at += bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1;
    this.line++;
  }

  /** Moves to the next word on any line. False at the end of the file. */
  skipEmptyLines(): boolean {
    while (!this.hasMore()) {
      if (this.at >= this.#length) return false;
      this.nextLine();
    }
    return true;
  }

  /** Takes the word at the cursor if it is `keyword`, in either case. Makes no string. */
  accept(keyword: string): boolean {
    const { length } = keyword;
    for (let i = 0; i < length; i++) {
      if ((this.peek(i) | LOWER_CASE) !== (keyword.charCodeAt(i) | LOWER_CASE)) return false;
    }
    if (!this.#endsField(this.at + length)) return false;
    this.at += length;
    return true;
  }

  /** The next word of the line, or "" if there is none. */
  word(): string {
    if (!this.hasMore()) return "";
    const start = this.at;
    while (!this.#endsField(this.at)) this.at++;
    return decodeText(this.bytes.subarray(start, this.at));
  }

  /** The rest of the line as it stands, `#` and `\` included, without the blanks around it. */
  rest(): string {
    const start = this.at;
    while (this.peek() !== LF && this.peek() !== CR) this.at++;
    return decodeText(this.bytes.subarray(start, this.at)).trim();
  }

  /** The next number of the line, which must be finite. `what` names it in a message. */
  number(what: string): number {
    this.hasMore();
    const start = this.at, value = this.real(what);
    if (value - value === 0) return value;
    this.at = start;
    throw this.expected(`a finite number for ${what}`);
  }

  /** The next number of the line, which may be NaN or infinite. */
  real(what: string): number {
    this.hasMore();
    const start = this.at, sign = this.#sign();
    const first = this.at;
    let mantissa = this.#digits(0), count = this.at - first, exponent = 0;
    if (this.peek() === POINT) {
      const fraction = ++this.at;
      mantissa = this.#digits(mantissa);
      exponent = fraction - this.at;
      count -= exponent;
    }
    if ((this.peek() | LOWER_CASE) === 0x65) {
      this.at++;
      exponent += this.#signedDigits();
    }
    // Both factors are exact, so their product is rounded once and rightly (Clinger 1990).
    const exact = count > 0 && mantissa < 2 ** 53 && exponent >= -22 && exponent <= 22;
    if (exact && this.#endsField(this.at)) {
      const power = POWERS_OF_TEN[Math.abs(exponent)];
      return sign * (exponent < 0 ? mantissa / power : mantissa * power);
    }
    this.at = start;
    return this.#unusualNumber(what);
  }

  /** The whole number at the cursor. Whatever follows its digits is left to the caller. */
  integer(what: string): number {
    const start = this.at, value = this.#signedDigits();
    if (value === value) return value;
    this.at = start;
    throw this.expected(what);
  }

  /** An error at the cursor. */
  error(message: string, hint?: string): InputError {
    return new InputError(message, {
      line: this.line,
      column: this.at - this.#lineStart + 1,
      hint,
    });
  }

  /** An error that says what should stand at the cursor, and what does. */
  expected(what: string, hint?: string): InputError {
    const more = this.hasMore(), start = this.at;
    const end = `the end of the ${start >= this.#length ? "file" : "line"}`;
    const found = more ? quote(this.word() || String.fromCharCode(this.peek())) : end;
    this.at = start;
    return this.error(`expected ${what}, found ${found}`, hint);
  }

  #sign(): number {
    const byte = this.peek();
    if (byte === MINUS || byte === PLUS) this.at++;
    return byte === MINUS ? -1 : 1;
  }

  /** Appends the digits at the cursor to `value`, nine at a time, as 32-bit sums are much faster. */
  #digits(value: number): number {
    const { bytes } = this;
    for (;;) {
      const first = this.at, end = Math.min(first + 9, this.#length);
      let at = first, group = 0;
      for (; at < end; at++) {
        const digit = bytes[at] - ZERO;
        if (digit >>> 0 > 9) break;
        group = (Math.imul(group, 10) + digit) | 0;
      }
      this.at = at;
      value = value * POWERS_OF_TEN[at - first] + group;
      if (at - first < 9) return value;
    }
  }

  /** NaN if there are no digits. */
  #signedDigits(): number {
    const sign = this.#sign(), first = this.at, value = this.#digits(0);
    return this.at > first ? sign * value : NaN;
  }

  #unusualNumber(what: string): number {
    const start = this.at, value = parseNumber(this.word());
    if (value !== undefined) return value;
    this.at = start;
    throw this.expected(`a number for ${what}`);
  }

  #endsField(at: number): boolean {
    if (at >= this.#length) return true;
    const byte = this.bytes[at];
    if (byte <= SPACE || byte === this.delimiter || isNoBreakSpace(this.bytes, at)) return true;
    if (byte === BACKSLASH) return this.bytes[at + 1] <= SPACE;
    return byte === HASH && this.bytes[at - 1] !== POINT && this.bytes[at - 1] !== COMMA;
  }

  /** At a backslash that ends its line, moves to just before the next line. */
  #joinLines(): boolean {
    let ahead = 1;
    while (this.peek(ahead) === SPACE) ahead++;
    if (this.peek(ahead) !== LF && this.peek(ahead) !== CR) return false;
    this.nextLine();
    this.at--;
    return true;
  }
}
