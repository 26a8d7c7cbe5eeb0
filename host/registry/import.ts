import * as core from "../../core/mod.ts";
import { describeThrow } from "../base/errors.ts";
import { KINDS } from "./built_in.ts";

const isSchema = (value: unknown): boolean => typeof Object(value)["~run"] === "function";

/** What is wrong with a default export, if anything. */
function faultOf(plugin: Partial<core.Plugin> | undefined): string | undefined {
  if (typeof plugin !== "object" || plugin === null) return "has no plugin as its default export";
  if (plugin.api === undefined) return `states no API version: add "api: ${core.API_VERSION}"`;
  if (plugin.api !== core.API_VERSION) {
    return `is written for API version ${plugin.api}, but this Raydock has ${core.API_VERSION}`;
  }
  if (!KINDS.includes(plugin.kind!)) {
    return `has the kind ${JSON.stringify(plugin.kind)}, which is none of ${KINDS.join(", ")}`;
  }
  if (typeof plugin.name !== "string" || !plugin.name) return 'has no "name"';
  if (typeof plugin.create !== "function") return 'has no "create" function';
  if (typeof plugin.parameters !== "object" || !plugin.parameters) return 'has no "parameters"';
  const loose = Object.entries(plugin.parameters).find(([, schema]) => !isSchema(schema));
  if (loose) return `gives no schema for its parameter "${loose[0]}"`;
}

function cannotLoad(label: string, error: unknown): core.InputError {
  const { cause, hint } = describeThrow(error);
  return new core.InputError(`the plugin ${label} cannot be loaded: ${cause}`, { hint });
}

function moduleOf(source: string): string {
  return `data:text/javascript,${encodeURIComponent(source)}`;
}

/**
 * Fetches a plugin and all that it imports, and runs none of it: modules run in the order of their
 * imports once all are there, and here the first one throws.
 */
export async function fetchPlugin(module: string, label: string): Promise<void> {
  const imports = [moduleOf("throw null"), module].map((url) => `import ${JSON.stringify(url)};`);
  try {
    await import(moduleOf(imports.join("")));
  } catch (error) {
    if (error !== null) throw cannotLoad(label, error);
  }
}

/** The plugin that a default export is or makes. It throws if that is no plugin. */
export async function pluginFrom(exported: unknown, label: string): Promise<core.Plugin> {
  let plugin: core.Plugin | undefined;
  try {
    plugin = typeof exported === "function" ? await exported(core) : exported;
  } catch (error) {
    throw cannotLoad(label, error);
  }
  const fault = faultOf(plugin);
  if (fault) throw new core.InputError(`the plugin ${label} ${fault}`);
  return plugin!;
}

/** Imports a plugin and checks its export. Built-ins and third parties both come in by this door. */
export async function importPlugin(module: string, label: string = module): Promise<core.Plugin> {
  const exports = await import(module).catch((error) => Promise.reject(cannotLoad(label, error)));
  return await pluginFrom(exports.default, label);
}
