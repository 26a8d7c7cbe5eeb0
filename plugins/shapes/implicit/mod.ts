import * as v from "npm:valibot@1.6.0";
import { Bounds, definePlugin, InputError, schema } from "../../../core/mod.ts";
import { formula, GRAMMAR, where } from "../_formula/mod.ts";
import { ImplicitFunction } from "./implicit_function.ts";
import { Implicit } from "./implicit.ts";
import { isEverPositive, shrink } from "./shrink.ts";

const corners = v.strictObject({ min: schema.vector, max: schema.vector }, "a box: { min, max }");

export default definePlugin({
  api: 1,
  kind: "shape",
  name: "implicit",
  description: "The surface f(x, y, z) = 0 of a formula. Roots are found by interval arithmetic, " +
    "which cannot step over thin parts. The solid is where f is 0 or less, cut off at `bounds`; " +
    "where f is undefined is outside. Texture coordinates are longitude and latitude about its " +
    `middle. ${GRAMMAR}`,
  parameters: {
    f: schema.required(formula, "A formula in x, y and z."),
    where,
    bounds: schema.required(corners, "The box to search, by its corners `min` and `max`."),
    capped: schema.optional(
      schema.boolean,
      "Draws the faces where `bounds` or a pole of f cuts the solid. CSG always does.",
      false,
    ),
  },
  examples: [
    { f: "x^4 + y^4 + z^4 - 1", bounds: { min: [-2, -2, -2], max: [2, 2, 2] } },
    {
      f: "sin(x)*cos(y) + sin(y)*cos(z) + sin(z)*cos(x)",
      bounds: { min: [-3, -3, -3], max: [3, 3, 3] },
      capped: true,
    },
  ],

  load(params, context) {
    const { min, max } = params.bounds;
    if (min.some((low, axis) => low >= max[axis])) {
      const cause = `min [${min.join(", ")}] must be below max [${max.join(", ")}] on every axis`;
      throw new InputError(cause, { path: ["bounds"] });
    }
    const f = new ImplicitFunction(params), given = new Bounds().set(...min, ...max);
    const box = shrink(f, given);
    if (box.isEmpty()) context.note(`${params.f} is nowhere 0 or less within its bounds`);
    const corners = [...box.min.toArray(), ...box.max.toArray()] as const;
    return { corners, zeroInside: isEverPositive(f, given) };
  },

  create: (params, _context, { corners, zeroInside }) =>
    new Implicit(
      new ImplicitFunction(params, zeroInside),
      new Bounds().set(...corners),
      params.capped,
    ),
});
