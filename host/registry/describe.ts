/** Puts a plugin into words, from its own schemas: for `plugin show` and for the reference page. */
import type { Kind, Plugin, Schema } from "../../core/mod.ts";

/** The members of valibot's schemas and actions that say something about a value. */
export interface Part {
  readonly type: string;
  readonly message?: unknown;
  readonly expects?: string | null;
  readonly title?: string;
  readonly description?: string;
  readonly default?: unknown;
  readonly pipe?: readonly Part[];
  readonly wrapped?: Part;
  readonly item?: Part;
  readonly items?: readonly Part[];
  readonly value?: Part;
  readonly entries?: Readonly<Record<string, Part>>;
  readonly options?: readonly unknown[];
  readonly literal?: unknown;
  readonly requirement?: unknown;
}

export interface ParameterEntry {
  readonly name: string;
  /** What it takes, in words. */
  readonly takes: string;
  readonly required: boolean;
  readonly default?: unknown;
  readonly description: string;
}

/** All that can be said of a plugin, as plain data. */
export interface PluginEntry {
  readonly kind: Kind;
  readonly name: string;
  readonly summary: string;
  readonly description: string;
  readonly parameters: readonly ParameterEntry[];
  readonly examples: readonly Record<string, unknown>[];
}

/** By the titles that the core gives its schemas. */
const TITLED: Readonly<Record<string, string>> = {
  color: "a colour",
  file: "a path",
  object: "an object",
  definition: "the name of a definition",
  material: "a material, or the name of one",
  texture: "a colour or a texture",
  transform: "a transform",
};

/** A schema's steps, in the order in which they apply. */
export function stepsOf(part: Part): Part[] {
  if (part.pipe) return part.pipe.flatMap(stepsOf);
  return part.wrapped ? stepsOf(part.wrapped) : [part];
}

/** Whether a parameter must be given. */
export function isRequired(schema: Part): boolean {
  return !["optional", "exact_optional", "nullish"].includes(schema.type);
}

/** What a required parameter refers to, such as "definition", if it is a reference. */
export function referenceOf(schema: Schema<unknown> | undefined): string | undefined {
  if (!schema || !isRequired(schema)) return undefined;
  return stepsOf(schema).find(({ title }) => title)?.title;
}

/** What a schema takes, in the words of its last check, which is the most exact. */
function takes(part: Part): string {
  const steps = stepsOf(part), [{ item, expects }] = steps;
  const titled = steps.map(({ title }) => TITLED[title ?? ""]).find(Boolean);
  const words = steps.map(({ message }) => message).findLast((text) => typeof text === "string");
  if (titled || !words) return titled ?? expects ?? "anything";
  if (!item) return words.replace("a finite number", "a number");
  const each = takes(item), list = words.replace(" of 0 or more", "");
  // A list that has words of its own, such as "a direction", says already that it holds numbers.
  const isPlain = /^a list( of \d+ or more)?$/.test(list);
  return isPlain || /\d/.test(each) ? `${list}, each ${each}` : list;
}

export function describeParameter(name: string, schema: Schema<unknown>): ParameterEntry {
  const part: Part = schema;
  return {
    name,
    takes: takes(part),
    required: isRequired(schema),
    default: typeof part.default === "function" ? part.default() : part.default,
    description: stepsOf(part).findLast(({ description }) => description)?.description ?? "",
  };
}

export function describePlugin(plugin: Plugin): PluginEntry {
  const { kind, name, description = "", parameters, examples = [] } = plugin;
  return {
    kind,
    name,
    summary: /^.*?\.(?=\s+[A-Z`]|$)/s.exec(description)?.[0] ?? description,
    description,
    parameters: Object.entries(parameters).map((entry) => describeParameter(...entry)),
    examples,
  };
}

/** A value as a manifest would write it on one line. */
export function toYaml(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(toYaml).join(", ")}]`;
  if (typeof value === "object" && value !== null) {
    const entries = Object.entries(value).map(([key, item]) => `${key}: ${toYaml(item)}`);
    return entries.length > 0 ? `{ ${entries.join(", ")} }` : "{}";
  }
  const isWord = typeof value === "string" && /^(?!(true|false|null)$)[a-z][\w-]*$/i.test(value);
  return isWord ? value : JSON.stringify(value);
}

/** How a manifest uses a plugin with these parameters. Readers and writers take no `type`. */
export function usageOf({ kind, name }: PluginEntry, parameters: Record<string, unknown>): string {
  return toYaml(
    kind === "reader" || kind === "writer" ? parameters : { type: name, ...parameters },
  );
}
