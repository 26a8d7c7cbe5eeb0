import {
  type Asset,
  type EmbeddedFile,
  InputError,
  type InputFile,
  type Reader,
} from "../../core/mod.ts";
import { describeThrow, outOfMemory } from "../base/errors.ts";
import type { Path } from "../base/key_path.ts";
import type { Disk } from "../files/disk.ts";
import { gunzip } from "../files/gunzip.ts";
import { absolute, formatOf, relativeTo } from "../files/paths.ts";
import { textBytes } from "../files/text.ts";
import type { Checker } from "../manifest/checker.ts";
import type { FileTarget } from "../manifest/description.ts";
import type { Registry } from "../registry/registry.ts";

/** Below this size, freeing a file's bytes can wait for the garbage collector. */
const LARGE = 2 ** 24;

/** Reads files through reader plugins, each file once. */
export class Assets {
  readonly #disk: Disk;
  readonly #registry: Registry;
  readonly #note: (text: string) => void;
  readonly #cache = new Map<unknown, Promise<Asset>>();

  constructor(disk: Disk, registry: Registry, note: (text: string) => void) {
    this.#disk = disk;
    this.#registry = registry;
    this.#note = note;
  }

  /** What a file holds. An error with no file of its own points into the manifest. */
  read(
    target: FileTarget,
    checker: Checker,
    parameters: Record<string, unknown> = {},
  ): Promise<Asset> {
    const { source, origin } = target;
    if (typeof source !== "string" && "asset" in source) return Promise.resolve(source.asset);
    const key = typeof source === "string"
      ? absolute(source) + JSON.stringify(parameters)
      : source.bytes;
    if (!this.#cache.has(key)) {
      this.#cache.set(key, this.#read(source, origin, checker, parameters));
    }
    return this.#cache.get(key)!;
  }

  async #read(
    source: string | EmbeddedFile,
    origin: Path,
    checker: Checker,
    parameters: object,
  ): Promise<Asset> {
    const onDisk = typeof source === "string";
    const name = onDisk ? source : source.name, type = formatOf(name);
    const bytes = onDisk ? await this.#disk.read(source) : source.bytes;
    if (!bytes && origin.length === 0) {
      throw new InputError("there is no such file", { file: name });
    }
    if (!bytes) throw new InputError(`there is no file ${name}`, { path: origin });

    const plugin = await this.#registry.find("reader", type, origin);
    const { params } = await checker.choice("reader", { ...parameters, type }, origin.slice(0, -1));
    checker.nodes.pop(); // Other threads need the asset, but not its reader.
    try {
      const reader = plugin.create(params, undefined, undefined) as Reader;
      return await reader.read(this.#input(name, bytes));
    } catch (error) {
      if (error instanceof InputError) {
        const { file = name, line, column, hint } = error.details;
        throw new InputError(error.message, { file, line, column, hint });
      }
      const { cause, hint } = describeThrow(error);
      throw outOfMemory(error, name) ??
        new InputError(`the reader plugin "${type}" failed: ${cause}`, { file: name, hint });
    } finally {
      if (onDisk && bytes.length > LARGE) (bytes.buffer as ArrayBuffer).transfer(0);
    }
  }

  #input(name: string, bytes: Uint8Array): InputFile {
    return {
      name,
      bytes,
      gunzip,
      text: () => textBytes(bytes),
      warn: (text, line) => this.#note(`${name}${line ? `:${line}` : ""}: warning: ${text}`),
      open: async (relative) => {
        const path = relativeTo(name, relative), content = await this.#disk.read(path);
        return content && this.#input(path, content);
      },
    };
  }
}
