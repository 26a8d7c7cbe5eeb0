import { imageReader } from "./_image/formats.ts";
import { decode } from "./_image/webp.ts";

export default imageReader(
  "webp",
  decode,
  "WebP images, lossy or lossless, with alpha. Animations are refused.",
);
