/** The command line: picks a command, runs it, and turns what goes wrong into an exit status. */
import { parseArgs } from "@std/cli/parse-args";
import { InputError } from "../../core/error.ts";
import type * as Fault from "../base/errors.ts";
import { flagOf } from "../base/key_path.ts";
import { suggest } from "../base/suggest.ts";
import { VERSION } from "../base/version.ts";
import { type Command, COMMANDS, type FlagName, FLAGS, type FlagSpec } from "./commands.ts";
import { Flags, UsageError } from "./flags.ts";
import { helpFor } from "./help.ts";
import { say } from "./terminal.ts";

const NAMES = Object.keys(FLAGS) as FlagName[];

function parse(args: readonly string[]): { words: string[]; flags: Flags } {
  const where = (test: (spec: FlagSpec) => unknown): FlagName[] =>
    NAMES.filter((n) => test(FLAGS[n]));
  const values = parseArgs([...args], {
    boolean: where((spec) => !spec.value),
    string: ["_", ...where((spec) => spec.value)],
    collect: where((spec) => spec.repeatable),
    alias: Object.fromEntries(
      where((spec) => spec.short).map((n) => [(FLAGS[n] as FlagSpec).short!, n]),
    ),
    unknown(argument, key): void {
      if (key === undefined) return;
      const hint = suggest(`--${key}`, NAMES.map((name) => `--${name}`));
      throw new UsageError(`there is no flag ${argument}\n  ${hint}`);
    },
  });
  return { words: values._.map(String), flags: new Flags(values) };
}

function checkCall(name: string, operands: string[], flags: Flags): void {
  const { usage, operands: [least, most], flags: allowed } = COMMANDS[name];
  if (operands.length > most && name === "render" && !operands[0].includes(".")) {
    const hint = suggest(operands[0], Object.keys(COMMANDS));
    throw new UsageError(`there is no command "${operands[0]}"\n  ${hint}`);
  }
  if (operands.length > most) {
    const hint = name === "render"
      ? "\n  Name the picture with -o, and quote a path with spaces."
      : "";
    throw new UsageError(`"${operands[most]}" is one too many for: raydock ${usage}${hint}`);
  }
  if (operands.length < least) throw new UsageError(`this is called as: raydock ${usage}`);
  const stray = NAMES.find((flag) => flags.has(flag) && !allowed.includes(flag));
  if (stray) throw new UsageError(`--${stray} does not go with: raydock ${usage}`);
}

async function run(args: readonly string[]): Promise<number> {
  const { words, flags } = parse(args);
  const helps = words[0] === "help" ? words.shift() : flags.has("help");
  const named = Object.hasOwn(COMMANDS, words[0]) ? words.shift() : undefined;
  if (helps || flags.has("version")) {
    console.log(helps ? helpFor(named) : `raydock ${VERSION}`);
    return 0;
  }
  if (args.length === 0) {
    say(helpFor());
    return 2;
  }
  const name = named ?? "render";
  checkCall(name, words, flags);
  const command: Command = (await import(import.meta.resolve(`./commands/${name}.ts`))).default;
  return await command(words, flags);
}

/** Tells the user what went wrong, and returns the exit status. */
async function report(error: unknown): Promise<number> {
  if (error instanceof UsageError) return say(`raydock: ${error.message}\nSee raydock --help.`), 2;
  if (error instanceof Deno.errors.BrokenPipe) return 0;
  if (!(error instanceof InputError)) {
    const fault: typeof Fault = await import(import.meta.resolve("../base/errors.ts"));
    const details = (error as Error).stack ?? error;
    say(`raydock: ${fault.outOfMemory(error) ?? `internal error, please report it: ${details}`}`);
    return 1;
  }
  const { file, path, hint } = error.details, flag = flagOf(path);
  if (!flag) return say(String(error)), 1;
  say(String(new InputError(error.message, { file: flag, hint })));
  // A flag's value is part of the call. What the plugin that it names then does is not.
  return file === undefined && flag !== "--plugin" ? 2 : 1;
}

/** Runs a call and resolves to its exit status. */
export function main(args: readonly string[]): Promise<number> {
  return run(args).catch(report);
}
