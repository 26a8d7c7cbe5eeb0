/**
 * Formulas that users write: their values, derivatives and ranges.
 *
 * @module
 */
import * as v from "npm:valibot@1.6.0";
import { type Schema, schema } from "../../../core/mod.ts";
import { CONSTANTS, FUNCTION_NAMES } from "./functions.ts";

export { derivative, partialDerivative } from "./derivative.ts";
export { singularOperands } from "./singular.ts";
export { Defined, Intervals } from "./intervals.ts";
export { parse, type Scope, scopeOf } from "./parse.ts";
export { ExpressionGraph, type Slot } from "./graph.ts";
export { evaluate, type Program } from "./operations.ts";

/** A formula as a parameter. YAML reads a constant one as a number. */
export const formula: Schema<string | number> = v.union([v.string(), v.number()], "a formula");

/** Named sub-expressions. */
export type Where = Readonly<Record<string, string | number>>;

/** The parameter that holds them. */
export const where: Schema<Where | undefined> = schema.optional(
  v.record(v.string(), formula, "a map from names to formulas"),
  "Names for parts of the formulas, such as `{ r: sqrt(x^2 + y^2) }`. Each may use those before it.",
);

/** The grammar in a sentence, for reference pages. */
export const GRAMMAR: string = "A formula may use numbers, brackets, `+ - * / ^`, the constants " +
  `\`${[...CONSTANTS.keys()].join(" ")}\` and the functions ` +
  `\`${FUNCTION_NAMES.join(" ")}\`, with angles in radians. ` +
  "`smin(a, b, k)` and `smax` round off a corner where a and b differ by less than k.";
