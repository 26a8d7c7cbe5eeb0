import type { InputFile } from "../../core/mod.ts";

/** No name, path or header line is this long, and a string of a whole file might not fit. */
const LONGEST_TEXT = 65_536;

const MOST_WARNINGS = 20;

/** How C libraries print values that are not finite: `nan`, `-inf`, `-nan(ind)`, `1.#QNAN0`. */
const NOT_FINITE = /^[-+]?(nan(\(\w*\))?|inf(inity)?|1[.,]#[a-z]+\d*(e[-+]\d+)?)$/i;
const DECIMAL = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

const utf8 = new TextDecoder();

/** A word or a line as text: UTF-8 where it is valid as that, and otherwise Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const part = bytes.length > LONGEST_TEXT ? bytes.subarray(0, LONGEST_TEXT) : bytes;
  const text = utf8.decode(part);
  return text.includes("\ufffd") ? new TextDecoder("windows-1252").decode(part) : text;
}

/** A word as a number. It may have a decimal comma, a typeset minus or Fortran's `d` for `e`. */
export function parseNumber(word: string): number | undefined {
  if (DECIMAL.test(word)) return Number(word);
  const plain = word.replace(",", ".").replace("\u2212", "-").replace(/d/i, "e");
  if (DECIMAL.test(plain)) return Number(plain);
  if (!NOT_FINITE.test(word)) return undefined;
  return /inf/i.test(word) ? (word[0] === "-" ? -Infinity : Infinity) : NaN;
}

/** Text from a file as a message shows it: quoted, short, and with no control characters. */
export function quote(text: string): string {
  const shown = text.length > 80 ? `${text.slice(0, 77)}...` : text;
  return `"${shown.replace(/\p{Cc}/gu, "?")}"`;
}

/** A count as a message shows it. */
export function formatCount(count: number): string {
  return count.toLocaleString("en-US");
}

/** Tells the user of something that will not be drawn. */
export type Warn = InputFile["warn"];

/** A `warn` that gives each message once, and stops before it floods the terminal. */
export function warnOnce(file: InputFile): Warn {
  const given = new Set<string>();
  return (message, line) => {
    if (given.has(message) || given.size > MOST_WARNINGS) return;
    given.add(message);
    file.warn(given.size > MOST_WARNINGS ? "further warnings are left out" : message, line);
  };
}
