import { imageReader } from "./_image/formats.ts";
import { decode } from "./_image/pfm.ts";

export default imageReader(
  "pfm",
  decode,
  "Portable float map images: colour or grey, in either byte order.",
);
