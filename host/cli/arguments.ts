/**
 * From a call's arguments to its words and flags. Parsers disagree on `-oa.png`, `--seed -1` and
 * more, so each flag is first spelt `--name=value`, which all read alike.
 */
import { parseArgs } from "@std/cli/parse-args";
import { suggest } from "../base/suggest.ts";
import { FLAG_NAMES, type FlagName, FLAGS, type FlagSpec } from "./commands.ts";
import { Flags, UsageError } from "./flags.ts";

function namesWhere(test: (spec: FlagSpec) => unknown): FlagName[] {
  return FLAG_NAMES.filter((name) => test(FLAGS[name]));
}

function unknown(flag: string): never {
  const hint = suggest(flag.replace(/^-+/, "--"), FLAG_NAMES.map((name) => `--${name}`));
  throw new UsageError(`there is no flag ${flag}\n  ${hint}`);
}

/** One flag, with the value that is `attached` to it, or else with the next of the `rest`. */
function spell(name: FlagName, attached: string | undefined, rest: string[]): string {
  if (!("value" in FLAGS[name])) {
    const value = attached ?? (/^(true|false)$/.test(rest[0]) ? rest.shift() : "true");
    return `--${name}=${value !== "false"}`;
  }
  const value = attached ?? rest.shift();
  if (!value || value.startsWith("--")) throw new UsageError(`--${name} needs a value`);
  return `--${name}=${value}`;
}

function spellLong(argument: string, rest: string[]): string {
  const [, key, attached] = /^--([^=]*)(?:=(.*))?$/s.exec(argument)!;
  return spell(FLAG_NAMES.find((name) => name === key) ?? unknown(`--${key}`), attached, rest);
}

/** Letters may be run together, up to one that takes a value. */
function spellShort([letter, ...others]: string, rest: string[]): string[] {
  const name = namesWhere(({ short }) => short === letter)[0] ?? unknown(`-${letter}`);
  const tail = others.join("");
  if (tail && !tail.startsWith("=") && !("value" in FLAGS[name])) {
    return [spell(name, "true", rest), ...spellShort(tail, rest)];
  }
  return [spell(name, tail ? tail.replace(/^=/, "") : undefined, rest)];
}

/** The same call as flags of the form `--name=value`, then `--`, and then the other words. */
export function normalize(args: readonly string[]): string[] {
  const rest = [...args], flags: string[] = [], words: string[] = [];
  for (let argument; (argument = rest.shift()) !== undefined;) {
    if (argument === "--") words.push(...rest.splice(0));
    else if (argument.startsWith("--")) flags.push(spellLong(argument, rest));
    else if (/^-./s.test(argument)) flags.push(...spellShort(argument.slice(1), rest));
    else words.push(argument);
  }
  return [...flags, "--", ...words];
}

export function parseCall(args: readonly string[]): { words: string[]; flags: Flags } {
  const values = parseArgs(normalize(args), {
    boolean: namesWhere((spec) => !spec.value),
    string: namesWhere((spec) => spec.value),
    collect: namesWhere((spec) => spec.repeatable),
  });
  return { words: values._.map(String), flags: new Flags(values) };
}
