/** Writes TypeScript declarations from schemas: for the built-ins, and for `plugin types`. */
import type { Plugin, Schema } from "../../core/mod.ts";
import { pluralOf } from "../registry/built_in.ts";
import { describeParameter, describePlugin, toYaml } from "../registry/describe.ts";
import { propertyName, typeScriptOf } from "./notation.ts";

/** A plugin's text stays within its comment, whatever it holds. */
function comment(text: string): string[] {
  return text ? [`/** ${text.replace(/\s+/g, " ").replaceAll("*/", "*\\/")} */`] : [];
}

/** Lines between braces, after `head`. */
export function block(head: string, lines: readonly string[], tail = ""): string[] {
  return [`${head} {`, ...lines.map((line) => `  ${line}`), `}${tail}`];
}

/** A documented member for each schema. `refined` has the types that a schema leaves open. */
export function membersOf(
  schemas: Readonly<Record<string, Schema<unknown>>>,
  refined: Readonly<Record<string, string>> = {},
): string[] {
  return Object.entries(schemas).flatMap(([key, schema]) => {
    const { description, required, default: fallback } = describeParameter(key, schema);
    const type = Object.hasOwn(refined, key) ? refined[key] : typeScriptOf(schema);
    return [
      ...comment(
        fallback === undefined ? description : `${description} By default \`${toYaml(fallback)}\`.`,
      ),
      `${propertyName(key)}${required ? "" : "?"}: ${type};`,
    ];
  });
}

/** The members of the interface `Plugins` for some plugins. Readers are not named in a manifest. */
export function pluginMembers(plugins: readonly Plugin[]): string[] {
  return plugins.filter(({ kind }) => kind !== "reader").flatMap((plugin) => {
    const key = `${JSON.stringify(`${pluralOf(plugin.kind)}/${plugin.name}`)}:`;
    const members = membersOf(plugin.parameters);
    return [
      ...comment(describePlugin(plugin).summary),
      ...members.length > 0 ? block(key, members, ";") : [`${key} Record<never, never>;`],
    ];
  });
}

/** A module that adds some plugins to the type `Manifest`. */
export function augmentation(plugins: readonly Plugin[]): string {
  const members = pluginMembers(plugins);
  const usesNames = members.some((line) => line.includes("Manifest."));
  return [
    "// Made by `raydock plugin types`. Import it in a scene that uses these plugins.",
    `import type {${usesNames ? " Manifest " : ""}} from "raydock";`,
    "",
    ...block('declare module "raydock"', block("interface Plugins", members)),
  ].join("\n");
}
