import { serve } from "../../farm/serve.ts";
import { type Flags, parseRedisUrl } from "../flags.ts";
import { deferInterrupt } from "../interrupt.ts";
import { say } from "../terminal.ts";

export default async function worker([address]: string[], flags: Flags): Promise<number> {
  const url = parseRedisUrl(address), { threads, trusted } = flags, stop = deferInterrupt();
  await serve(url, { threads, trusted, safe: flags.has("safe"), note: say }, stop);
  return stop.reason;
}
