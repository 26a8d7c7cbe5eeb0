import { definePlugin } from "../../core/mod.ts";
import { decodeImage } from "./_image/formats.ts";

export default definePlugin({
  api: 1,
  kind: "reader",
  name: "ktx2",
  description: "KTX 2.0 textures in Basis Universal's ETC1S or UASTC encoding, as glTF has them.",
  parameters: {},
  create: () => ({ read: decodeImage }),
});
