/** The building blocks of the schema of glTF's JSON. */
import * as v from "npm:valibot@1.6.0";
import { schema } from "../../../core/mod.ts";

export const text = v.string("a string");
export const count = schema.integer(0, Number.MAX_SAFE_INTEGER);
export const offset = v.optional(count, 0);

type ObjectOf<T extends v.ObjectEntries> = schema.Schema<v.InferOutput<v.ObjectSchema<T, string>>>;

/** An object, without the keys that `entries` does not name. */
export function object<T extends v.ObjectEntries>(entries: T): ObjectOf<T> {
  const notList = v.check((input: unknown) => !Array.isArray(input), "an object");
  return v.pipe(v.unknown(), notList, v.object(entries, "an object"));
}

/** An object that counts as an empty one when it is left out. */
export function part<T extends v.ObjectEntries>(entries: T): ObjectOf<T> {
  return v.optional(object(entries), {});
}

export function list<T>(item: schema.Schema<T>): schema.Schema<T[]> {
  return v.optional(v.array(item, "a list"), () => []);
}

export function numbers(length: number, item = schema.number): schema.Schema<number[]> {
  const expected = `a list of ${length} numbers`;
  return v.pipe(v.array(item, expected), v.length(length, expected));
}

/** A number that is moved into a range, as exporters' rounding often leaves it just outside. */
export function clamped(min: number, max: number): schema.Schema<number> {
  return v.pipe(schema.number, v.transform((value) => Math.min(Math.max(value, min), max)));
}

/** A name, which is only ever shown. One that is no string counts as none. */
export const name: schema.Schema<string> = v.fallback(v.string(), "");
