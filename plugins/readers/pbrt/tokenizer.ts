import { InputError, type InputFile } from "../../../core/mod.ts";
import { decodeText, quote, Scanner } from "../../../kit/parsing.ts";
import type { Parameter } from "./entity.ts";
import type { Place } from "./sources.ts";

const LF = 10, CR = 13, QUOTE = 34, OPEN = 91, BACKSLASH = 92, CLOSE = 93, LOWER_CASE = 32;

const ESCAPES: Readonly<Record<string, string>> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

/** The types of parameter, and how many numbers one value of each has. */
const WIDTHS = new Map(Object.entries({
  integer: 1,
  float: 1,
  point2: 2,
  vector2: 2,
  point3: 3,
  vector3: 3,
  normal3: 3,
  rgb: 3,
  blackbody: 1,
  spectrum: 2,
  bool: 0,
  string: 0,
  texture: 0,
}));

const SYNONYMS = new Map(
  Object.entries({ point: "point3", vector: "vector3", normal: "normal3", color: "rgb" }),
);

function isLetter(byte: number): boolean {
  return (byte | LOWER_CASE) >= 0x61 && (byte | LOWER_CASE) <= 0x7a;
}

/** Reads the words, strings, numbers and parameter lists of one file. Line ends are only blanks. */
export class Tokenizer {
  readonly #file: string;
  readonly #scanner: Scanner;
  /** Room for a list of numbers, whose length is known only at its end. */
  #list = new Float64Array(64);

  constructor(file: InputFile) {
    this.#file = file.name;
    this.#scanner = new Scanner(file.text());
    this.#scanner.delimiter = CLOSE;
  }

  /** The place of the next token. */
  place(): Place {
    this.#peek();
    return { file: this.#file, line: this.#scanner.line };
  }

  hasMore(): boolean {
    return this.#scanner.skipEmptyLines();
  }

  hasString(): boolean {
    return this.#peek() === QUOTE;
  }

  /** A word of letters, with no quotes. */
  word(what: string): string {
    const scanner = this.#scanner;
    if (!isLetter(this.#peek())) throw scanner.expected(what);
    const start = scanner.at;
    while (isLetter(scanner.peek())) scanner.at++;
    return decodeText(scanner.bytes.subarray(start, scanner.at));
  }

  string(what: string): string {
    const scanner = this.#scanner;
    if (!this.hasString()) throw scanner.expected(`${what} in quotes`);
    let length = 1;
    for (let byte, escaped = false; (byte = scanner.peek(length)) !== QUOTE || escaped; length++) {
      if (byte === LF || byte === CR) throw scanner.error("the string has no closing quote");
      escaped = byte === BACKSLASH && !escaped;
    }
    const text = decodeText(scanner.bytes.subarray(scanner.at + 1, scanner.at + length));
    scanner.at += length + 1;
    // A backslash before any other letter is kept, as it comes from a Windows path.
    return text.replace(/\\([bfnrt\\'"])/g, (_, letter) => ESCAPES[letter] ?? letter);
  }

  /** Just `count` numbers, which may stand in brackets. */
  numbers(count: number, what: string): number[] {
    const bracketed = this.#accept(OPEN),
      numbers = Array.from({ length: count }, () => this.#number(what));
    if (bracketed && !this.#accept(CLOSE)) {
      throw this.#scanner.expected(`"]" after ${count} numbers`);
    }
    return numbers;
  }

  /** Pairs of `"type name"` and a value, or a list of values in brackets. */
  parameters(): Parameter[] {
    const parameters: Parameter[] = [];
    while (this.hasString()) {
      const place = this.place(), declaration = this.string("a parameter");
      const [given, name, extra] = declaration.trim().split(/\s+/),
        type = SYNONYMS.get(given) ?? given;
      const width = WIDTHS.get(type), what = quote(declaration);
      if (width === undefined || !name || extra) {
        throw new InputError(
          `expected a type and a name such as "float radius", found ${what}`,
          place,
        );
      }
      const bracketed = this.#accept(OPEN),
        isText = width === 0 || (type === "spectrum" && this.hasString());
      const values = isText ? this.#texts(what, type, bracketed) : this.#numbers(what, bracketed);
      if (!isText && values.length % width !== 0) {
        throw new InputError(
          `${what} has ${values.length} numbers, which is no multiple of ${width}`,
          place,
        );
      }
      parameters.push({ type, name, values, place });
    }
    return parameters;
  }

  #texts(what: string, type: string, bracketed: boolean): string[] {
    const texts: string[] = [];
    while (bracketed ? !this.#accept(CLOSE) : texts.length === 0) {
      const bare = type === "bool" && !this.hasString();
      const text = bare
        ? this.word(`true or false for ${what}`)
        : this.string(`a value for ${what}`);
      if (type === "bool" && text !== "true" && text !== "false") {
        throw this.#scanner.error(`expected true or false for ${what}, found ${quote(text)}`);
      }
      texts.push(text);
    }
    return texts;
  }

  #numbers(what: string, bracketed: boolean): Float64Array {
    let count = 0;
    while (bracketed ? !this.#accept(CLOSE) : count === 0) {
      if (count === this.#list.length) {
        const larger = new Float64Array(2 * count);
        larger.set(this.#list);
        this.#list = larger;
      }
      this.#list[count++] = this.#number(what);
    }
    return this.#list.slice(0, count);
  }

  #number(what: string): number {
    this.#scanner.skipEmptyLines();
    return this.#scanner.number(what);
  }

  #peek(): number {
    this.#scanner.skipEmptyLines();
    return this.#scanner.peek();
  }

  #accept(byte: number): boolean {
    if (this.#peek() !== byte) return false;
    this.#scanner.at++;
    return true;
  }
}
