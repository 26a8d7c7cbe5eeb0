/** The declarations that the type `Manifest` is made of. */
import type { Plugin } from "../../core/mod.ts";
import { block, membersOf, pluginMembers } from "../../host/manifest/declarations.ts";
import { IMAGE, LAYOUT } from "../../host/manifest/layout.ts";
import { STEP } from "../../host/manifest/transform.ts";
import { COLOR_NAMES, entriesOf } from "../../host/manifest/validate.ts";

const HEAD = `// deno-fmt-ignore-file
// Made by \`deno task reference\` from the schemas of the manifest and the plugins. Change those.
import type { ChoiceIn, Manifest, NameIn, ParametersOf, RoleChoice } from "./types.ts";`;

const ROLES = ["accelerator", "integrator", "camera", "denoiser"];

/** The manifest's keys whose schemas leave the checking to a plugin. */
const REFINED = {
  ...Object.fromEntries(ROLES.map((role) => [role, `RoleChoice<"${role}">`])),
  plugins: "readonly (keyof Plugins | string & Record<never, never>)[]",
  image: "ImageKeys",
  medium: "Manifest.Medium",
  materials: 'Record<string, ChoiceIn<"materials">>',
  lights: "readonly Manifest.Light[]",
  definitions: "Record<string, Manifest.Object>",
  objects: "readonly Manifest.Object[]",
  writers: '{ [Name in NameIn<"writers">]?: ParametersOf<"writers", Name> }',
};

const PLUGINS_COMMENT = `/**
 * The parameters of each plugin, by its kind's folder and its name. Another plugin joins the type
 * \`Manifest\` by adding a member, which \`raydock plugin types FILE\` writes.
 */`;

export function schemaTypes(plugins: readonly Plugin[]): string {
  // What a scene includes may bring all of its objects.
  const keys = membersOf(entriesOf(LAYOUT), REFINED).map((line) =>
    line.replace(/^objects:/, "objects?:")
  );
  const names = COLOR_NAMES.map((name) => `"${name}"`).join(" | ").match(/\S.{0,92}"(?= |$)/g)!;
  const declarations = [
    [HEAD],
    ["/** @internal */", ...block("export interface ManifestKeys", keys)],
    ["/** @internal */", ...block("export interface ImageKeys", membersOf(entriesOf(IMAGE)))],
    ["/** @internal */", ...block("export interface TransformStep", membersOf(entriesOf(STEP)))],
    ["/** @internal */", "export type ColorName =", `  ${names.join("\n  ")};`],
    [PLUGINS_COMMENT, ...block("export interface Plugins", pluginMembers(plugins))],
  ];
  return `${declarations.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}
