import type { Confinement } from "./confinement.ts";
import { Thread } from "./thread.ts";

/**
 * The workers of one scene, which pass data to each other. Once a plugin has run on one, it may
 * have forged that data. So the group records the modules that its first worker admits, before any
 * of them runs, and every other worker fetches only those and is sealed before it is sent anything.
 */
export class ThreadGroup implements Disposable {
  readonly confinement: Confinement;
  readonly #threads = new Set<Thread>();
  #admitted: readonly string[] | undefined;

  constructor(confinement: Confinement) {
    this.confinement = confinement;
  }

  start(): Thread {
    const thread = new Thread(this.confinement, (modules) => this.#record(modules));
    if (this.#admitted) thread.admit(this.#admitted);
    this.#threads.add(thread);
    return thread;
  }

  /** Ends the workers. Any that is started later is still bound by the record. */
  close(): void {
    for (const thread of this.#threads) thread.close();
    this.#threads.clear();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #record(modules: readonly string[]): void {
    if (this.#admitted) return;
    this.#admitted = modules;
    for (const thread of this.#threads) thread.admit(modules);
  }
}
