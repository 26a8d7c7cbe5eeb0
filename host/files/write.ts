/** Writes files whole or not at all. */
import { Draft, removeStaleDrafts, targetOf } from "./draft.ts";

/** Whether the path leads to anything. */
export function exists(path: string): boolean {
  return targetOf(path).info !== undefined;
}

/** Whether two paths lead to one file that is there, by links or by a name in another case. */
export function isSameFile(first: string, second: string): boolean {
  const a = targetOf(first), b = a.info && targetOf(second);
  if (!a.info || !b?.info) return false;
  return a.real === b.real ||
    !!a.info.ino && a.info.ino === b.info.ino && a.info.dev === b.info.dev;
}

/** Throws now if `writeWhole` would have no place to write later, and clears up after killed runs. */
export function checkWritable(path: string): void {
  new Draft(path)[Symbol.dispose]();
  removeStaleDrafts(path);
}

/**
 * Replaces a file in one step, which is on the disk when this returns. If that fails, as on a full
 * disk, the earlier file stays. The content may come in parts.
 */
export function writeWhole(path: string, content: Uint8Array | Iterable<Uint8Array>): void {
  using draft = new Draft(path);
  for (const part of content instanceof Uint8Array ? [content] : content) draft.write(part);
  draft.commit();
}
