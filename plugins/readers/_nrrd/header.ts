import { InputError } from "../../../core/mod.ts";
import { decodeText, parseNumber, quote, type Scanner } from "../../../kit/parsing.ts";

/** The fields of the format, which may be written with or without their blanks. */
const FIELDS = new Set(
  ("type dimension sizes encoding endian datafile lineskip byteskip spacings axismins axismaxs " +
    "centers centerings space spacedimension spaceorigin spacedirections spaceunits kinds labels " +
    "units thicknesses content min max oldmin oldmax number sampleunits blocksize measurementframe")
    .split(" "),
);

/** The name of the next `field:` or `key:=`, after any blank lines and comments. */
const NEXT_FIELD = /^\s*(?:#.*[\r\n]\s*)*([a-z][\w ]*):(=?)/i;

/** Samples may spell `A:=` by chance, but are not then a line of text that a header could follow. */
const KEY_AND_VALUE = /:=[ -~\t]*(\r\n?|\n)([\r\n#]|[a-z][\w ]*:|$)/i;

function keyOf(name: string): string {
  return name.toLowerCase().replace(/\s/g, "");
}

/** The `field: value` lines of an NRRD header, as Teem's "Definition of NRRD File Format" has them. */
export class Header {
  /** The names after `data file: LIST`. */
  readonly listedFiles: string[] = [];
  readonly #fields = new Map<string, { value: string; line: number }>();

  /** Leaves the scanner at the first byte of any attached data. */
  constructor(scanner: Scanner) {
    scanner.skipEmptyLines();
    if (!["1", "2", "3", "4", "5"].some((version) => scanner.accept(`NRRD000${version}`))) {
      throw scanner.expected('"NRRD0001" to "NRRD0005" at the start of an NRRD file');
    }
    for (scanner.nextLine(); scanner.at < scanner.bytes.length;) {
      const { line } = scanner, text = scanner.rest();
      scanner.nextLine();
      if (text === "") {
        // A blank line ends the header, unless a field follows that shows it to be a stray one.
        const ahead = decodeText(scanner.bytes.subarray(scanner.at, scanner.at + 400));
        const next = NEXT_FIELD.exec(ahead),
          incomplete = !this.text("encoding") || !this.text("sizes");
        if (!next) break;
        if (next[2] ? !incomplete && !KEY_AND_VALUE.test(ahead) : !FIELDS.has(keyOf(next[1]))) {
          break;
        }
      } else if (/^LIST\b/.test(this.text("data file") ?? "")) this.listedFiles.push(text);
      else if (!text.startsWith("#")) this.#add(text, line);
    }
  }

  text(name: string): string | undefined {
    return this.#fields.get(keyOf(name))?.value;
  }

  line(name: string): number | undefined {
    return this.#fields.get(keyOf(name))?.line;
  }

  required(name: string): string {
    const text = this.text(name);
    if (text === undefined) throw new InputError(`the header has no "${name}" field`);
    return text;
  }

  /** A field's numbers, if it is there. There must be `count`; `nan` stands for an unknown one. */
  numbers(name: string, count: number): number[] | undefined {
    const numbers = this.text(name)?.split(/\s+/).map(parseNumber);
    if (numbers && (numbers.length !== count || numbers.includes(undefined))) {
      throw this.expected(name, count === 1 ? "a number" : `${count} numbers`);
    }
    return numbers as number[] | undefined;
  }

  /** An error that says what a field should hold, and what it does. */
  expected(name: string, what: string, hint?: string): InputError {
    const cause = `expected ${what} for "${name}", found ${quote(this.required(name))}`;
    return new InputError(cause, { line: this.line(name), hint });
  }

  #add(text: string, line: number): void {
    const colon = text.indexOf(":"), name = text.slice(0, colon), key = keyOf(name);
    if (colon < 0 || !FIELDS.has(key) || text[colon + 1] === "=") {
      if (text.includes(":=")) return; // a key and value of the writer's own
      const hint = colon < 0 ? "A blank line must part the header from the data." : undefined;
      throw new InputError(`expected an NRRD field, found ${quote(text)}`, { line, hint });
    }
    if (this.#fields.has(key)) throw new InputError(`${quote(name)} is given twice`, { line });
    this.#fields.set(key, { value: text.slice(colon + 1).trim(), line });
  }
}
