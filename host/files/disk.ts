import { InputError } from "../../core/error.ts";
import { checkLimit } from "../../core/limits.ts";
import { gunzip, isGzip } from "./gunzip.ts";
import { absolute, reasonOf } from "./paths.ts";

/** By absolute path, the `digest` of each file that was read, or null for one that was missing. */
export type FileDigests = Record<string, string | null>;

/** The platform copies what it hashes, so large files go in pieces. */
const PIECE = 2 ** 23;

/** A SHA-256 hash of the SHA-256 hashes of each 8 MiB, in hexadecimal. */
export async function digest(bytes: Uint8Array): Promise<string> {
  const sha256 = async (data: Uint8Array): Promise<Uint8Array> =>
    new Uint8Array(await crypto.subtle.digest("SHA-256", data as BufferSource));
  const hashes = new Uint8Array(32 * Math.ceil(bytes.length / PIECE));
  for (let piece = 0; piece * PIECE < bytes.length; piece++) {
    hashes.set(await sha256(bytes.subarray(piece * PIECE, (piece + 1) * PIECE)), 32 * piece);
  }
  return (await sha256(hashes)).toHex();
}

/** Unlike `Deno.readFile`, this needs the memory only once. */
export function readWhole(path: string, size: number): Uint8Array {
  using file = Deno.openSync(path);
  const bytes = new Uint8Array(size);
  for (let at = 0; at < size;) {
    const count = file.readSync(bytes.subarray(at, at + PIECE));
    if (!count) return bytes.slice(0, at);
    at += count;
  }
  return bytes;
}

/** Reads a scene's files, and remembers which they were for checkpoints, previews and farms. */
export class Disk {
  readonly digests: FileDigests = {};
  /** Hears the absolute path of each file before it is read. */
  onRead: ((path: string) => void) | undefined;
  readonly #mirror: string;

  /** With a `mirror`, the file /a/b is read from `mirror`/a/b. */
  constructor(mirror = "") {
    this.#mirror = mirror;
  }

  /** Where the file really is. */
  locate(path: string): string {
    return this.#mirror + absolute(path);
  }

  /** Whether a file has been read. */
  has(path: string): boolean {
    return !!this.digests[absolute(path)];
  }

  /** A file's content, unpacked if it is gzipped and named so. Undefined if there is no file. */
  async read(
    path: string,
    limit: "bytes in a file" | "bytes in a manifest" = "bytes in a file",
  ): Promise<Uint8Array | undefined> {
    this.onRead?.(absolute(path));
    this.digests[absolute(path)] = null;
    try {
      const { isFile, size } = Deno.statSync(this.locate(path));
      if (!isFile) throw new InputError("this is a folder or a device, not a file");
      checkLimit(limit, size);
      const stored = readWhole(this.locate(path), size);
      this.digests[absolute(path)] = await digest(stored);
      if (!(/\.gz$/i.test(path) && isGzip(stored))) return stored;
      return await gunzip(stored, limit === "bytes in a file" ? "bytes unpacked" : limit);
    } catch (error) {
      if (error instanceof Deno.errors.NotFound) return undefined;
      const cause = error instanceof InputError ? error.message : `cannot read: ${reasonOf(error)}`;
      throw new InputError(cause, { file: path });
    }
  }
}
