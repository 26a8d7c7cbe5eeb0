import * as v from "npm:valibot@1.6.0";
import {
  definePlugin,
  InputError,
  LIMITS,
  type LoadContext,
  schema,
  type Triple,
  type VolumeAsset,
} from "../../../core/mod.ts";
import { defaultLevel } from "./default_isovalue.ts";
import { fieldOf, type Inside, insideRange, Side, sideOf } from "./field.ts";
import { Isosurface } from "./isosurface.ts";
import { type Level, pyramidOf } from "./pyramid.ts";
import { loadVolume } from "./volume.ts";

const steps = v.pipe(
  v.union([schema.vector, schema.number], "a number or a list of three numbers"),
  v.transform((step): Triple => typeof step === "number" ? [step, step, step] : step),
);

/** What stored samples mean, to the digits that a message shows. */
function meaning({ slope, intercept }: VolumeAsset, sample: number): number {
  return Number((slope * sample + intercept).toPrecision(7));
}

function describeValues(volume: VolumeAsset, { min, max }: Level): string {
  const ends = [min[0], max[0]].map((sample) => meaning(volume, sample)).sort((a, b) => a - b);
  return `the values run from ${ends[0]} to ${ends[1]}`;
}

/** `whole` is the top of the pyramid. */
function chooseIsovalue(
  volume: VolumeAsset,
  whole: Level,
  inside: Inside,
  context: LoadContext,
): number {
  const least = whole.min[0], most = whole.max[0];
  if (least === most) {
    throw new InputError(`every sample is ${meaning(volume, least)}, so there is no surface`);
  }
  const isDistance = inside === "below" && meaning(volume, least) * meaning(volume, most) < 0;
  const { level, padding, labels } = defaultLevel(volume, least, most);
  const isovalue = isDistance ? 0 : meaning(volume, level);
  const reasons = [describeValues(volume, whole)];
  if (padding !== undefined) reasons.push(`${meaning(volume, padding)} is taken for padding`);
  if (labels) reasons.push("they are taken for labels, and all are shown");
  context.note(`using isovalue ${isovalue} (${isDistance ? reasons[0] : reasons.join("; ")})`);
  return isovalue;
}

export default definePlugin({
  api: 1,
  kind: "shape",
  name: "isosurface",
  description: "The surface in a volume on which the field equals `isovalue`. Samples sit on the " +
    "corners of cells, the field between them is trilinear, and a hit is the exact first root of " +
    "its cubic along the ray. The solid is where the field is at or above `isovalue`, or below " +
    "on request, cut off at the edge of the volume. Texture coordinates are longitude and " +
    "latitude about its middle.",
  parameters: {
    isovalue: schema.optional(
      schema.number,
      "The field's value on the surface. The default is printed: Otsu's threshold, leaving out a " +
        "CT's padding; for labels, one that shows them all; for a signed distance, 0.",
    ),
    inside: schema.optional(
      schema.oneOf("above", "below"),
      "On which side of `isovalue` the solid is. A distance field needs `below`.",
      "above",
    ),
    file: schema.optional(schema.file, "A volume file. Its own geometry places it."),
    size: schema.optional(
      schema.triple(schema.integer(2, LIMITS.voxels)),
      "The number of samples along x, y and z, for `values` or a raw file.",
    ),
    values: schema.optional(
      schema.list(schema.number),
      "The samples, x fastest, in place of a file.",
    ),
    origin: schema.optional(
      schema.vector,
      "Where the first sample lies. By default as the file says, or [0, 0, 0].",
    ),
    spacing: schema.optional(
      steps,
      "The step between samples along x, y and z. By default as the file says, or 1.",
    ),
    sampleType: schema.optional(
      v.string("a name"),
      "The type of a raw file's samples, such as `uint8`.",
    ),
    endian: schema.optional(schema.oneOf("little", "big"), "The byte order of a raw file."),
    smooth: schema.optional(
      schema.boolean,
      "Shades with central differences, which hide the borders of the cells.",
      false,
    ),
    capped: schema.optional(
      schema.boolean,
      "Draws the faces where the edge of the volume cuts the solid. CSG always does.",
      false,
    ),
  },
  examples: [{
    isovalue: 0.2,
    size: [3, 3, 3],
    values: Array.from({ length: 27 }, (_, index) => index === 13 ? 1 : 0),
    origin: [-1, -1, -1],
  }],

  async load(params, context) {
    const volume = await loadVolume(params, context);
    const pyramid = pyramidOf(volume.samples, volume.size), whole = pyramid.at(-1)!;
    const isovalue = params.isovalue ?? chooseIsovalue(volume, whole, params.inside, context);
    const field = fieldOf(volume, pyramid, isovalue, params.inside);
    if (sideOf(field, whole, 0) !== Side.both) {
      context.note(`isovalue ${isovalue} gives no surface: ${describeValues(volume, whole)}`);
    }
    return { field, range: insideRange(field) };
  },

  create: (params, _context, { field, range }) => new Isosurface(field, range, params),
});
