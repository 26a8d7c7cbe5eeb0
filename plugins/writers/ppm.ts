import { definePlugin } from "../../core/mod.ts";
import { concat } from "./_bytes.ts";
import { displayPixels } from "../../kit/image.ts";

export default definePlugin({
  api: 1,
  kind: "writer",
  name: "ppm",
  description: "Binary PPM (P6): 8-bit sRGB, uncompressed. A transparent picture lies over black.",
  parameters: {},
  create: () => ({
    encode: (picture) =>
      concat([`P6\n${picture.width} ${picture.height}\n255\n`, displayPixels(picture, 3)]),
  }),
});
