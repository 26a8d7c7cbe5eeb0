import {
  type Asset,
  type EmbeddedFile,
  InputError,
  type InputFile,
  type ModelScene,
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
import { AssetCache } from "./asset_cache.ts";

/** Below this size, freeing a file's bytes can wait for the garbage collector. */
const LARGE = 2 ** 24;

type Parse<T> = (reader: Reader, file: InputFile, onDisk: boolean) => Promise<T>;

async function readAndFree(reader: Reader, file: InputFile, onDisk: boolean): Promise<Asset> {
  try {
    return await reader.read(file);
  } finally {
    if (onDisk && file.bytes.length > LARGE) (file.bytes.buffer as ArrayBuffer).transfer(0);
  }
}

/** The error to show when the reader of the file `name` throws. */
function blameReader(error: unknown, name: string): InputError {
  if (error instanceof InputError) {
    const { file = name, line, column, hint } = error.details;
    return new InputError(error.message, { file, line, column, hint });
  }
  const { cause, hint } = describeThrow(error);
  const message = `the reader plugin "${formatOf(name)}" failed: ${cause}`;
  return outOfMemory(error, name) ?? new InputError(message, { file: name, hint });
}

/** A model whose later faults name its file, as those found in parsing do. */
function guarded(model: ModelScene, name: string): ModelScene {
  const { cameras, animations, variants } = model;
  const shoot: ModelScene["shoot"] = (shot) =>
    Promise.try(() => model.shoot(shot)).catch((error) => Promise.reject(blameReader(error, name)));
  return { cameras, animations, variants, shoot };
}

/** Reads files through reader plugins, each file once. */
export class Assets {
  readonly #disk: Disk;
  readonly #registry: Registry;
  readonly #note: (text: string) => void;
  readonly #cache = new AssetCache();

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
    return this.#cache.get(
      key,
      () => this.#parse(source, origin, checker, parameters, readAndFree),
    );
  }

  /** What a file holds when it is the whole scene: all that its reader's `scene` finds, if it has one. */
  open(path: string, checker: Checker): Promise<ModelScene | Asset> {
    const key = absolute(path);
    const open: Parse<ModelScene | Asset> = async (reader, file, onDisk) => {
      if (reader.scene) return guarded(await reader.scene(file), path);
      return await this.#cache.get(`${key}{}`, () => readAndFree(reader, file, onDisk));
    };
    return this.#cache.get(key, () => this.#parse(path, [], checker, {}, open));
  }

  /** Forgets most of what the last frame of an animation did not read. */
  trim(): void {
    this.#cache.trim();
  }

  async #parse<T>(
    source: string | EmbeddedFile,
    origin: Path,
    checker: Checker,
    parameters: object,
    parse: Parse<T>,
  ): Promise<T> {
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
      return await parse(reader, this.#input(name, bytes), onDisk);
    } catch (error) {
      throw blameReader(error, name);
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
