/**
 * The checks of `raydock plugin test`, for a plugin's own tests.
 *
 * @module
 */
import { Suite } from "./host/conformance/suite.ts";
import { pluginsFrom } from "./host/registry/import.ts";

/** A way in which a plugin breaks its contract. */
export interface Finding {
  /** The plugin's name, if the module exports a list of them. */
  readonly plugin?: string;
  /** The parameters with which it did. */
  readonly parameters: Record<string, unknown>;
  /** What the contract asks. */
  readonly rule: string;
  /** One ray or sample that breaks it, and what happened. */
  readonly example: string;
}

/**
 * Tries the default export of a plugin's module, every plugin of it if it is a list, and returns
 * nothing if it conforms. It is tried with each set of `parameters`, or else with its defaults and its
 * `examples`. It runs on the calling thread, with that thread's permissions, so a plugin that hangs
 * is not stopped. An export that is no plugin rejects with an `InputError`.
 *
 * ```ts
 * import sphere from "./plugins/shapes/sphere.ts";
 *
 * const findings = await checkPlugin(sphere, [{ radius: 1e-6 }]);
 * if (findings.length > 0) throw new Error(findings[0].example);
 * ```
 */
export async function checkPlugin(
  plugin: unknown,
  parameters: readonly Record<string, unknown>[] = [],
): Promise<Finding[]> {
  const plugins = await pluginsFrom(plugin, "under test"), findings: Finding[] = [];
  const suite = new Suite(plugins, { parameters });
  for (const [index, { name }] of plugins.entries()) {
    for (const set of await suite.parameterSets(index)) {
      const context = { ...plugins.length > 1 && { plugin: name }, parameters: set };
      for (const found of (await suite.trial(index, set)).findings) {
        findings.push({ ...context, ...found });
      }
    }
  }
  return findings;
}
