import { definePlugin } from "../../core/mod.ts";
import { gltfReader } from "./_gltf/read.ts";

export default definePlugin({
  api: 1,
  kind: "reader",
  name: "glb",
  description: "Binary glTF models, which hold their buffers and images in the one file.",
  parameters: {},
  create: () => gltfReader,
});
