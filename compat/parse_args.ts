/**
 * The part of `@std/cli/parse-args` that Raydock uses: declared flags written `--name=value`, then
 * `--`, and then the other words. It refuses any other form, and so cannot read one differently.
 */

export interface ParseOptions {
  boolean?: readonly string[];
  string?: readonly string[];
  collect?: readonly string[];
}

export interface Args {
  _: (string | number)[];
  [flag: string]: unknown;
}

export function parseArgs(args: readonly string[], options: ParseOptions = {}): Args {
  const { boolean = [], string = [], collect = [] } = options;
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  const result: Args = { _: args.slice(end + 1) };
  for (const name of boolean) result[name] = false;
  for (const name of collect) result[name] = [];
  for (const argument of args.slice(0, end)) {
    const [, name, value] = /^--([^=]+)=(.+)$/s.exec(argument) ?? [];
    if (boolean.includes(name)) result[name] = value !== "false";
    else if (collect.includes(name)) (result[name] as string[]).push(value);
    else if (string.includes(name)) result[name] = value;
    else throw new TypeError(`This adapter cannot parse ${argument}`);
  }
  return result;
}
