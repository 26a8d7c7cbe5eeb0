import * as v from "npm:valibot@1.6.0";
import { definePlugin, InputError, schema } from "../../../core/mod.ts";
import { ExpressionGraph, formula, GRAMMAR, parse } from "../_formula/mod.ts";
import { Mapping } from "./mapping.ts";
import { Parametric } from "./parametric.ts";
import { cutIntoPatches } from "./patches.ts";
import { Region } from "./region.ts";

type Range = readonly (string | number)[];

const A_RANGE = "a list of two numbers or constant formulas";
const range = v.pipe(v.array(formula, A_RANGE), v.length(2, A_RANGE));

/** The two ends of a range, worked out and in order. */
function endsOf(given: Range, key: string): [number, number] {
  const graph = new ExpressionGraph(0);
  const [a, b] = given.map((end, index) => graph.steps[parse(end, graph, [], [key, index])].value);
  if (a === b) throw new InputError(`the range from ${a} to ${b} is empty`, { path: [key] });
  return [Math.min(a, b), Math.max(a, b)];
}

function domainOf(ranges: { u: Range; v: Range }): Region {
  return new Region().set(...endsOf(ranges.u, "u"), ...endsOf(ranges.v, "v"));
}

export default definePlugin({
  api: 1,
  kind: "shape",
  name: "parametric",
  description: "A surface whose x, y and z are formulas in u and v. Rays are solved against the " +
    "true surface, not a mesh of it. The normal is ∂/∂u × ∂/∂v, and texture coordinates run from " +
    `0 to 1 over the ranges. Where a formula is undefined there is no surface. ${GRAMMAR}`,
  parameters: {
    x: schema.required(formula, "A formula in u and v."),
    y: schema.required(formula, "A formula in u and v."),
    z: schema.required(formula, "A formula in u and v."),
    u: schema.optional(range, "The range of u, such as `[0, 2*pi]`.", [0, 1]),
    v: schema.optional(range, "The range of v.", [0, 1]),
  },
  examples: [
    { x: "u", y: "v", z: "u^2 - v^2", u: [-1, 1], v: [-1, 1] },
    { x: "v*cos(u)", y: "v*sin(u)", z: "u/4", u: [0, "2*pi"], v: [0.2, 1] },
  ],

  load(params, context) {
    const patches = cutIntoPatches(new Mapping(params), domainOf(params));
    if (patches.regions.length === 0) context.note("the formulas are undefined for every u and v");
    return patches;
  },

  create: (params, _context, patches) =>
    new Parametric(new Mapping(params), domainOf(params), patches),
});
