/** The AssemblyScript source of kernel.wasm. After a change, run `deno task wasm`. */
export { build } from "./build.ts";
export { traversePacket } from "./packet.ts";
export { traverse } from "./traverse.ts";
