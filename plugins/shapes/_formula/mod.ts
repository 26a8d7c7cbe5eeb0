/**
 * Formulas that users write: their values, derivatives and ranges.
 *
 * @module
 */
import * as v from "npm:valibot@1.6.0";
import type { Schema } from "../../../core/mod.ts";
import { CONSTANTS, FUNCTIONS } from "./functions.ts";

export { derivative, partialDerivative } from "./derivative.ts";
export { singularOperands } from "./singular.ts";
export { Defined, Intervals } from "./intervals.ts";
export { parse } from "./parse.ts";
export { evaluate, ExpressionGraph, type Program, type Slot } from "./graph.ts";

/** A formula as a parameter. YAML reads a constant one as a number. */
export const formula: Schema<string | number> = v.union([v.string(), v.number()], "a formula");

/** The grammar in a sentence, for reference pages. */
export const GRAMMAR: string = "A formula may use numbers, brackets, `+ - * / ^`, the constants " +
  `\`${[...CONSTANTS.keys()].join(" ")}\` and the functions ` +
  `\`${[...FUNCTIONS.keys()].join(" ")}\`, with angles in radians.`;
