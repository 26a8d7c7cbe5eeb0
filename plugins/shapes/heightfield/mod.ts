import * as v from "npm:valibot@1.6.0";
import {
  definePlugin,
  InputError,
  LIMITS,
  type LoadContext,
  type Reference,
  schema,
  type Shape,
  shared,
} from "../../../core/mod.ts";
import { HeightField } from "./height_field.ts";
import { type HeightMap, heightMapOf, heightMapOfImage } from "./height_map.ts";

interface Source {
  readonly file?: Reference<"file">;
  readonly size?: readonly number[];
  readonly values?: readonly number[];
}

const TWO = "a list of two whole numbers";
const counts = v.pipe(
  v.array(schema.integer(2, LIMITS["pixels along a side"]), TWO),
  v.length(2, TWO),
);

async function readMap(file: Reference<"file">, context: LoadContext): Promise<HeightMap> {
  const image = await context.read(file, "image"), { width, height } = image, path = ["file"];
  if (width < 2 || height < 2) {
    throw new InputError(`the image is ${width} × ${height}, and must be 2 × 2 or more`, { path });
  }
  const map = context.once?.(image.pixels, () => heightMapOfImage(image)) ??
    heightMapOfImage(image);
  if (Number.isFinite(map.least + map.most)) return map;
  throw new InputError("the image has a height that is not a finite number", { path });
}

async function loadMap({ file, size, values }: Source, context: LoadContext): Promise<HeightMap> {
  if (file && (size || values)) {
    throw new InputError('give either "file", or "size" and "values"', {
      path: [size ? "size" : "values"],
    });
  }
  if (file) return await readMap(file, context);
  if (!size || !values) throw new InputError('a heightfield needs "file", or "size" and "values"');
  const [nx, ny] = size;
  if (values.length === nx * ny) return heightMapOf(nx, ny, shared(Float64Array, values));
  const cause = `a size of ${nx} × ${ny} needs ${nx * ny} values, not ${values.length}`;
  throw new InputError(cause, { path: ["values"] });
}

export default definePlugin({
  api: 1,
  kind: "shape",
  name: "heightfield",
  description: "Heights z over the unit square in x and y, with two triangles between each four " +
    "samples. It is a solid when capped. Texture coordinates are x and y.",
  parameters: {
    file: schema.optional(
      schema.file,
      "An image, upright as seen from +z. Its red channel is the height: 0 to 1 as whole numbers " +
        "are stored, with no sRGB decoding, and the number itself in a float format.",
    ),
    size: schema.optional(counts, "The number of samples along x and y, for `values`."),
    values: schema.optional(
      schema.list(schema.number),
      "The heights, x fastest, in place of a file.",
    ),
    smooth: schema.optional(
      schema.boolean,
      "Shades with central differences, which hide the triangles.",
      true,
    ),
    capped: schema.optional(
      schema.boolean,
      "Whether sides and a flat base close it.",
      false,
    ),
    base: schema.optional(
      schema.number,
      "The height of the base, if capped; the lowest sample's if left out.",
    ),
  },
  examples: [
    {
      size: [4, 3],
      values: [0, 0.1, 0.05, 0, 0.1, 0.4, 0.3, 0.1, 0, 0.2, 0.1, 0.15],
      capped: true,
      base: -0.1,
    },
    { size: [2, 3], values: [0, 0.2, 0.3, 0.1, 0, 0.2], smooth: false },
  ],

  async load(params, context) {
    const map = await loadMap(params, context), lowest = map.least * map.unit;
    const { base = lowest } = params;
    if (base <= lowest) return { map, base: params.capped ? base : lowest };
    throw new InputError(`the base, ${base}, lies above the lowest height, ${lowest}`, {
      path: ["base"],
      hint: "To cut off the low ground, intersect the heightfield with a plane in a csg.",
    });
  },

  create: (params, _context, { map, base }): Shape => new HeightField(map, { ...params, base }),
});
