import * as v from "npm:valibot@1.6.0";
import {
  Color,
  definePlugin,
  InputError,
  type Medium,
  schema,
  shared,
  type Triple,
  type VolumeAsset,
} from "../../../core/mod.ts";
import { compose, IDENTITY, invert, type Matrix } from "../../../kit/transform.ts";
import { coefficientParameters } from "../_coefficients.ts";
import { DensityField, type Stop } from "./density.ts";
import { TrackedMedium } from "./tracking.ts";

const stop = v.strictObject({
  value: schema.required(schema.number, "A value of the volume."),
  density: schema.required(schema.nonNegative, "The density there."),
  color: schema.optional(schema.color, "The share of `scattering` that is left there.", 1),
}, "a map with value, density and perhaps color");

const table = v.pipe(
  schema.list<Stop>(stop, 1),
  v.check(
    (rows) => rows.every((row, i) => i === 0 || row.value >= rows[i - 1].value),
    "rows in rising order of value",
  ),
);

/** A volume with one value at the centre of each cell of a box. */
function inlineVolume(
  size: Triple,
  values: readonly number[],
  min: Triple,
  max: Triple,
): VolumeAsset {
  const count = size[0] * size[1] * size[2];
  if (values.length !== count) {
    const message = `a size of ${size.join(" × ")} needs ${count} values, not ${values.length}`;
    throw new InputError(message, { path: ["values"] });
  }
  const [x, y, z] = size.map((cells, axis) => (max[axis] - min[axis]) / cells);
  if (!(Math.min(x, y, z) > 0)) {
    throw new InputError("max must lie above min on every axis", { path: ["max"] });
  }
  return {
    kind: "volume",
    size,
    samples: shared(Float64Array, values),
    origin: [min[0] + x / 2, min[1] + y / 2, min[2] + z / 2],
    axes: [[x, 0, 0], [0, y, 0], [0, 0, z]],
    slope: 1,
    intercept: 0,
  };
}

/** The map from coordinates that count samples to the volume's own space. */
function placementOf({ origin, axes: [i, j, k] }: VolumeAsset): Matrix {
  return [0, 1, 2].flatMap((row) => [i[row], j[row], k[row], origin[row]]);
}

export default definePlugin({
  api: 1,
  kind: "medium",
  name: "grid",
  description: "A cloud, smoke or a scan: a medium whose density comes from a grid of values. " +
    "`absorption` and `scattering` hold at a density of 1, and outside the grid there is nothing.",
  parameters: {
    file: schema.optional(schema.file, "A volume, such as NRRD or NIfTI, placed as the file says."),
    size: schema.optional(
      schema.triple(schema.integer(1, 4096)),
      "In place of a file: the number of cells along x, y and z.",
    ),
    values: schema.optional(schema.list(schema.number), "The value in each cell, x fastest."),
    min: schema.optional(schema.vector, "The lowest corner of the box of those cells.", [
      -1,
      -1,
      -1,
    ]),
    max: schema.optional(schema.vector, "Its highest corner.", [1, 1, 1]),
    transform: schema.optional(schema.transform, "Places the grid within its object."),
    table: schema.optional(
      table,
      "A transfer function: rows of `value`, `density` and `color`, joined by lines. Without it " +
        "the density is the value, or 0 where that is negative.",
    ),
    ...coefficientParameters,
  },
  examples: [
    { size: [2, 2, 2], values: [0, 1, 2, 3, 0, 0, 4, 1], scattering: 2 },
    {
      size: [3, 1, 1],
      values: [0, 50, 100],
      table: [{ value: 20, density: 0, color: "#ff6020" }, { value: 80, density: 3 }],
    },
  ],

  async load({ file, size, values, min, max, table }, context) {
    if (file ? size || values : !size || !values) {
      throw new InputError("a grid needs either a file, or size and values");
    }
    const volume = file
      ? await context.read(file, "volume")
      : inlineVolume(size!, values!, min, max);
    const majorants = new DensityField(volume, table).majorants();
    if (!majorants.every(Number.isFinite)) throw new InputError("a density is too large");
    if (!majorants.some((majorant) => majorant > 0)) {
      context.note("A grid medium has a density of 0 everywhere, and will not show.");
    }
    return { volume, majorants };
  },

  create(params, _context, { volume, majorants }): Medium {
    const toGrid = invert(compose(params.transform ?? IDENTITY, placementOf(volume)));
    const scattering = Color.of(params.scattering);
    return new TrackedMedium(
      new DensityField(volume, params.table),
      { size: volume.size, margin: params.file ? 0 : 0.5, toGrid, majorants },
      {
        scattering,
        extinction: Color.of(params.absorption).add(scattering),
        anisotropy: params.anisotropy,
      },
    );
  },
});
