import type { Kind, Plugin } from "../../core/mod.ts";
import { notationOf } from "../../host/manifest/notation.ts";
import { KINDS, pluralOf } from "../../host/registry/built_in.ts";
import {
  describeParameter,
  describePlugin,
  toYaml,
  usageOf,
} from "../../host/registry/describe.ts";
import { commonParameters } from "../../kit/scattering.ts";
import { pictureOf } from "./pictures.ts";

const HEAD = `<!-- deno-fmt-ignore-file -->
<!-- Made by \`deno task reference\` from the plugins' own schemas. Change those, not this. -->

# Plugin reference

Every built-in plugin and its parameters. \`raydock plugin show KIND/NAME\` prints one entry, and
[Writing plugins](writing-plugins.md) shows how to add your own.

| Type | Is |
| --- | --- |
| \`number > 0\`, \`int [1, 64]\` | A number or a whole number, in that range. Angles are in degrees |
| \`vec2\`, \`vec3\` | A list of two or three numbers |
| \`T[]\`, \`T[3]\`, \`T[2+]\` | A list of T: of any length, of 3, or of 2 or more |
| \`color\` | Linear \`[r, g, b]\`, one number for grey, or sRGB \`"#rrggbb"\`, \`"#rgb"\` or a CSS name |
| \`texture\` | A \`color\`, or a [texture](#textures) |
| \`material\`, \`object\`, \`transform\` | As in [a scene](scenes.md#objects). A \`name\` is that of a definition |
| \`path\` | A file, from the folder of the scene |

Every shape also takes \`name\`, \`material\`, \`medium\` and \`transform\`. Readers and writers are picked by
file extension.

For completion and checks in an editor, name [scene.schema.json](scene.schema.json) on a manifest's
first line: \`# yaml-language-server: $schema=PATH/docs/scene.schema.json\`.`;

function table(head: string[], rows: string[][]): string {
  const line = (cells: string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [head, head.map(() => "---"), ...rows].map(line).join("\n");
}

function parameterTable(schemas: Plugin["parameters"]): string[] {
  const rows = Object.entries(schemas).map(([key, schema]) => {
    const { required, default: fallback, description } = describeParameter(key, schema);
    const given = fallback === undefined ? "" : `\`${toYaml(fallback)}\``;
    return [`\`${key}\``, `\`${notationOf(schema)}\``, required ? "required" : given, description];
  });
  return rows.length > 0 ? [table(["Parameter", "Type", "Default", "Meaning"], rows)] : [];
}

const COMMON: Plugin["parameters"] = commonParameters;

/** What a chapter says before its plugins. */
const PREFACES: Partial<Record<Kind, string[]>> = {
  material: ["These are the common parameters:", ...parameterTable(COMMON)],
};

function section(plugin: Plugin): string[] {
  const entry = describePlugin(plugin),
    { kind, name, description } = entry,
    picture = pictureOf(plugin);
  const examples = entry.examples.filter((example) => Object.keys(example).length > 0)
    .map((example) => `- ${usageOf(entry, example)}`);
  const hasCommon = Object.keys(COMMON).every((key) => plugin.parameters[key] === COMMON[key]);
  const own = Object.entries(plugin.parameters).filter(([key]) => !(hasCommon && key in COMMON));
  return [
    `### ${pluralOf(kind)}/${name}`,
    ...picture ? [`![The ${kind} ${name}](${picture})`] : [],
    hasCommon ? `${description} It takes the [common parameters](#materials) too.` : description,
    ...parameterTable(Object.fromEntries(own)),
    ...examples.length > 0 ? [["```yaml", ...examples, "```"].join("\n")] : [],
  ];
}

export function referencePage(plugins: readonly Plugin[]): string {
  const of = (kind: Kind): Plugin[] => plugins.filter((plugin) => plugin.kind === kind);
  const title = (kind: Kind): string =>
    pluralOf(kind).replace(/^./, (first) => first.toUpperCase());
  const link = ({ kind, name }: Plugin): string => `[${name}](#${pluralOf(kind)}${name})`;
  const index = KINDS.map((kind) => [title(kind), of(kind).map(link).join(", ")]);
  const chapters = KINDS.flatMap((
    kind,
  ) => [`## ${title(kind)}`, ...PREFACES[kind] ?? [], ...of(kind).flatMap(section)]);
  return `${[HEAD, table(["Kind", "Plugins"], index), ...chapters].join("\n\n")}\n`;
}
