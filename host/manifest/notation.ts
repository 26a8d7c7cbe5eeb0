/** Writes the type that a schema takes: in the reference's short notation, or as TypeScript. */
import type { Schema } from "../../core/mod.ts";
import { isRequired, type Part, stepsOf } from "../registry/describe.ts";

/** A list's length, where the schema limits it. */
interface Length {
  readonly exact?: number;
  readonly least?: number;
}

interface Member {
  readonly key: string;
  readonly type: string;
  readonly required: boolean;
}

/** How each sort of type is written. */
interface Dialect {
  /** By the titles that the core gives its schemas. */
  readonly titled: Readonly<Record<string, string>>;
  readonly anything: string;
  number(steps: readonly Part[]): string;
  literal(value: unknown): string;
  list(item: string, length: Length): string;
  tuple(items: readonly string[]): string;
  map(members: readonly Member[]): string;
  record(value: string): string;
}

function requirementOf(steps: readonly Part[], type: string): number | undefined {
  return steps.findLast((step) => step.type === type)?.requirement as number | undefined;
}

/** A type that may stand before `[]`. */
function atom(type: string): string {
  return /^([^ ]+|\{.*\})$/.test(type) ? type : `(${type})`;
}

const NOTATION: Dialect = {
  titled: {
    color: "color",
    file: "path",
    object: "object",
    definition: "name",
    material: "material",
    texture: "texture",
    transform: "transform",
  },
  anything: "any",
  number(steps): string {
    const name = steps.some(({ type }) => type === "integer") ? "int" : "number";
    const [min, above, max, below] = ["min_value", "gt_value", "max_value", "lt_value"]
      .map((type) => requirementOf(steps, type));
    const low = min ?? above, high = max ?? below;
    // A limit on size, such as that on vertices, says nothing about what to write.
    if (high === undefined || high >= 2 ** 24) {
      return low === undefined ? name : `${name} ${min === undefined ? ">" : "≥"} ${low}`;
    }
    if (low === undefined) return `${name} ${max === undefined ? "<" : "≤"} ${high}`;
    return `${name} ${min === undefined ? "(" : "["}${low}, ${high}${
      max === undefined ? ")" : "]"
    }`;
  },
  literal: String,
  list(item, { exact, least }): string {
    if (item === "number" && (exact === 2 || exact === 3)) return `vec${exact}`;
    return `${atom(item)}[${exact ?? (least ? `${least}+` : "")}]`;
  },
  tuple: (items) => `[${items.join(", ")}]`,
  map: (members) =>
    `{ ${members.map(({ key, required }) => required ? key : `${key}?`).join(", ")} }`,
  record: (value) => `map of ${value}`,
};

const TYPESCRIPT: Dialect = {
  titled: {
    color: "Manifest.Color",
    file: "Manifest.File",
    object: "Manifest.Object",
    definition: "string",
    material: "Manifest.Material",
    texture: "Manifest.Texture",
    transform: "Manifest.Transform",
  },
  anything: "unknown",
  number: () => "number",
  literal: (value) => JSON.stringify(value),
  list: (item, { exact = Infinity }) =>
    exact <= 4 ? TYPESCRIPT.tuple(Array(exact).fill(item)) : `readonly ${atom(item)}[]`,
  tuple: (items) => `readonly [${items.join(", ")}]`,
  map: (members) =>
    `{ ${
      members.map(({ key, type, required }) =>
        `${propertyName(key)}${required ? "" : "?"}: ${type}`
      ).join("; ")
    } }`,
  record: (value) => `Record<string, ${value}>`,
};

/** A key as TypeScript writes it in a type. */
export function propertyName(key: string): string {
  return /^[a-z_$][\w$]*$/i.test(key) ? key : JSON.stringify(key);
}

function write(schema: Part, dialect: Dialect): string {
  const steps = stepsOf(schema),
    [base] = steps,
    inner = (part: Part): string => write(part, dialect);
  const titled = steps.map(({ title }) => dialect.titled[title ?? ""]).find(Boolean);
  if (titled) return titled;
  // What follows a transform is asked of its output, and not of what a manifest writes.
  const end = steps.findIndex(({ type }) => type === "transform");
  const checks = end < 0 ? steps : steps.slice(0, end);
  switch (base.type) {
    case "number":
      return dialect.number(checks);
    case "string":
    case "boolean":
      return base.type;
    case "literal":
      return dialect.literal(base.literal);
    case "picklist":
      return base.options!.map(dialect.literal).join(" | ");
    case "union":
    case "variant":
      return [...new Set((base.options as Part[]).map(inner))].join(" | ");
    case "array":
      return dialect.list(inner(base.item!), {
        exact: requirementOf(checks, "length"),
        least: requirementOf(checks, "min_length"),
      });
    case "tuple":
    case "strict_tuple":
      return dialect.tuple(base.items!.map(inner));
    case "record":
      return dialect.record(inner(base.value!));
  }
  if (!base.entries) return dialect.anything;
  const members = Object.entries(base.entries)
    .map(([key, type]) => ({ key, type: inner(type), required: isRequired(type) }));
  return dialect.map(members);
}

/** The type in short notation, such as `number > 0` or `vec3[3+]`. */
export function notationOf(schema: Schema<unknown>): string {
  return write(schema, NOTATION);
}

/** The TypeScript type of what a manifest may write. */
export function typeScriptOf(schema: Schema<unknown>): string {
  return write(schema, TYPESCRIPT);
}
