/** Words YAML's syntax errors for the person who typed them, with the likely fix. */
import { type InputError, LIMITS } from "../../core/mod.ts";
import type { YamlText } from "./yaml_text.ts";

/** Three digits may spell a word that starts a real comment, so no other word may follow them. */
const COLOR = String.raw`#[0-9a-f]{6}\b|#[0-9a-f]{3}(?=[ \t]*(?:[,}#\n]|$))`;
const BARE_COLOR = new RegExp(String.raw`^(?:.["'])?[ \t]*:[ \t]+(${COLOR})`, "i");
/** From the start of a line, and before any other comment, up to the colon before a bare colour. */
const UP_TO_BARE_COLOR = new RegExp(
  String.raw`^(?:[^#\n]|(?<=\S)#)*?(?=:[ \t]+(?:${COLOR}))`,
  "im",
);
/** How many characters before an error its cause is looked for. */
const LOOK_BACK = 2 ** 12;

/** By the start of the parser's words for a fault, the likely fix. */
const HINTS: Readonly<Record<string, string>> = {
  "deficient indentation":
    "Close the bracket or quote that is open above, or indent this line further.",
  "bad indentation": "Line up the keys of a map, and the dashes of a list.",
  "expected ':' after": "Put a colon and a space after each key.",
  "unknown escape": "Write a path with / and not with \\.",
  "expected hexadecimal": "Write a path with / and not with \\.",
  "null byte": "Save the file as UTF-8 text.",
};

/** Throws if what follows the key that ends at `offset` is a colour that YAML takes for a comment. */
export function checkColor(source: YamlText, offset: number): void {
  const [whole, color] = BARE_COLOR.exec(source.content.slice(offset, offset + 80)) ?? [];
  if (!whole) return;
  const at = offset + whole.length - color.length;
  throw source.error(`${color} is read as a comment`, at, `Quote the colour: "${color}"`);
}

/** Explains the parser's `reason` for stopping at `offset`. */
export function syntaxError(source: YamlText, reason: string, offset: number): InputError {
  const text = source.content;
  if (reason.includes("maxDepth")) {
    const most = LIMITS["levels of nesting"];
    return source.error(`this is over the limit of ${most} levels of nesting`, offset);
  }
  // Inside braces, a colour that is taken for a comment swallows the closing brace.
  const near = Math.max(offset - LOOK_BACK, 0);
  const color = UP_TO_BARE_COLOR.exec(text.slice(near, offset + 80));
  if (color) checkColor(source, near + color.index + color[0].length);

  const foreign = /^[ \t]*(```|\/\/|\/\*)/m.exec(text.slice(0, offset + 3));
  if (foreign) {
    const hint = "Remove the line, or make it a comment with #.";
    return source.error(`a line cannot start with ${foreign[1]}`, foreign.index, hint);
  }
  const language = /^\s*\{/.test(text) ? "JSON" : "YAML";
  const line = text.slice(text.lastIndexOf("\n", offset - 1) + 1, offset + 1);
  if (language === "YAML" && /^ *\t/.test(line)) {
    return source.error("a tab is used as indentation", offset, "Indent with spaces.");
  }
  const hint = Object.entries(HINTS).find(([words]) => reason.startsWith(words))?.[1];
  return source.error(`not valid ${language}: ${reason}`, offset, hint);
}
