import * as v from "npm:valibot@1.6.0";
import { definePlugin, schema } from "../../../core/mod.ts";
import { formula, GRAMMAR, where } from "../_formula/mod.ts";
import { PatchShape } from "../_patches/patch_shape.ts";
import { cutIntoPieces } from "../_patches/pieces.ts";
import { closureOf } from "./closure.ts";
import { cuttingOf } from "./cutting.ts";
import { FormulaSurface } from "./formula_surface.ts";

const A_RANGE = "a list of two numbers or constant formulas";
const range = v.pipe(v.array(formula, A_RANGE), v.length(2, A_RANGE));

export default definePlugin({
  api: 1,
  kind: "shape",
  name: "parametric",
  description: "A surface whose x, y and z are formulas in u and v. Rays are solved against the " +
    "true surface, not a mesh of it. If it is closed it is a solid, and its normal points out; " +
    "otherwise the normal is ∂/∂u × ∂/∂v. Texture coordinates run from 0 to 1 over the ranges. " +
    `Where a formula is undefined there is no surface. ${GRAMMAR}`,
  parameters: {
    x: schema.required(formula, "A formula in u and v."),
    y: schema.required(formula, "A formula in u and v."),
    z: schema.required(formula, "A formula in u and v."),
    where,
    u: schema.optional(range, "The range of u, such as `[0, 2*pi]`.", [0, 1]),
    v: schema.optional(range, "The range of v.", [0, 1]),
  },
  examples: [
    { x: "u", y: "v", z: "u^2 - v^2", u: [-1, 1], v: [-1, 1] },
    { x: "v*cos(u)", y: "v*sin(u)", z: "u/4", u: [0, "2*pi"], v: [0.2, 1] },
    {
      where: { ring: "1 + 0.35*cos(v)" },
      x: "ring*cos(u)",
      y: "ring*sin(u)",
      z: "0.35*sin(v) + 0.2*sin(3*u)",
      u: [0, "2*pi"],
      v: [0, "2*pi"],
    },
  ],

  load(params, context) {
    const surface = new FormulaSurface(params), pieces = cutIntoPieces(surface, cuttingOf(surface));
    if (pieces.charts.length === 0) context.note("the formulas are undefined for every u and v");
    return { pieces, closure: closureOf(surface, pieces) };
  },

  create: (params, context, { pieces, closure }) =>
    new PatchShape(new FormulaSurface(params), pieces, context, closure),
});
