import type { Kind, Plugin } from "../../core/mod.ts";
import { KINDS, pluralOf } from "../../host/registry/built_in.ts";
import {
  describePlugin,
  type ParameterEntry,
  type PluginEntry,
  toYaml,
  usageOf,
} from "../../host/registry/describe.ts";

const HEAD = `<!-- deno-fmt-ignore-file -->
<!-- Made by \`deno task reference\` from the plugins' own schemas. Change those, not this. -->

# Plugin reference

Every built-in plugin and its parameters. \`raydock plugin show KIND/NAME\` prints one entry, and
[Writing plugins](writing-plugins.md) shows how to add your own.

A colour is linear \`[r, g, b]\`, one number for grey, or sRGB \`"#rrggbb"\`. Angles are in degrees.
Every shape also takes \`material\` and \`transform\`. Readers and writers are picked by file extension.

For completion and checks in an editor, name [scene.schema.json](scene.schema.json) on a manifest's
first line: \`# yaml-language-server: $schema=PATH/docs/scene.schema.json\`.`;

function table(head: string[], rows: string[][]): string {
  const line = (cells: string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [head, head.map(() => "---"), ...rows].map(line).join("\n");
}

function parameterRow(parameter: ParameterEntry): string[] {
  const { name, takes, required, description } = parameter;
  const fallback = parameter.default === undefined ? "" : `\`${toYaml(parameter.default)}\``;
  return [`\`${name}\``, takes, required ? "required" : fallback, description];
}

function section(entry: PluginEntry): string[] {
  const { kind, name, description, parameters } = entry;
  const examples = entry.examples.filter((example) => Object.keys(example).length > 0)
    .map((example) => `- ${usageOf(entry, example)}`);
  const head = ["Parameter", "Takes", "Default", "Meaning"];
  return [
    `### ${pluralOf(kind)}/${name}`,
    description,
    ...parameters.length > 0 ? [table(head, parameters.map(parameterRow))] : [],
    ...examples.length > 0 ? [["```yaml", ...examples, "```"].join("\n")] : [],
  ];
}

export function referencePage(plugins: readonly Plugin[]): string {
  const entriesOf = (kind: Kind): PluginEntry[] =>
    plugins.filter((plugin) => plugin.kind === kind).map(describePlugin);
  const title = (kind: Kind): string => `${kind[0].toUpperCase()}${kind.slice(1)}s`;
  const link = ({ kind, name }: PluginEntry): string => `[${name}](#${pluralOf(kind)}${name})`;
  const index = KINDS.map((kind) => [title(kind), entriesOf(kind).map(link).join(", ")]);
  const chapters = KINDS.flatMap((
    kind,
  ) => [`## ${title(kind)}`, ...entriesOf(kind).flatMap(section)]);
  return `${[HEAD, table(["Kind", "Plugins"], index), ...chapters].join("\n\n")}\n`;
}
