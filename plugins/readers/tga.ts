import { imageReader } from "./_image/formats.ts";
import { decode } from "./_image/tga.ts";

export default imageReader(
  "tga",
  decode,
  "Truevision TGA images: colour, grey or palette, with alpha, plain or run-length encoded.",
);
