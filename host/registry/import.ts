/** From a module to the plugins that it exports, checked. */
import * as core from "../../core/mod.ts";
import { describeThrow } from "../base/errors.ts";
import { KINDS } from "./built_in.ts";
import { PLUGIN_HOST } from "./kit.ts";
import { slipsIn, slipThrown } from "./schema_slips.ts";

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
}

function check(plugin: core.Plugin, label: string, warn?: (text: string) => void): void {
  const fault = faultOf(plugin);
  if (fault) throw new core.InputError(`the plugin ${label} ${fault}`);
  for (const [key, schema] of Object.entries(plugin.parameters)) {
    for (const { cause, hint, isHarmless } of slipsIn(schema)) {
      const text = `the ${plugin.kind} "${plugin.name}" of the plugin ${label}: ` +
        `its parameter "${key}" ${cause}`;
      if (!isHarmless) throw new core.InputError(text, { hint });
      warn?.(`warning: ${text}\n  ${hint}`);
    }
  }
}

/** The error to show when fetching or running a plugin's module throws. */
export function cannotLoad(label: string, error: unknown): core.InputError {
  const { cause, hint } = error instanceof core.InputError
    ? { cause: error.message, hint: error.details.hint }
    : describeThrow(error);
  const slip = slipThrown(error);
  return new core.InputError(`the plugin ${label} cannot be loaded: ${slip?.cause ?? cause}`, {
    hint: slip ? [slip.hint, hint].filter(Boolean).join("\n  ") : hint,
  });
}

/**
 * The plugins of a default export: one, a list, or a function that makes either. A list may hold
 * any of these in turn, so that a module can gather others' exports.
 */
export async function pluginsFrom(
  exported: unknown,
  label: string,
  warn?: (text: string) => void,
): Promise<core.Plugin[]> {
  let made: unknown;
  try {
    made = typeof exported === "function" ? await exported(core, PLUGIN_HOST) : exported;
  } catch (error) {
    throw cannotLoad(label, error);
  }
  if (!Array.isArray(made)) return check(made as core.Plugin, label, warn), [made as core.Plugin];
  if (made.length === 0) throw new core.InputError(`the plugin ${label} exports an empty list`);
  const plugins: core.Plugin[] = [];
  for (const [index, item] of made.entries()) {
    for (const plugin of await pluginsFrom(item, `${label}[${index}]`, warn)) {
      if (plugins.some(({ kind, name }) => kind === plugin.kind && name === plugin.name)) {
        const twice = `the ${plugin.kind} "${plugin.name}" twice`;
        throw new core.InputError(`the plugin ${label} exports ${twice}`);
      }
      plugins.push(plugin);
    }
  }
  return plugins;
}

/** Imports a module's plugins. Built-ins and third parties both come in by this door. */
export async function importPlugins(
  module: string,
  label: string,
  warn?: (text: string) => void,
): Promise<core.Plugin[]> {
  const exports = await import(module).catch((error) => Promise.reject(cannotLoad(label, error)));
  return await pluginsFrom(exports.default, label, warn);
}
