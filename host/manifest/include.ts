/** Merges the scenes that a manifest includes into it, and remembers where each value came from. */
import { checkLimit, InputError, type SceneAsset } from "../../core/mod.ts";
import type { Path } from "../base/key_path.ts";
import { absolute } from "../files/paths.ts";
import { checkLayout, keysOf } from "./check.ts";
import { pathFrom } from "./checker.ts";
import type { Provenance } from "./description.ts";
import { isMap } from "./validate.ts";

/** One file's manifest, not yet checked. */
export interface ManifestData extends Pick<SceneAsset, "lineOf" | "fileOf"> {
  readonly manifest: unknown;
}

/** A value, and where each part of it is written. */
export interface Sourced<Value = unknown> {
  readonly value: Value;
  readonly provenance: Provenance;
}

type Keyed = Record<string, unknown>;

/** Reads an included file. Undefined if there is none. */
type Read = (file: string) => Promise<ManifestData | undefined>;

/** Any other list, such as a colour or a position, is one value. */
const JOINED = ["plugins", "lights", "objects"];

function member({ value, provenance }: Sourced<Keyed>, key: string): Sourced {
  return { value: value[key], provenance: (path) => provenance([key, ...path]) };
}

function join(first: Sourced<unknown[]>, second: Sourced<unknown[]>): Sourced<unknown[]> {
  const { length } = first.value;
  const provenance: Provenance = (path) => {
    const [index, ...rest] = path;
    if (typeof index !== "number") return second.provenance(path);
    return index < length ? first.provenance(path) : second.provenance([index - length, ...rest]);
  };
  return { value: first.value.concat(second.value), provenance };
}

/** The keys of two maps. `combine` settles each that both have. */
function unite(
  under: Sourced<Keyed>,
  over: Sourced<Keyed>,
  combine: (under: Sourced, over: Sourced, key: string) => Sourced,
): Sourced<Keyed> {
  const members = new Map(Object.keys(under.value).map((key) => [key, member(under, key)]));
  for (const key of Object.keys(over.value).filter((key) => over.value[key] !== undefined)) {
    const old = members.get(key), fresh = member(over, key);
    members.set(key, old ? combine(old, fresh, key) : fresh);
  }
  return {
    value: Object.fromEntries(members.entries().map(([key, { value }]) => [key, value])),
    provenance: (path) =>
      members.get(path[0] as string)?.provenance(path.slice(1)) ?? over.provenance(path),
  };
}

/** Maps are merged at every depth, unless they choose different plugins. */
function merge(under: Sourced, over: Sourced): Sourced {
  if (!isMap(under.value) || !isMap(over.value)) return over;
  const [old, fresh] = [under.value.type, over.value.type];
  if (typeof old === "string" && typeof fresh === "string" && old !== fresh) return over;
  return unite(under as Sourced<Keyed>, over as Sourced<Keyed>, merge);
}

function mergeKey(under: Sourced, over: Sourced, key: string): Sourced {
  if (!JOINED.includes(key)) return merge(under, over);
  const [old, fresh] = [under, over] as Sourced<unknown[]>[];
  // Of two plugins with one name the first wins, and that must be the includer's.
  return key === "plugins" ? join(fresh, old) : join(old, fresh);
}

class Includer {
  readonly #read: Read;
  /** A file that two others include is merged once, so that its objects are not doubled. */
  readonly #seen = new Set<string>();

  constructor(read: Read) {
    this.#read = read;
  }

  /** `chain` has the files that include this one, outermost first, and then the file itself. */
  async expand(
    { manifest, lineOf, fileOf }: ManifestData,
    chain: readonly string[],
  ): Promise<Sourced<Keyed>> {
    const file = chain.at(-1)!;
    const provenance: Provenance = (path) => ({
      file,
      path,
      line: (fileOf?.(path) ?? file) === file ? lineOf?.(path) : undefined,
    });
    try {
      const { include: _, ...own } = keysOf(manifest), parts: Sourced<Keyed>[] = [];
      const { include } = checkLayout({ objects: [], ...keysOf(manifest) });
      for (const [index, path] of include.entries()) {
        const part = await this.#open(pathFrom(file, path), chain, ["include", index]);
        if (part) parts.push(part);
      }
      return [...parts, { value: own, provenance }].reduce((a, b) => unite(a, b, mergeKey));
    } catch (error) {
      if (!(error instanceof InputError) || error.details.file) throw error;
      throw new InputError(error.message, {
        ...error.details,
        ...provenance(error.details.path ?? []),
      });
    }
  }

  async #open(
    file: string,
    chain: readonly string[],
    path: Path,
  ): Promise<Sourced<Keyed> | undefined> {
    const start = chain.findIndex((outer) => absolute(outer) === absolute(file));
    if (start >= 0) {
      const cycle = [...chain.slice(start), file].join(" → ");
      throw new InputError(`${file} includes itself, in a cycle: ${cycle}`, { path });
    }
    if (this.#seen.has(absolute(file))) return undefined;
    this.#seen.add(absolute(file));
    checkLimit("levels of nesting", chain.length, { path });
    const data = await this.#read(file);
    if (!data) throw new InputError(`there is no file ${file}`, { path });
    return await this.expand(data, [...chain, file]);
  }
}

/** The manifest of `file`, with all that it includes merged in. */
export function resolveIncludes(data: ManifestData, file: string, read: Read): Promise<Sourced> {
  return new Includer(read).expand(data, [file]);
}
