import { InputError, type Kind, type Plugin } from "../../core/mod.ts";
import type { Path } from "../base/key_path.ts";
import { suggest } from "../base/suggest.ts";
import { Disk } from "../files/disk.ts";
import { relativeTo, toFileUrl } from "../files/paths.ts";
import { awaitsSeal, seal } from "../threads/confinement.ts";
import { builtInModule, builtIns, KINDS, pluralOf } from "./built_in.ts";
import { fetchPlugin, importPlugin } from "./import.ts";

/** An entry of `plugins`, or a `--plugin` flag. */
interface Listed {
  readonly specifier: string;
  /** The file that a path is relative to. */
  readonly from: string;
  readonly origin: Path;
}

const BUILT_IN = /^([a-z]+)\/([\w-]+)$/i;
/** Two letters at least, so that a Windows drive is no scheme. */
const HAS_SCHEME = /^[a-z]{2,}:/i;

/** Works on each entry in turn. An error with no file of its own then points at its entry. */
async function forEach<T>(
  entries: readonly Listed[],
  work: (entry: Listed, index: number) => Promise<T>,
): Promise<T[]> {
  const results: T[] = [];
  for (const entry of entries) {
    try {
      results.push(await work(entry, results.length));
    } catch (error) {
      if (!(error instanceof InputError) || error.details.file) throw error;
      throw new InputError(error.message, { ...error.details, path: entry.origin });
    }
  }
  return results;
}

/** The plugins that one scene uses. A built-in is imported when it is first listed or named. */
export class Registry {
  /** The modules of the third-party plugins. */
  readonly modules: string[] = [];
  readonly #disk: Disk;
  readonly #plugins = new Map<Kind, Map<string, Plugin>>(KINDS.map((kind) => [kind, new Map()]));
  readonly #listed: Listed[] = [];

  constructor(disk: Disk = new Disk()) {
    this.#disk = disk;
  }

  /** Notes plugins for `importListed`. Of two with one kind and name, the first noted wins. */
  list(specifiers: readonly string[], from: string, originOf: (index: number) => Path): void {
    this.#listed.push(
      ...specifiers.map((specifier, i) => ({ specifier, from, origin: originOf(i) })),
    );
  }

  /** Imports the plugins that are noted, and returns them in that order. */
  async importListed(): Promise<Plugin[]> {
    const listed = this.#listed.splice(0);
    const foreign = listed.filter(({ specifier }) => !BUILT_IN.test(specifier));
    const plugins = await this.#importThirdParties(foreign);
    return await Promise.all(
      listed.map((entry) => plugins[foreign.indexOf(entry)] ?? this.#importBuiltIn(entry)),
    );
  }

  /** Makes a plugin known, unless one of its kind and name is known already. */
  add(plugin: Plugin): void {
    const plugins = this.#plugins.get(plugin.kind)!;
    if (!plugins.has(plugin.name)) plugins.set(plugin.name, plugin);
  }

  /** The plugin of a kind and name. `path` is where the manifest names it. */
  async find(kind: Kind, name: string, path: Path = []): Promise<Plugin> {
    const plugins = this.#plugins.get(kind)!;
    if (plugins.has(name)) return plugins.get(name)!;
    const module = await builtInModule(kind, name);
    if (!module) throw this.#unknown(kind, name, path);
    plugins.set(name, await importPlugin(module, `${pluralOf(kind)}/${name}`));
    return plugins.get(name)!;
  }

  /** A plugin that `find` has found. */
  get(kind: Kind, name: string): Plugin {
    return this.#plugins.get(kind)!.get(name)!;
  }

  /** The names that `find` knows for a kind. */
  names(kind: Kind): string[] {
    return [...new Set([...builtIns(kind).keys(), ...this.#plugins.get(kind)!.keys()])];
  }

  async #importBuiltIn({ specifier, origin }: Listed): Promise<Plugin> {
    const [, folder, name] = BUILT_IN.exec(specifier)!;
    const kind = KINDS.find((kind) => kind === folder || pluralOf(kind) === folder);
    if (kind) return await this.find(kind, name, origin);
    const hint = suggest(folder, KINDS.map(pluralOf));
    throw new InputError(`"${specifier}" names no kind of plugin`, { path: origin, hint });
  }

  /** A confined worker fetches them all, then gives up the right to fetch, and then runs them. */
  async #importThirdParties(entries: readonly Listed[]): Promise<Plugin[]> {
    const modules = await forEach(entries, (entry) => this.#moduleOf(entry));
    if (entries.length > 0 && awaitsSeal()) {
      await forEach(entries, ({ specifier }, i) => fetchPlugin(modules[i], specifier));
      seal();
    }
    const plugins = await forEach(
      entries,
      ({ specifier }, i) => importPlugin(modules[i], specifier),
    );
    plugins.forEach((plugin) => this.add(plugin));
    this.modules.push(...modules);
    return plugins;
  }

  async #moduleOf({ specifier, from }: Listed): Promise<string> {
    if (HAS_SCHEME.test(specifier)) return specifier;
    const path = relativeTo(from, specifier);
    if (await this.#disk.read(path)) return toFileUrl(this.#disk.locate(path)).href;
    const kind = KINDS.find((kind) => builtIns(kind).has(specifier));
    const hint = kind && `Did you mean "${pluralOf(kind)}/${specifier}"?`;
    throw new InputError(`there is no plugin file ${path}`, { hint });
  }

  #unknown(kind: Kind, name: string, path: Path): InputError {
    const other = KINDS.find((other) => this.names(other).includes(name));
    const choices = suggest(name, this.names(kind));
    const isFormat = kind === "reader" || kind === "writer";
    if (isFormat) {
      return new InputError(`there is no ${kind} for ".${name}"`, { path, hint: choices });
    }
    const hint = other ? `"${name}" is one of the ${pluralOf(other)}. ${choices}` : choices;
    const listing = choices?.startsWith("Did")
      ? ""
      : '\n  A plugin of your own goes under "plugins".';
    return new InputError(`there is no ${kind} called "${name}"`, { path, hint: hint + listing });
  }
}
