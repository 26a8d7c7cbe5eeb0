/** The text that the `plugin` command prints. */
import type { Verdict } from "../../conformance/watchdog.ts";
import { formatCount } from "../../base/format.ts";
import type { Trial } from "../../conformance/suite.ts";
import { pluralOf } from "../../registry/built_in.ts";
import { type ParameterEntry, type PluginEntry, toYaml, usageOf } from "../../registry/describe.ts";

const WIDTH = 100;

/** Breaks a text into lines. The first starts with `head`, and the rest line up with its end. */
function wrap(head: string, text: string): string {
  const line = new RegExp(`\\S.{0,${Math.max(20, WIDTH - head.length - 1)}}(?=\\s|$)|\\S+`, "g");
  return head + (text.match(line) ?? []).join(`\n${" ".repeat(head.length)}`);
}

export function showList(entries: readonly PluginEntry[]): string {
  const paths = entries.map(({ kind, name }) => `${pluralOf(kind)}/${name}`);
  const width = Math.max(...paths.map(({ length }) => length)) + 2;
  return entries.map(({ summary }, i) => wrap(paths[i].padEnd(width), summary)).join("\n");
}

function showParameter(parameter: ParameterEntry): string {
  const { name, takes, required, description } = parameter;
  const fallback = parameter.default === undefined
    ? ""
    : `; by default ${toYaml(parameter.default)}`;
  const form = wrap(`  ${name}: `, `${takes}${required ? "; required" : fallback}`);
  return description ? `${form}\n${wrap("      ", description)}` : form;
}

export function showPlugin(entry: PluginEntry): string {
  const { kind, name, description, parameters, examples } = entry;
  const section = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? [[`${title}:`, ...lines].join("\n")] : [];
  return [
    `${pluralOf(kind)}/${name}`,
    wrap("", description),
    ...section("Parameters", parameters.map(showParameter)),
    ...section("Examples", examples.map((example) => `  ${usageOf(entry, example)}`)),
  ].join("\n\n");
}

function showTrial({ parameters, findings, speed }: Trial): string {
  const given = toYaml(parameters).replace(/^{}$/, "the defaults").replace(
    /(?<=^.{60}).{4,}/,
    " …",
  );
  const rate = speed && formatCount(Math.round(Number(speed.perSecond.toPrecision(2))));
  return [
    `${findings.length > 0 ? "FAIL" : "ok  "}  ${given}${
      speed ? `: ${rate} ${speed.of} a second` : ""
    }`,
    ...findings.map(({ rule, example }) =>
      `${wrap("      Rule: ", rule)}\n${wrap("      But:  ", example)}`
    ),
  ].join("\n");
}

export function showTrials({ kind, name, conforms, trials }: Verdict): string {
  const verdict = `The ${kind} "${name}" ${conforms ? "conforms" : "does not conform"}.`;
  return [...trials.map(showTrial), verdict].join("\n");
}
