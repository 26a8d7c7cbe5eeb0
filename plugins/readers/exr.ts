import { imageReader } from "./_image/formats.ts";
import { decode } from "./_image/exr/decode.ts";

export default imageReader(
  "exr",
  decode,
  "OpenEXR images: scanlines or tiles, in one part or several, with layers, alpha and " +
    "chromaticities. The image is the data window. Deep files are refused.",
);
