import { type Accelerator, definePlugin } from "../../../core/mod.ts";
import { Arena } from "./arena.ts";
import { inspectTree } from "./inspect.ts";
import { KernelTraversal } from "./traversal.ts";
import { buildTree, type Tree } from "./tree.ts";

export default definePlugin({
  api: 1,
  kind: "accelerator",
  name: "bvh",
  description: "A bounding volume hierarchy with four children a node, in WebAssembly with SIMD. " +
    "It is built by the surface area heuristic, tests leaves of four triangles itself, and hands " +
    "any other primitive to its shape. It is the default, and the fastest.",
  parameters: {},
  create(): Accelerator<Tree> {
    // All the trees of a scene share one memory. Only the thread that builds them creates it.
    let arena: Arena | undefined;
    return {
      wasm: true,
      build: (primitives) => buildTree(primitives, arena ??= Arena.create()),
      attach: (tree, primitives) => new KernelTraversal(tree, primitives),
      inspect: inspectTree,
      bytes: (tree) => tree.bytes + tree.unbounded.byteLength,
    };
  },
});
