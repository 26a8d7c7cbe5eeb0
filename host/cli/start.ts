/** The program's first step. It imports little, because all that it imports delays the first worker. */
import { prestartWorker } from "../engine/pool_worker.ts";
import { COMMANDS } from "./commands.ts";
import { exitOnInterrupt } from "./interrupt.ts";
import type * as Main from "./main.ts";

const NO_CONFINED_RENDER = /^(-h|-V|--help|--version|--trust-plugins|--safe)/;

/** Runs a call and resolves to its exit status. A render's worker starts while flags are parsed. */
export async function start(args: readonly string[]): Promise<number> {
  exitOnInterrupt();
  const isOther = (arg: string): boolean =>
    Object.hasOwn(COMMANDS, arg) || NO_CONFINED_RENDER.test(arg);
  if (args.length > 0 && !args.some(isOther)) prestartWorker();
  const { main }: typeof Main = await import(import.meta.resolve("./main.ts"));
  return await main(args);
}
