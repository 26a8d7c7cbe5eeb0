import type { Kind } from "../../../core/mod.ts";
import { suggest } from "../../base/suggest.ts";
import type PluginService from "../../conformance/plugin_service.ts";
import { testModule } from "../../conformance/watchdog.ts";
import { isMap } from "../../manifest/validate.ts";
import { KINDS, pluralOf } from "../../registry/built_in.ts";
import type { Remote } from "../../threads/thread.ts";
import { ThreadGroup } from "../../threads/thread_group.ts";
import { type Flags, UsageError } from "../flags.ts";
import { scaffold } from "../plugin/scaffold.ts";
import { showList, showPlugin, showTrials } from "../plugin/show.ts";
import { printable, say } from "../terminal.ts";

/** How long `plugin test` waits for one call of a plugin, unless `--time` says otherwise. */
const SECONDS_A_CALL = 10;

interface Action {
  /** How its operands are written. Those in brackets may be left out. */
  readonly operands: readonly string[];
  run(operands: string[], flags: Flags): number | Promise<number>;
}

/** `file` is in the folder that `--safe` confines the plugins to. */
function service(flags: Flags, file = "./plugin"): Remote<PluginService> {
  return new ThreadGroup(flags.confinement(file)).start().service(
    import.meta.resolve("../../conformance/plugin_service.ts"),
  );
}

function print<T>(flags: Flags, result: T, show: (result: T) => string): void {
  console.log(flags.has("json") ? JSON.stringify(result) : printable(show(result)));
}

/** Prints what is found of each plugin of a module. The JSON is a list only if there are several. */
function printEach<T>(flags: Flags, results: readonly T[], show: (result: T) => string): void {
  print(flags, results.length > 1 ? results : results[0], () => results.map(show).join("\n\n"));
}

function kindFor(word: string): Kind {
  const kind = KINDS.find((kind) => word === kind || word === pluralOf(kind));
  if (kind) return kind;
  throw new UsageError(`"${word}" is no kind of plugin\n  ${suggest(word, KINDS)}`);
}

function parseParameters(text: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(text);
    if (isMap(value)) return value;
  } catch {
    // The message below says more than the parser's.
  }
  throw new UsageError(`--parameters must be a JSON object such as '{"radius": 2}', not ${text}`);
}

const ACTIONS: Readonly<Record<string, Action>> = {
  list: {
    operands: ["[KIND]"],
    async run(words, flags): Promise<number> {
      const kinds = words.length > 0 ? words.map(kindFor) : KINDS;
      print(flags, await service(flags).list(kinds, flags.list("plugin")), showList);
      return 0;
    },
  },
  show: {
    operands: ["KIND/NAME"],
    async run([specifier], flags): Promise<number> {
      const { entries, warnings } = await service(flags, specifier).show(
        specifier,
        flags.list("plugin"),
      );
      warnings.forEach((warning) => say(warning));
      printEach(flags, entries, showPlugin);
      return 0;
    },
  },
  new: {
    operands: ["KIND", "NAME"],
    async run([kind, name], flags): Promise<number> {
      const { plugin, scene } = await scaffold(kindFor(kind), name);
      if (flags.has("json")) console.log(JSON.stringify({ plugin, scene }));
      say(
        `Wrote ${plugin} and ${scene}. Try:\n  raydock plugin test ${plugin}\n  raydock ${scene}`,
      );
      return 0;
    },
  },
  types: {
    operands: ["FILE"],
    async run([specifier], flags): Promise<number> {
      print(flags, await service(flags, specifier).types(specifier), String);
      return 0;
    },
  },
  test: {
    operands: ["FILE"],
    async run([specifier], flags): Promise<number> {
      const parameters = flags.list("parameters").map(parseParameters);
      const verdicts = await testModule(
        { specifier, others: flags.list("plugin"), parameters },
        {
          confinement: flags.confinement(specifier),
          seconds: flags.seconds("time") ?? SECONDS_A_CALL,
        },
      );
      printEach(flags, verdicts, showTrials);
      return verdicts.every(({ conforms }) => conforms) ? 0 : 1;
    },
  },
};

export default async function plugin([name, ...words]: string[], flags: Flags): Promise<number> {
  const usage = (name: string): string =>
    `raydock plugin ${name} ${ACTIONS[name].operands.join(" ")}`;
  if (!Object.hasOwn(ACTIONS, name)) {
    throw new UsageError(`this is called as:\n  ${Object.keys(ACTIONS).map(usage).join("\n  ")}`);
  }
  const { operands, run } = ACTIONS[name];
  const least = operands.filter((operand) => operand[0] !== "[").length;
  if (words.length < least || words.length > operands.length) {
    throw new UsageError(`this is called as: ${usage(name)}`);
  }
  return await run(words, flags);
}
