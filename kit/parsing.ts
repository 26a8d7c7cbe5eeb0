/**
 * What a reader plugin needs: a scanner for text of any length, growing arrays, vertex welding,
 * triangulation, and the wording of messages.
 *
 * ```ts
 * const scanner = new Scanner(new TextEncoder().encode("0 0 0\n1 0 0 # a comment\n0 0 0\n"));
 * const welder = new VertexWelder(3), indices: number[] = [];
 * while (scanner.skipEmptyLines()) {
 *   for (let axis = 0; axis < 3; axis++) welder.vertex[axis] = scanner.number("a vertex");
 *   indices.push(welder.weld());
 * }
 * if (indices.join() !== "0,1,0") throw new Error("equal vertices get one number");
 * ```
 *
 * @module
 */
export { isNoBreakSpace, Scanner } from "./_parsing/scanner.ts";
export {
  decodeText,
  formatCount,
  parseNumber,
  quote,
  type Warn,
  warnOnce,
} from "./_parsing/text.ts";
export { Triangulator } from "./_parsing/triangulator.ts";
export { TupleList } from "./_parsing/tuple_list.ts";
export { VertexWelder } from "./_parsing/welder.ts";

/** A view for reading binary numbers from just these bytes, which may be part of a larger buffer. */
export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
