/** The command line: picks a command, runs it, and turns what goes wrong into an exit status. */
import { InputError } from "../../core/error.ts";
import type * as Fault from "../base/errors.ts";
import { flagOf } from "../base/key_path.ts";
import { suggest } from "../base/suggest.ts";
import { VERSION } from "../base/version.ts";
import { parseCall } from "./arguments.ts";
import { type Command, COMMANDS, FLAG_NAMES } from "./commands.ts";
import { type Flags, UsageError } from "./flags.ts";
import { helpFor } from "./help.ts";
import { say } from "./terminal.ts";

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
  const stray = FLAG_NAMES.find((flag) => flags.has(flag) && !allowed.includes(flag));
  if (stray) throw new UsageError(`--${stray} does not go with: raydock ${usage}`);
  if (flags.has("safe") && flags.trusted) {
    throw new UsageError("--safe does not go with --trust-plugins");
  }
}

async function run(args: readonly string[]): Promise<number> {
  const { words, flags } = parseCall(args);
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
