/** The likely fixes for mistakes in a formula. */

const FOR_SYMBOL: ReadonlyMap<string, string> = new Map([
  ["=", "Move everything to the left side, and leave out the = 0."],
  ["**", "Write a power with ^."],
  ["²", "Write ^2."],
  ["³", "Write ^3."],
  ["π", "Write pi."],
  ["−", "Write a plain hyphen, -."],
  ["×", "Write a product with *."],
  ["·", "Write a product with *."],
  ["%", "Write mod(a, b)."],
  ["|", "Write abs(...)."],
  ["[", "Use round brackets."],
  ["{", "Use round brackets."],
  [",", "A decimal number has a point, as in 0.5."],
  [")", "Check that the brackets pair up."],
]);

/** What other programs call some functions. */
const SYNONYMS: ReadonlyMap<string, string> = new Map([
  ["ln", "log"],
  ["sgn", "sign"],
  ["arcsin", "asin"],
  ["arccos", "acos"],
  ["arctan", "atan"],
]);

/** How to write what a stray symbol probably stands for. */
export function hintForSymbol(symbol: string): string | undefined {
  return FOR_SYMBOL.get(symbol);
}

/** What an unknown name probably stands for. `names` are all the known ones. */
export function hintForName(name: string, variables: readonly string[], names: string[]): string {
  const letters = [...name.toLowerCase()], lower = letters.join("");
  if (letters.every((letter) => variables.includes(letter))) {
    return `Did you mean "${letters.join("*")}"?`;
  }
  const meant = SYNONYMS.get(lower) ?? names.find((known) => known === lower) ??
    names.find((known) => known.length > 1 && lower.length > 1 && oneSlipApart(lower, known));
  return meant ? `Did you mean "${meant}"?` : `This formula may use ${names.join(", ")}.`;
}

/** Whether one letter added, dropped, changed or swapped with the next turns `a` into `b`. */
function oneSlipApart(a: string, b: string): boolean {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const x = a.slice(same), y = b.slice(same);
  return x.slice(1) === y || x === y.slice(1) || x.slice(1) === y.slice(1) ||
    x[1] + x[0] + x.slice(2) === y;
}

/** The text around an offset on one line, and on the next a caret under the offset. */
export function pointAt(text: string, offset: number): string {
  const from = Math.max(0, offset - 40);
  const excerpt = text.slice(from, offset + 30).replace(/[\s\p{C}]/gu, " ");
  return `${excerpt}\n  ${" ".repeat(offset - from)}^`;
}
