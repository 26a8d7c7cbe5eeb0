/** How long a farm waits for things. All periods follow from one, which the user may set. */
import { InputError } from "../../core/error.ts";

export const TIMEOUT_VARIABLE = "RAYDOCK_FARM_TIMEOUT";
const DEFAULT_SECONDS = 30;

/** In milliseconds. The comments have the defaults. */
export interface Periods {
  /** 30 s. A render waits this long for a worker: time enough to start one, or for one to restart. */
  readonly noWorker: number;
  /** 30 s. A job that a worker has held this long is sent out again. */
  readonly overdue: number;
  /** 2 s. A render asks this often what has become of its jobs. */
  readonly audit: number;
  /** 20 s and 5 min. A render that gets no tile says so after the first, and ends after the second. */
  readonly noProgress: readonly [warning: number, limit: number];
  /** 10 s and 60 s. The same for a server that does not answer. */
  readonly noAnswer: readonly [warning: number, limit: number];
  /** 10 s. The longest blocking read of BullMQ's events. */
  readonly blockingRead: number;
  /** 60 s. A worker with a fault of its own machine tries again after this. */
  readonly retry: number;
  /**
   * 8 s and 2 s. BullMQ gives the jobs of a dead worker to another within a lock and two checks. Locks
   * are renewed by the main thread, which renders nothing, so they can be short however long a tile is.
   */
  readonly lockDuration: number;
  readonly stalledInterval: number;
}

export function periodsFor(text: string | undefined = Deno.env.get(TIMEOUT_VARIABLE)): Periods {
  const seconds = text ? Number(text) : DEFAULT_SECONDS;
  if (!(seconds >= 1 && seconds <= 86_400)) {
    throw new InputError(`${TIMEOUT_VARIABLE} must be from 1 to 86400 seconds, not "${text}"`);
  }
  const scaled = (usual: number): number => Math.round(1000 * usual * seconds / DEFAULT_SECONDS);
  return {
    noWorker: scaled(30),
    overdue: scaled(30),
    audit: scaled(2),
    noProgress: [scaled(20), scaled(300)],
    noAnswer: [scaled(10), scaled(60)],
    blockingRead: scaled(10),
    retry: scaled(60),
    lockDuration: scaled(8),
    stalledInterval: scaled(2),
  };
}
