import type { Kind, Plugin } from "../../core/mod.ts";
import { describePlugin, type PluginEntry } from "../registry/describe.ts";
import { Registry } from "../registry/registry.ts";
import type { Trial } from "./suite.ts";

const SUITE = import.meta.resolve("./suite.ts");

export interface Verdict {
  readonly kind: Kind;
  readonly name: string;
  readonly conforms: boolean;
  readonly trials: readonly Trial[];
}

/**
 * Does that work of the `plugin` command which runs plugins' code, in a worker. `others` are more
 * plugins to load, as a manifest lists them.
 */
export default class PluginService {
  readonly #registry = new Registry();

  async list(kinds: readonly Kind[], others: readonly string[]): Promise<PluginEntry[]> {
    const registry = this.#registry;
    await this.#import(others);
    const plugins = kinds.flatMap((kind) =>
      registry.names(kind).sort().map((name) => registry.find(kind, name))
    );
    return (await Promise.all(plugins)).map(describePlugin);
  }

  async show(specifier: string, others: readonly string[]): Promise<PluginEntry> {
    const [plugin] = await this.#import([specifier, ...others]);
    return describePlugin(plugin);
  }

  async test(
    specifier: string,
    others: readonly string[],
    parameters: readonly Record<string, unknown>[],
  ): Promise<Verdict> {
    const { runSuite }: typeof import("./suite.ts") = await import(SUITE);
    const [plugin, ...rest] = await this.#import([specifier, ...others]);
    // Paths in a plugin's examples start from its file, and those that a user gives from here.
    const file = parameters.length > 0 ? undefined : specifier;
    const trials = await runSuite(plugin, { parameters, file, others: rest, timed: true });
    const conforms = trials.every(({ findings }) => findings.length === 0);
    return { kind: plugin.kind, name: plugin.name, conforms, trials };
  }

  #import(specifiers: readonly string[]): Promise<Plugin[]> {
    this.#registry.list(specifiers, "./", () => []);
    return this.#registry.importListed();
  }
}
