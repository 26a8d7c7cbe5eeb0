/** Turns the steps of an object's `transform` into one matrix. */
import * as v from "npm:valibot@1.6.0";
import { InputError, type Schema, schema, type Triple } from "../../core/mod.ts";
import {
  compose,
  determinant,
  IDENTITY,
  invert,
  type Matrix,
  rotation,
} from "../../kit/transform.ts";
import type { Path } from "../base/key_path.ts";
import { isMap, mapOf, validate } from "./validate.ts";

const { direction, list, number, optional, required, vector } = schema;

interface Step {
  readonly scale: Triple | number | undefined;
  readonly rotate: Triple | { readonly axis: Triple; readonly angle: number } | undefined;
  readonly translate: Triple | undefined;
  readonly matrix: readonly number[] | undefined;
}

const AXIS_AND_ANGLE = mapOf({
  axis: required(direction, "The axis, through the origin."),
  angle: required(number, "Degrees, anticlockwise as seen from the tip of the axis."),
});

function stepWith(rotation: Schema<Step["rotate"]>): Schema<Step> {
  return mapOf<Step>({
    scale: optional(v.union([vector, number], "one number or three"), "Scales about the origin."),
    rotate: optional(rotation, "Turns about an axis, or by degrees about x, then y, then z."),
    translate: optional(vector, "Moves by an offset."),
    matrix: optional(
      v.pipe(
        list(number),
        v.check((m) => m.length === 16, "a list of 16 numbers"),
        v.check((m) => m.slice(12).join() === "0,0,0,1", "given row by row, ending in 0, 0, 0, 1"),
      ),
      "An affine matrix: 16 numbers, row by row.",
    ),
  });
}

export const STEP: Schema<Step> = stepWith(
  v.union([vector, AXIS_AND_ANGLE], "three angles, or a map of axis and angle"),
);

/** A union cannot say what is wrong within a map, so a step that has one is checked by this. */
const STEP_WITH_AXIS = stepWith(AXIS_AND_ANGLE);

/** Euler angles about the fixed axes x, y and z, in that order. */
function eulerRotation([x, y, z]: Triple): Matrix {
  return compose(rotation([0, 0, 1], z), compose(rotation([0, 1, 0], y), rotation([1, 0, 0], x)));
}

function matrixOf({ scale = 1, rotate, translate, matrix }: Step): Matrix {
  if (matrix) return matrix.slice(0, 12);
  if (rotate) return "axis" in rotate ? rotation(rotate.axis, rotate.angle) : eulerRotation(rotate);
  if (translate) return [1, 0, 0, translate[0], 0, 1, 0, translate[1], 0, 0, 1, translate[2]];
  const [x, y, z] = typeof scale === "number" ? [scale, scale, scale] : scale;
  return [x, 0, 0, 0, 0, y, 0, 0, 0, 0, z, 0];
}

/** Whether a matrix flattens space, exactly or to within the rounding of its own numbers. */
function isSingular(m: Matrix): boolean {
  const columns = [0, 1, 2].map((i) => Math.hypot(m[i], m[4 + i], m[8 + i]));
  return !(Math.abs(determinant(m)) > 2 ** -48 * columns[0] * columns[1] * columns[2]);
}

/** Checks a list of steps, or a single one, and applies them in the order written. */
export function checkTransform(value: unknown, origin: Path): Matrix {
  let total = IDENTITY;
  for (const [index, item] of (Array.isArray(value) ? value : [value]).entries()) {
    const path = Array.isArray(value) ? [...origin, index] : origin;
    const form = isMap(item?.rotate) ? STEP_WITH_AXIS : STEP;
    const step = validate(form, item, { name: "a transform step", origin: path });
    if (Object.values(step).filter((part) => part !== undefined).length !== 1) {
      const hint = 'Give each step its own list item, starting with "-".';
      throw new InputError("a step is one of scale, rotate, translate and matrix", { path, hint });
    }
    const matrix = matrixOf(step);
    total = compose(matrix, total);
    if (isSingular(matrix) || !invert(total).every(Number.isFinite)) {
      const hint = "Look for a scale of 0, or for numbers too large or small to compute with.";
      throw new InputError("this transform is singular: it cannot be undone", { path, hint });
    }
  }
  return total;
}
