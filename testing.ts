/**
 * The checks of `raydock plugin test`, for a plugin's own tests.
 *
 * @module
 */
import { runSuite } from "./host/conformance/suite.ts";
import { pluginFrom } from "./host/registry/import.ts";

/** A way in which a plugin breaks its contract. */
export interface Finding {
  /** The parameters with which it did. */
  readonly parameters: Record<string, unknown>;
  /** What the contract asks. */
  readonly rule: string;
  /** One ray or sample that breaks it, and what happened. */
  readonly example: string;
}

/**
 * Tries the default export of a plugin's module, and returns nothing if it conforms. It is tried
 * with each set of `parameters`, or else with its defaults and its `examples`. It runs on the calling
 * thread, with that thread's permissions. An export that is no plugin rejects with an `InputError`.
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
  const trials = await runSuite(await pluginFrom(plugin, "under test"), { parameters });
  return trials.flatMap(({ parameters, findings }) =>
    findings.map((finding) => ({ parameters, ...finding }))
  );
}
