/** A YAML file's text, mended where people's habits and the standard differ, and places in it. */
import { InputError } from "../../core/mod.ts";

/** Web pages and word processors put no-break spaces for plain ones. One within a name stays. */
const PASTED_SPACE = /\u00a0(?:(?<![\p{L}\d].)|(?![\p{L}\d]))/gu;
/** A bracket that starts a line, or a block scalar, within which such a bracket is text. */
const CLOSER = /^ *[\]}]| [|>][-+\d]*[ \t]*(?:#.*)?\n+( +).*(?:\n+\1.*)*/gm;

export class YamlText {
  /** What the parser gets. All offsets are into this. */
  readonly content: string;
  readonly file: string;
  /** Where a space was put at the start of a line. */
  readonly #padded = new Set<number>();

  constructor(text: string, file: string) {
    const plain = text.replace(/\r\n?/g, "\n").replace(PASTED_SPACE, " ");
    // People close a list under its key, as in JSON. Strictly, YAML wants it indented further.
    this.content = plain.replace(CLOSER, (found, blockIndent, offset) => {
      if (blockIndent) return found;
      this.#padded.add(offset + this.#padded.size);
      return ` ${found}`;
    });
    this.file = file;
  }

  place(offset: number): { file: string; line: number; column: number } {
    let line = 1, start = 0;
    for (let end; (end = this.content.indexOf("\n", start)) >= 0 && end < offset; line++) {
      start = end + 1;
    }
    if (this.#padded.has(start)) start++;
    return { file: this.file, line, column: Math.max(offset - start, 0) + 1 };
  }

  error(cause: string, offset: number, hint?: string): InputError {
    return new InputError(cause, { ...this.place(offset), hint });
  }
}
