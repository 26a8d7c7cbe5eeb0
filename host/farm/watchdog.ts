/** Time-outs that a pause of this process, as by a laptop's lid, does not set off. */

/** A longer gap between two readings of the clock is taken for a pause. */
const LONGEST_STEP_MS = 1000;
/** A wait that has ended well may come again, and be this many times as long. */
const MARGIN = 10;

/** Milliseconds that this process has been awake. It must be read a few times a second. */
export class AwakeClock {
  #readAt = performance.now();
  #time = 0;

  now(): number {
    const last = this.#readAt;
    this.#readAt = performance.now();
    return this.#time += Math.min(this.#readAt - last, LONGEST_STEP_MS);
  }
}

/** Tells how long something has not happened. */
export class Watchdog {
  readonly #warning: number;
  #limit: number;
  #fedAt: number;
  #nextWarning: number;

  constructor([warning, limit]: readonly [number, number], now: number) {
    this.#warning = this.#nextWarning = warning;
    this.#limit = limit;
    this.#fedAt = now;
  }

  /** It has happened. */
  feed(now: number): void {
    this.#fedAt = now;
    this.#nextWarning = this.#warning;
  }

  /** Raises the limit, if need be, well above a wait that is known to be in order. */
  allow(wait: number): void {
    this.#limit = Math.max(this.#limit, MARGIN * wait);
  }

  /** The wait in seconds, if it is past the limit or a warning is due. Warnings come ever more seldom. */
  check(now: number): { seconds: number; isOver: boolean } | undefined {
    const wait = now - this.#fedAt, isOver = wait > this.#limit;
    if (!isOver && wait <= this.#nextWarning) return undefined;
    this.#nextWarning = 2 * wait;
    return { seconds: Math.round(wait / 1000), isOver };
  }
}
