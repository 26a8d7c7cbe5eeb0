import { InputError } from "../../core/error.ts";
import { flagOf } from "../base/key_path.ts";
import { Disk, type FileDigests } from "../files/disk.ts";
import { formatOf } from "../files/paths.ts";
import { locateInManifest } from "../manifest/text.ts";

/** A scene's own file. Only a manifest is read here; a reader plugin takes any other. */
export interface Source {
  readonly file: string;
  readonly manifest?: Uint8Array;
  readonly digests: FileDigests;
  /** Adds line and column to an error that points into the manifest. Others pass unchanged. */
  locate(error: unknown): Promise<unknown>;
}

const MANIFEST_FORMATS = ["yaml", "yml", "json", ""];

/** Opens a scene's file. Nothing is parsed yet. */
export async function openSource(file: string): Promise<Source> {
  if (!MANIFEST_FORMATS.includes(formatOf(file))) {
    return { file, digests: {}, locate: (error) => Promise.resolve(error) };
  }
  const disk = new Disk();
  const bytes = await disk.read(file, "bytes in a manifest");
  if (!bytes) throw new InputError("there is no such file", { file });
  return {
    file,
    manifest: bytes,
    digests: disk.digests,
    async locate(error): Promise<unknown> {
      if (!(error instanceof InputError)) return error;
      const { details } = error;
      if (details.file !== file || !details.path || details.line) return error;
      if (flagOf(details.path)) return error;
      const place = await locateInManifest(bytes, file, details.path);
      return new InputError(error.message, { ...details, ...place });
    },
  };
}
