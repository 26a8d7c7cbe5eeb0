import type { Kind, Plugin } from "../../core/mod.ts";
import { augmentation } from "../manifest/declarations.ts";
import { describePlugin, type PluginEntry } from "../registry/describe.ts";
import { Registry } from "../registry/registry.ts";
import type { Parameters } from "./fixture.ts";
import { Heartbeat } from "./heartbeat.ts";
import type { Suite, Trial } from "./suite.ts";

const SUITE = import.meta.resolve("./suite.ts");

/** What `plugin test` is asked for. */
export interface TestRequest {
  readonly specifier: string;
  /** More plugins to load, as a manifest lists them. */
  readonly others: readonly string[];
  readonly parameters: readonly Parameters[];
}

/** Does that work of the `plugin` command which runs plugins' code, in a worker. */
export default class PluginService {
  readonly #registry = new Registry();
  #suite!: Suite;

  async list(kinds: readonly Kind[], others: readonly string[]): Promise<PluginEntry[]> {
    const registry = this.#registry;
    await this.#import(others);
    const plugins = kinds.flatMap((kind) =>
      registry.names(kind).sort().map((name) => registry.find(kind, name))
    );
    return (await Promise.all(plugins)).map(describePlugin);
  }

  /** Each plugin of a module. */
  async show(
    specifier: string,
    others: readonly string[],
  ): Promise<{ entries: PluginEntry[]; warnings: string[] }> {
    const [plugins] = await this.#import([specifier, ...others]);
    return { entries: plugins.map(describePlugin), warnings: [...this.#registry.warnings] };
  }

  /** The declarations that add a module's plugins to the type `Manifest`. */
  async types(specifier: string): Promise<string> {
    const [plugins] = await this.#import([specifier]);
    return augmentation(plugins);
  }

  /** Imports a module to be tested. `buffer` is that of the caller's `Heartbeat`. */
  async open(
    { specifier, others, parameters }: TestRequest,
    buffer: SharedArrayBuffer,
  ): Promise<Pick<Plugin, "kind" | "name">[]> {
    const { Suite }: typeof import("./suite.ts") = await import(SUITE);
    const heartbeat = new Heartbeat(buffer);
    const [plugins, ...rest] = await heartbeat.during(
      "import",
      () => this.#import([specifier, ...others]),
    );
    // Paths in a plugin's examples start from its file, and those that a user gives from here.
    const file = parameters.length > 0 ? undefined : specifier;
    this.#suite = new Suite(plugins, { parameters, file, others: rest.flat(), heartbeat });
    return plugins.map(({ kind, name }) => ({ kind, name }));
  }

  parameterSets(index: number): Promise<readonly Parameters[]> {
    return this.#suite.parameterSets(index);
  }

  trial(index: number, parameters: Parameters): Promise<Trial> {
    return this.#suite.trial(index, parameters);
  }

  #import(specifiers: readonly string[]): Promise<Plugin[][]> {
    this.#registry.list(specifiers, "./", () => []);
    return this.#registry.importEach();
  }
}
