/** Checks values against schemas, and words valibot's findings for the person who typed them. */
import * as v from "npm:valibot@1.6.0";
import { InputError, type Schema, schema } from "../../core/mod.ts";
import { type Path, showPath, THE_KEY } from "../base/key_path.ts";
import { suggest } from "../base/suggest.ts";

/** The members by which valibot's containers hold other schemas. */
interface Container {
  readonly entries?: Record<string, Container>;
  readonly wrapped?: Container;
  readonly item?: Container;
}

/** Keys that people write one level too high, by the key that they belong in. */
const KEYS_WITHIN: Readonly<Record<string, readonly string[]>> = {
  material: ["color", "emission"],
  transform: ["scale", "rotate", "translate", "matrix"],
  image: ["width", "height", "samples"],
};

export const COLOR_NAMES = v.getExamples(schema.color) as readonly string[];

export function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A value as a message shows it. */
export function show(value: unknown): string {
  if (value === null || value === undefined) return "empty";
  if (
    Array.isArray(value) && (value.length > 6 || value.some((item) => typeof item === "object"))
  ) {
    return `a list of ${value.length}`;
  }
  if (Array.isArray(value)) return `[${value.map(show).join(", ")}]`;
  if (typeof value === "object") return "a map";
  const text = typeof value === "string" ? JSON.stringify(value) : String(value);
  return text.length > 60 ? `${text.slice(0, 60)}…` : text;
}

function keysAt(schema: Container | undefined, path: Path): string[] {
  if (schema?.wrapped) return keysAt(schema.wrapped, path);
  if (path.length === 0) return Object.keys(schema?.entries ?? {});
  return keysAt(schema?.entries?.[path[0]] ?? schema?.item, path.slice(1));
}

function hintFor({ input, type, message }: v.GenericIssue): string | undefined {
  if (typeof input !== "string") return undefined;
  if (type === "picklist") return suggest(input, message.replace(/^one of /, "").split(", "));
  if (input.length > 200) return undefined;
  if (message.startsWith("a colour")) {
    if (/^[0-9a-f]{6}$/i.test(input)) return `Did you mean "#${input}"?`;
    const near = suggest(input, COLOR_NAMES);
    if (near?.startsWith("Did")) return near;
  }
  if (/^-?\d+,\d+$/.test(input)) return "Write decimals with a point.";
  if (/^[−–—][\d.]/.test(input)) return "Write a minus sign with the hyphen key.";
  if (/^-?[\d.]+(e-?\d+)?([\s;]+-?[\d.]+)+$/.test(input)) return "Put commas between numbers.";
  if (/^[(<]?-?[\d.]+(,\s*-?[\d.]+)+[)>]?$/.test(input)) return "Put a list in square brackets.";
  if (input.trim() && Number.isFinite(Number(input))) return "Write a number without quotes.";
}

/** Where a value stands, and what to call its owner. */
export interface Subject {
  readonly name: string;
  readonly origin: Path;
  /** Keys that the caller has dealt with, to be suggested too. */
  readonly otherKeys?: readonly string[];
}

function ownerOf(path: Path, { name }: Subject): string {
  return path.length > 0 ? `"${showPath(path)}" of ${name}` : name;
}

function isUnknownKey(issue: v.GenericIssue): boolean {
  return issue.type === "strict_object" && issue.expected === "never";
}

/** The fix for a key that is not known. Some slips make a key of what was meant otherwise. */
function hintForKey(key: string, known: readonly string[]): string | undefined {
  if (/^\d+$/.test(key)) return "Write decimals with a point, and a list in square brackets.";
  if (key.startsWith("//")) return "Start a comment with #.";
  if (known.includes(key.split(":")[0])) return "Put a space after the colon.";
  const home = Object.keys(KEYS_WITHIN).find((home) => KEYS_WITHIN[home].includes(key));
  return home && known.includes(home) ? `Put "${key}" within "${home}".` : suggest(key, known);
}

function explain(schema: Container, issue: v.GenericIssue, subject: Subject): InputError {
  const inner = (issue.path ?? []).map(({ key }) => key as string | number);
  const path = [...subject.origin, ...inner], key = showPath(inner);
  // To valibot a list is a map, with the keys 0, 1, 2 and "filter".
  const list = issue.path?.findIndex((step) => step.type === "object" && Array.isArray(step.input));
  if (list !== undefined && list >= 0) {
    const cause = `must be a map, not ${show(issue.path![list].input)}`, at = inner.slice(0, list);
    const hint = `Its keys are ${keysAt(schema, at).join(", ")}.`;
    return new InputError(`${ownerOf(at, subject)} ${cause}`, {
      path: [...subject.origin, ...at],
      hint,
    });
  }
  if (isUnknownKey(issue)) {
    const known = keysAt(schema, inner.slice(0, -1));
    if (inner.length === 1) known.push(...subject.otherKeys ?? []);
    const hint = hintForKey(String(inner.at(-1)), known);
    return new InputError(`${subject.name} has no "${key}"`, { path: [...path, THE_KEY], hint });
  }
  if (issue.path?.at(-1)?.origin === "key") {
    return new InputError(`${subject.name} needs "${key}"`, { path: path.slice(0, -1) });
  }
  // The core's schemas say what they expect. Others keep valibot's own sentence.
  const owner = ownerOf(inner, subject);
  const cause = /^[A-Z]/.test(issue.message)
    ? `${owner}: ${issue.message}`
    : `${owner} must be ${issue.message}, not ${show(issue.input)}`;
  return new InputError(cause, { path, hint: hintFor(issue) });
}

/** The schema's output for `value`. Throws an `InputError` with a path into the manifest. */
export function validate<T>(schema: Schema<T>, value: unknown, subject: Subject): T {
  const result = v.safeParse(schema, value, { abortPipeEarly: true });
  if (result.success) return result.output;
  // A misspelt key explains a missing one, so it comes first.
  const issue = result.issues.find(isUnknownKey) ?? result.issues[0];
  throw explain(schema as Container, issue, subject);
}

/** A schema for a map that has these keys and no others. */
export function mapOf<T>(entries: { readonly [Key in keyof T]: Schema<T[Key]> }): Schema<T> {
  const strict: Schema<unknown> = v.strictObject(entries as v.ObjectEntries, "a map");
  return strict as Schema<T>;
}

/** The schemas that `mapOf` was given. */
export function entriesOf(map: Schema<unknown>): Record<string, Schema<unknown>> {
  return Reflect.get(map, "entries");
}
