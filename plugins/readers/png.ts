import { imageReader } from "./_image/formats.ts";
import { decode } from "./_image/png.ts";

export default imageReader(
  "png",
  decode,
  "PNG images: colour, grey or palette, of up to 16 bits, with alpha. Colour profiles are ignored.",
);
