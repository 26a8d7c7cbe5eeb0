/**
 * V8 does not count shared memory when it decides to collect garbage, and frees it only when every
 * thread has let go. An animation makes much of it, so there the collector is run by hand.
 */

/** Growth that is let be, and the most of the time that collecting may take. */
const SPARE_BYTES = 2 ** 25, TIME_SHARE = 0.1;

let collect: (() => void) | undefined;

/** A full collection on this thread. */
export function collectGarbage(): void {
  if (!collect) {
    process.getBuiltinModule("node:v8").setFlagsFromString("--expose-gc");
    collect = process.getBuiltinModule("node:vm").runInNewContext("globalThis.gc") ?? (() => {});
  }
  collect!();
}

/** Decides when a collection is due, by how far the process has grown since it was first asked. */
export class GarbagePolicy {
  #ceiling: number | undefined;
  #notBefore = 0;

  /** `elsewhere` collects on the other threads. */
  async collectIfDue(elsewhere: () => Promise<unknown>): Promise<void> {
    const { rss } = Deno.memoryUsage(), start = performance.now();
    if (rss <= (this.#ceiling ??= rss + SPARE_BYTES) || start < this.#notBefore) return;
    const others = elsewhere();
    collectGarbage();
    await others;
    this.#notBefore = start + (performance.now() - start) / TIME_SHARE;
  }
}
