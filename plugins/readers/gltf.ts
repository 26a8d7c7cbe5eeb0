import { definePlugin } from "../../core/mod.ts";
import { gltfReader } from "./_gltf/read.ts";

export default definePlugin({
  api: 1,
  kind: "reader",
  name: "gltf",
  description:
    "glTF models: as a mesh with its materials, or by themselves as a whole scene with " +
    "its cameras, lights and animations.",
  parameters: {},
  create: () => gltfReader,
});
