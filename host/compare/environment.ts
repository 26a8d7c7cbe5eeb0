import { cpus, totalmem } from "node:os";
import { VERSION } from "../base/version.ts";

/** What a reader needs to weigh a comparison's figures, and to repeat it. */
export interface Environment {
  /** For a POSIX shell. */
  readonly command: string;
  readonly date: string;
  readonly processor: string;
  readonly cores: number;
  readonly memoryBytes: number;
  readonly system: string;
  readonly raydock: string;
  readonly deno: string;
  readonly v8: string;
}

/** A word that a shell takes as it is, whatever it holds. */
function quoted(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** `args` are those of the command line. */
export function describeEnvironment(args: readonly string[]): Environment {
  return {
    command: ["raydock", ...args].map(quoted).join(" "),
    date: new Date().toISOString().replace(/\.\d+/, ""),
    processor: cpus()[0]?.model.trim() || "unknown",
    cores: navigator.hardwareConcurrency,
    memoryBytes: totalmem(),
    system: Deno.build.target,
    raydock: VERSION,
    deno: Deno.version.deno,
    v8: Deno.version.v8,
  };
}
