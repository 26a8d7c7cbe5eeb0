/** Finds a value in JSON without building anything, so a message costs little however long it is. */
import type { ErrorDetails } from "../../core/mod.ts";
import { type Path, THE_KEY } from "../base/key_path.ts";

/** A key with its colon, a string, a bracket, or a number or word. */
const TOKEN = /("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|[{}[\]]|[^\s,{}[\]]+/g;

function offsetOf(text: string, path: Path): number {
  // The first `found` steps of the path lead to the map or list that starts at `offset`.
  let found = 0, offset = 0, depth = 0, items = 0, key: string | undefined, keyOffset = 0;
  for (const { 0: token, 1: quoted, 2: colon, index } of text.matchAll(TOKEN)) {
    if (token === "}" || token === "]") {
      if (--depth <= found) break;
    } else if (colon) {
      if (depth === found + 1) [key, keyOffset] = [JSON.parse(quoted), index];
    } else {
      const opens = token === "{" || token === "[";
      if (depth === found + 1 && (key ?? items++) === path[found]) {
        if (path[++found] === THE_KEY) return key === undefined ? index : keyOffset;
        [offset, items, key] = [index, 0, undefined];
        if (!opens) break;
      }
      if (opens) depth++;
    }
  }
  return offset;
}

/** Where the value at `path` stands in valid JSON, or else the nearest thing that holds it. */
export function locateInJson(text: string, file: string, path: Path): ErrorDetails {
  const lines = text.slice(0, offsetOf(text, path)).split(/\r\n?|\n/);
  return { file, line: lines.length, column: lines.at(-1)!.length + 1 };
}
