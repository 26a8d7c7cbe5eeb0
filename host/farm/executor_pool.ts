import type { TileExecutor } from "../render/render_tiles.ts";

/** With a second task in hand, a thread does not wait for the main thread between tasks. */
const TASKS_A_THREAD = 2;

interface Seat {
  readonly executor: TileExecutor;
  tasks: number;
}

/**
 * Shares threads among the jobs that a worker holds. A task goes to the least busy thread, and
 * tasks start in the order that they came, so that a thread seldom goes back a pass.
 */
export class ExecutorPool {
  readonly #seats: Seat[] = [];
  readonly #waiting: ((seat: Seat) => void)[] = [];

  /** Adds one thread's executor. */
  add(executor: TileExecutor): void {
    this.#seats.push({ executor, tasks: 0 });
    this.#assign();
  }

  /** Runs `work` with an executor when its turn comes. */
  async borrow<T>(work: (executor: TileExecutor) => T | Promise<T>): Promise<T> {
    const seat = await new Promise<Seat>((take) => (this.#waiting.push(take), this.#assign()));
    try {
      return await work(seat.executor);
    } finally {
      seat.tasks--;
      this.#assign();
    }
  }

  #assign(): void {
    while (this.#waiting.length > 0 && this.#seats.length > 0) {
      const seat = this.#seats.reduce((best, seat) => seat.tasks < best.tasks ? seat : best);
      if (seat.tasks >= TASKS_A_THREAD) return;
      seat.tasks++;
      this.#waiting.shift()!(seat);
    }
  }
}
