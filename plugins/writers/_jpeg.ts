import { encode } from "npm:jpeg-js@0.4.4";
import { definePlugin, InputError, type Picture, type Plugin, schema } from "../../core/mod.ts";
import { displayPixels } from "../../kit/image.ts";

/** The format holds 65,535, but libjpeg, which most programs read it with, stops here. */
const LONGEST_SIDE = 65_500;

function encodeJpeg(picture: Picture, quality: number): Uint8Array {
  const { width, height } = picture;
  if (Math.max(width, height) > LONGEST_SIDE) {
    throw new InputError(`${width} × ${height} is over JPEG's limit of ${LONGEST_SIDE} a side`, {
      hint: "Write a PNG instead.",
    });
  }
  const data = displayPixels({ ...picture, transparent: false }, 4);
  return new Uint8Array(encode({ width, height, data }, quality).data);
}

/** The JPEG writer, under one of the format's extensions. */
export function jpegWriter(name: string): Plugin<"writer", { quality: number }, undefined> {
  return definePlugin({
    api: 1,
    kind: "writer",
    name,
    description: "JPEG: 8-bit sRGB, lossy. A transparent picture lies over black.",
    parameters: {
      quality: schema.optional(schema.integer(1, 100), "Higher is more faithful, and larger.", 92),
    },
    create: ({ quality }) => ({ encode: (picture) => encodeJpeg(picture, quality) }),
  });
}
