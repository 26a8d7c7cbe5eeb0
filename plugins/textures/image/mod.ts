import * as v from "npm:valibot@1.6.0";
import { Color, definePlugin, type Schema, schema, type Texture } from "../../../core/mod.ts";
import { channelParameter, isolate } from "../_channel.ts";
import { placementParameters } from "../_placement.ts";
import { Lookup, type Wrap } from "./lookup.ts";
import { Mapping, type Projection } from "./mapping.ts";
import { mipmapOf } from "./mipmap.ts";

/** One value for both u and v, or a list with one for each. */
function perAxis<T>(item: Schema<T>, expected: string): Schema<readonly T[]> {
  const either = v.union([item, v.strictTuple([item, item])], `${expected}, or a list of two`);
  return v.pipe(either, v.transform((value) => Array.isArray(value) ? value : [value, value]));
}

export default definePlugin({
  api: 1,
  kind: "texture",
  name: "image",
  description: "A picture from a file, laid over the shape's texture coordinates with (0, 0) at " +
    "its bottom left. It is filtered to the size of a pixel, so it does not shimmer from afar.",
  parameters: {
    file: schema.required(schema.file, "An image in any format that Raydock reads."),
    encoding: schema.optional(
      schema.oneOf("srgb", "linear"),
      "How the file's integers are meant: `srgb` for colours, `linear` for normal maps, " +
        "roughness and other data. Floats are always linear.",
      "srgb",
    ),
    channel: channelParameter,
    factor: schema.optional(schema.color, "Multiplies the colour.", 1),
    scale: schema.optional(
      perAxis(schema.number, "a number"),
      "Multiplies u and v: 4 repeats the picture four times each way.",
      1,
    ),
    rotate: schema.optional(
      schema.number,
      "Then turns u and v anticlockwise about 0, in degrees.",
      0,
    ),
    offset: schema.optional(schema.pair, "Is added to u and v last.", [0, 0]),
    wrap: schema.optional(
      perAxis(
        schema.oneOf<Wrap>("repeat", "clamp", "mirror", "black"),
        "repeat, clamp, mirror or black",
      ),
      "What lies beyond the picture's edges, for both u and v or for each.",
      "repeat",
    ),
    filter: schema.optional(
      schema.oneOf("smooth", "nearest"),
      "`nearest` shows texels as sharp squares, for pixel art and palettes.",
      "smooth",
    ),
    uvSet: schema.optional(schema.integer(0, 1), "1 uses a mesh's second texture coordinates.", 0),
    mapping: schema.optional(
      schema.oneOf<Projection>("uv", "planar", "cylindrical", "spherical"),
      "Projects the picture through space instead, as a solid pattern: along z with u = x and " +
        "v = y, or once around z with v = z, or from pole to pole.",
      "uv",
    ),
    ...placementParameters,
  },

  load: async ({ file, encoding, channel }, context) =>
    mipmapOf(await context.read(file, "image"), channel === "a" ? "alpha" : encoding),

  create(params, _context, levels): Texture {
    const { channel, wrap, filter } = params, tint = Color.of(params.factor);
    const lookup = new Lookup(levels, wrap[0], wrap[1]), mapping = new Mapping(params);
    return {
      evaluate(surface, out): void {
        mapping.locate(surface, lookup.position);
        if (filter === "nearest") lookup.nearest(out);
        else lookup.filtered(mapping.footprint, out);
        isolate(channel, out).multiply(tint);
      },
    };
  },
});
