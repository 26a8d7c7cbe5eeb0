/** Atomic replacement of a file: write a draft beside it, sync that, rename it, sync the folder. */
import { InputError } from "../../core/error.ts";
import { reasonOf, relativeTo } from "./paths.ts";

/** The name is not the target's, which may be too long to add to. */
const DRAFT_NAME = /^\.raydock-[\da-f-]{36}\.tmp$/;

/** What a path leads to through any links, so that a link stays a link. */
export function targetOf(path: string): { real: string; info?: Deno.FileInfo } {
  try {
    return { real: Deno.realPathSync(path), info: Deno.statSync(path) };
  } catch {
    return { real: path };
  }
}

/** Runs `work`, and words any failure as one to write `path`. */
export function writing<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const missing = error instanceof Deno.errors.NotFound;
    const reason = missing ? "its folder does not exist" : reasonOf(error);
    throw new InputError(`cannot write: ${reason}`, { file: path });
  }
}

/** Runs `work`, which some systems cannot do and a file is right without. */
function ifPossible(work: () => void): void {
  try {
    work();
  } catch { /* As said. */ }
}

export function writeAll(file: Deno.FsFile, bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length;) at += file.writeSync(bytes.subarray(at));
}

/** Renames a file, so that the new name outlives a power cut. Windows cannot open a folder. */
export function renameDurably(from: string, to: string): void {
  Deno.renameSync(from, to);
  ifPossible(() => {
    using folder = Deno.openSync(relativeTo(to, "."));
    folder.syncSync();
  });
}

/** Removes the drafts that killed programs have left beside `path`. A live one is locked. */
export function removeStaleDrafts(path: string): void {
  const { real } = targetOf(path);
  ifPossible(() => {
    for (const { name, isFile } of Deno.readDirSync(relativeTo(real, "."))) {
      if (!isFile || !DRAFT_NAME.test(name)) continue;
      ifPossible(() => {
        using file = Deno.openSync(relativeTo(real, name), { write: true });
        if (file.tryLockSync(true)) Deno.removeSync(relativeTo(real, name));
      });
    }
  });
}

/** A rename would ignore a file's protection, and would find a name too long only at the end. */
function checkTarget(real: string, info: Deno.FileInfo | undefined): void {
  if (info && !info.isFile) throw new Error("it is a folder or a device, not a file");
  try {
    Deno.openSync(real, { write: true }).close();
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}

/** A new, locked file. Its name is random, since containers that share a folder share pids too. */
function createBeside(real: string, mode: number | undefined): [path: string, file: Deno.FsFile] {
  for (;;) {
    const path = relativeTo(real, `.raydock-${crypto.randomUUID()}.tmp`);
    const file = Deno.openSync(path, { write: true, createNew: true, mode });
    ifPossible(() => file.lockSync(true));
    // Before the lock, another program may have taken it for stale.
    if (targetOf(path).info) return [path, file];
    file.close();
  }
}

/** The next content of a file. Unless it is committed, disposing of it leaves the file as it was. */
export class Draft implements Disposable {
  readonly #name: string;
  readonly #target: string;
  readonly #path: string;
  readonly #file: Deno.FsFile;

  constructor(path: string) {
    const { real, info } = targetOf(path);
    this.#name = path;
    this.#target = real;
    [this.#path, this.#file] = writing(path, () => {
      checkTarget(real, info);
      return createBeside(real, info?.mode ?? undefined);
    });
  }

  write(bytes: Uint8Array): void {
    writing(this.#name, () => writeAll(this.#file, bytes));
  }

  commit(): void {
    writing(this.#name, () => {
      this.#file.syncDataSync();
      renameDurably(this.#path, this.#target);
    });
  }

  [Symbol.dispose](): void {
    ifPossible(() => Deno.removeSync(this.#path));
    this.#file.close();
  }
}
