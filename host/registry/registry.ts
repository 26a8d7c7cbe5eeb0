import { InputError, type Kind, type Plugin } from "../../core/mod.ts";
import type { Path } from "../base/key_path.ts";
import { suggest } from "../base/suggest.ts";
import { Disk } from "../files/disk.ts";
import { relativeTo, toFileUrl } from "../files/paths.ts";
import { awaitsSeal, isSafe, seal } from "../threads/confinement.ts";
import { admit, HAS_SCHEME } from "../threads/third_party.ts";
import { builtIns, KINDS, pluralOf } from "./built_in.ts";
import { cannotLoad, importPlugins } from "./import.ts";

/** An entry of `plugins`, or a `--plugin` flag. */
interface Listed {
  readonly specifier: string;
  /** The file that a path is relative to. */
  readonly from: string;
  readonly origin: Path;
}

const BUILT_IN = /^([a-z]+)\/([\w-]+)$/i;

function isThirdParty({ specifier }: Listed): boolean {
  return !BUILT_IN.test(specifier);
}

/** Makes an error that has no file of its own point at an entry. */
function pointAt({ origin }: Listed, error: unknown): never {
  if (!(error instanceof InputError) || error.details.file) throw error;
  throw new InputError(error.message, { ...error.details, path: origin });
}

/** Works on each entry in turn. */
async function forEach<T>(
  entries: readonly Listed[],
  work: (entry: Listed, index: number) => Promise<T>,
): Promise<T[]> {
  const results: T[] = [];
  for (const entry of entries) {
    results.push(await work(entry, results.length).catch((error) => pointAt(entry, error)));
  }
  return results;
}

/** The plugins that one scene uses. A built-in is imported when it is first listed or named. */
export class Registry {
  /** The modules of the third-party plugins. */
  readonly modules: string[] = [];
  /** The modules that are scenes. Only the thread that loads runs them. */
  readonly scenes = new Set<string>();
  /** Of slips that a plugin works in spite of. */
  readonly warnings = new Set<string>();
  readonly #disk: Disk;
  readonly #plugins = new Map<Kind, Map<string, Plugin>>(KINDS.map((kind) => [kind, new Map()]));
  readonly #listed: Listed[] = [];
  readonly #imported = new Map<string, Plugin[]>();

  constructor(disk: Disk = new Disk()) {
    this.#disk = disk;
  }

  /** Notes plugins for `importListed`. Of two with one kind and name, the first noted wins. */
  list(specifiers: readonly string[], from: string, originOf: (index: number) => Path): void {
    this.#listed.push(
      ...specifiers.map((specifier, i) => ({ specifier, from, origin: originOf(i) })),
    );
  }

  /** Imports the entries that are noted, and returns their plugins in that order. */
  async importListed(): Promise<Plugin[]> {
    return (await this.importEach()).flat();
  }

  /** As `importListed`, with a list for each entry. */
  async importEach(): Promise<Plugin[][]> {
    const listed = this.#listed.splice(0), foreign = listed.filter(isThirdParty);
    const modules = await this.#admit(foreign);
    const lists = await forEach(foreign, ({ specifier }, i) => this.#import(modules[i], specifier));
    return await Promise.all(
      listed.map(async (entry) =>
        lists[foreign.indexOf(entry)] ?? [await this.#importBuiltIn(entry)]
      ),
    );
  }

  /**
   * Imports a scene that is a module, under a plugin's confinement, and resolves to its exports. What
   * it throws is not reworded. From then on, no URL is fetched that is not noted already.
   */
  async importScene(path: string): Promise<Record<string, unknown>> {
    const module = await this.#urlOf(path);
    if (!module) throw new InputError("there is no such file", { file: path });
    await this.#admit(this.#listed.filter(isThirdParty), module);
    this.scenes.add(module);
    return await import(module);
  }

  /** Imports the plugins that another thread has. That may have forged the list, so none is fetched. */
  async adopt(modules: readonly string[]): Promise<void> {
    if (modules.length > 0 && awaitsSeal()) seal();
    for (const module of modules) await this.#import(module, module);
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
    const module = builtIns(kind).get(name);
    if (!module) throw this.#unknown(kind, name, path);
    const [plugin] = await importPlugins(module, `${pluralOf(kind)}/${name}`);
    plugins.set(name, plugin);
    return plugin;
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

  /** Resolves to the entries' modules, which are then ready to run, as a `scene` is. */
  async #admit(entries: readonly Listed[], scene?: string): Promise<string[]> {
    const modules = await forEach(entries, (entry) => this.#moduleOf(entry));
    await admit(scene ? [...modules, scene] : modules, (error, index) => {
      if (index === entries.length) throw error;
      return pointAt(entries[index], cannotLoad(entries[index].specifier, error));
    });
    return modules;
  }

  async #import(module: string, label: string): Promise<Plugin[]> {
    const known = this.#imported.get(module);
    if (known) return known;
    const plugins = await importPlugins(module, label, (text) => this.warnings.add(text));
    plugins.forEach((plugin) => this.add(plugin));
    this.#imported.set(module, plugins);
    this.modules.push(module);
    return plugins;
  }

  /** A local file's URL, if it is there. */
  async #urlOf(path: string): Promise<string | undefined> {
    const isThere = this.#disk.has(path) || await this.#disk.read(path);
    return isThere ? toFileUrl(this.#disk.locate(path)).href : undefined;
  }

  async #moduleOf({ specifier, from }: Listed): Promise<string> {
    if (HAS_SCHEME.test(specifier)) {
      if (!isSafe()) return specifier;
      throw new InputError(`--safe allows no URL or npm package, such as ${specifier}`);
    }
    const path = relativeTo(from, specifier), module = await this.#urlOf(path);
    if (module) return module;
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
