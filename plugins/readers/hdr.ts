import { imageReader } from "./_image/formats.ts";
import { decode } from "./_image/hdr.ts";

export default imageReader(
  "hdr",
  decode,
  "Radiance RGBE and XYZE images, in any orientation. An `EXPOSURE` in the header is undone.",
);
