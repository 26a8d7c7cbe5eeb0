import type { TileExecutor } from "../render/render_tiles.ts";

/** With a second task in hand, a thread does not wait for the main thread between tasks. */
const TASKS_A_THREAD = 2;

interface Slot {
  readonly executor: TileExecutor;
  tasks: number;
}

/**
 * Shares threads among the jobs that a worker holds. A task goes to the least busy thread, and
 * tasks start in the order that they came, so that a thread seldom goes back a pass.
 */
export class ExecutorPool {
  readonly #slots: Slot[] = [];
  readonly #waiting: ((slot: Slot) => void)[] = [];

  /** Adds one thread's executor. */
  add(executor: TileExecutor): void {
    this.#slots.push({ executor, tasks: 0 });
    this.#assign();
  }

  /** Runs `work` with an executor when its turn comes. */
  async borrow<T>(work: (executor: TileExecutor) => T | Promise<T>): Promise<T> {
    const slot = await new Promise<Slot>((take) => (this.#waiting.push(take), this.#assign()));
    try {
      return await work(slot.executor);
    } finally {
      slot.tasks--;
      this.#assign();
    }
  }

  #assign(): void {
    while (this.#waiting.length > 0 && this.#slots.length > 0) {
      const slot = this.#slots.reduce((best, slot) => slot.tasks < best.tasks ? slot : best);
      if (slot.tasks >= TASKS_A_THREAD) return;
      slot.tasks++;
      this.#waiting.shift()!(slot);
    }
  }
}
