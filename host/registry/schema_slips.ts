/** Finds what is wrong with the schemas of a plugin's parameters, and says which parameter it is. */
import { InputError, type Plugin, type Schema, schema } from "../../core/mod.ts";
import { describeThrow } from "../base/errors.ts";
import { suggest } from "../base/suggest.ts";

/** A schema, a step of its pipe, or whatever was written in place of one. */
type Part = Readonly<Record<string, unknown>>;

/** What is wrong, as it follows a parameter's name. */
export interface Slip {
  readonly cause: string;
  readonly hint: string;
  /** Whether the parameter works all the same. */
  readonly isHarmless?: boolean;
}

const HELPERS = Object.keys(schema);
const FORM = 'Write schema.required(TYPE, "What it is.") or ' +
  'schema.optional(TYPE, "What it is.", DEFAULT).';

/** The members in which valibot's schemas hold one other schema, and several. */
const SINGLE = ["wrapped", "item", "rest", "key"], SEVERAL = ["items", "entries"];

function partsOf(part: Part): unknown[] {
  if (Array.isArray(part.pipe)) return part.pipe;
  if (part.kind !== "schema") return [];
  const several = /^(union|variant|intersect)$/.test(`${part.type}`) ? ["options"] : SEVERAL;
  return [
    ...SINGLE.filter((key) => key in part && part.type !== "variant").map((key) => part[key]),
    ...several.flatMap((key) => Object.values(part[key] ?? {})),
  ];
}

function ownSlip(value: unknown): Slip | undefined {
  if (typeof value === "function") {
    const name = HELPERS.includes(value.name) ? `schema.${value.name}` : "a function";
    return { cause: `uses ${name} without calling it`, hint: "Give it its arguments." };
  }
  if (value === undefined) {
    const hint = `The helpers are: ${HELPERS.join(", ")}`;
    return { cause: "uses a schema helper that does not exist", hint };
  }
  const part: Part = Object(value);
  if (part.type === "description" && typeof part.description !== "string") {
    return { cause: "has no description", hint: FORM, isHarmless: part.description === undefined };
  }
  if (part.kind !== "metadata" && typeof part["~run"] !== "function") {
    return { cause: "has something else in place of a schema", hint: FORM };
  }
}

/** The slips in a parameter's schema, and in those that it is made of. */
export function slipsIn(value: unknown): Slip[] {
  const slip = ownSlip(value);
  return slip ? [slip] : partsOf(value as Part).flatMap(slipsIn);
}

/** The parameter whose definition holds a stack's innermost place, by the source text before it. */
function parameterAt(stack = ""): string | undefined {
  const [, url, line, column] = /(file:\/\/\S+):(\d+):(\d+)/.exec(stack) ?? [];
  try {
    const lines = Deno.readTextFileSync(new URL(url)).split("\n", +line);
    const before = [...lines.slice(0, -1), lines.at(-1)!.slice(0, +column - 1)].join("\n");
    const keys = before.replace(/"(?:[^"\\\n]|\\.)*"(?!\s*:)/g, "").matchAll(/(\w+)["']?\s*:/g);
    return /\bparameters\b/i.test(before) ? [...keys].at(-1)?.[1] : undefined;
  } catch {
    return undefined; // The module is from a server, or the stack has no place.
  }
}

/** The slip, if a module threw as it was imported because it calls a helper wrongly. */
export function slipThrown(error: unknown): Slip | undefined {
  if (!(error instanceof TypeError)) return undefined;
  const [, name] = /\bschema\.(\w+) is not a function/.exec(error.message) ?? [];
  if (!name) return undefined;
  const parameter = parameterAt(error.stack);
  const subject = parameter ? `its parameter "${parameter}"` : "it";
  return HELPERS.includes(name)
    ? { cause: `${subject} calls schema.${name}, which takes no call`, hint: "Drop the brackets." }
    : {
      cause: `${subject} uses schema.${name}, which does not exist`,
      hint: suggest(name, HELPERS)!,
    };
}

/** The error to show when checking what is `given` threw: some parameter's own code has failed. */
export function schemaFailure(
  { kind, name, parameters }: Plugin,
  given: Readonly<Record<string, unknown>>,
  error: unknown,
): InputError {
  const throws = ([key, type]: [string, Schema<unknown>]): boolean => {
    try {
      return !type["~run"]({ value: given[key] }, {});
    } catch {
      return true;
    }
  };
  const [key] = Object.entries(parameters).find(throws) ?? [];
  const { cause, hint } = describeThrow(error),
    what = key ? `its parameter "${key}"` : "a parameter";
  return new InputError(`the ${kind} plugin "${name}" failed to check ${what}: ${cause}`, { hint });
}
