import { formatCount } from "../../base/format.ts";
import type { Flags } from "../flags.ts";
import { say } from "../terminal.ts";
import { withScene } from "../with_scene.ts";

export default function check([file]: string[], flags: Flags): Promise<number> {
  return withScene(file, flags, { threads: 1 }, ({ summary: { primitives, notes } }) => {
    const count = `${formatCount(primitives)} primitive${primitives === 1 ? "" : "s"}`;
    if (flags.has("json")) console.log(JSON.stringify({ primitives, notes }));
    else say(`${file} is valid: ${count}`);
    return 0;
  });
}
