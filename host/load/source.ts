import { InputError } from "../../core/error.ts";
import { flagOf, showPath } from "../base/key_path.ts";
import { Disk, type FileDigests } from "../files/disk.ts";
import { formatOf } from "../files/paths.ts";
import { locateInManifest } from "../manifest/text.ts";

/** A scene's own file. Only a manifest's text is read here; the loader takes any other. */
export interface Source {
  readonly file: string;
  readonly manifest?: Uint8Array;
  readonly digests: FileDigests;
  /** Adds the place to an error that points into the scene. Others pass unchanged. */
  locate(error: unknown): Promise<unknown>;
}

/** Whether a file is a manifest in YAML or JSON. */
export function isText(file: string): boolean {
  return ["yaml", "yml", "json", ""].includes(formatOf(file));
}

/** Whether a file is a TypeScript or JavaScript module. */
export function isModule(file: string): boolean {
  return ["ts", "mts", "js", "mjs"].includes(formatOf(file));
}

/**
 * Turns the path of keys in an error into a line and a column. A module's data has no lines, so
 * there the message gets the keys. `read` gives the text of one of the scene's files.
 */
export async function locate(
  error: InputError,
  read: (file: string) => Promise<Uint8Array | undefined>,
): Promise<InputError> {
  const { message, details } = error, { file, path, line } = details;
  if (file === undefined || !path || line || flagOf(path)) return error;
  if (isModule(file) && path.length > 0) {
    return new InputError(`${showPath(path)}: ${message}`, details);
  }
  try {
    const bytes = isText(file) ? await read(file) : undefined;
    return new InputError(message, {
      ...details,
      ...bytes && await locateInManifest(bytes, file, path),
    });
  } catch {
    return error; // An included file has changed since it was read.
  }
}

/** Opens a scene's file. Nothing is parsed yet. */
export async function openSource(file: string): Promise<Source> {
  const disk = new Disk();
  const manifest = isText(file) ? await disk.read(file, "bytes in a manifest") : undefined;
  if (isText(file) && !manifest) throw new InputError("there is no such file", { file });
  const read = async (other: string): Promise<Uint8Array | undefined> =>
    other === file ? manifest : await new Disk().read(other, "bytes in a manifest");
  return {
    file,
    manifest,
    digests: disk.digests,
    locate: async (error) => error instanceof InputError ? await locate(error, read) : error,
  };
}
