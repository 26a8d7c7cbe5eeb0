import { shared } from "../../core/shared.ts";
import { floatsAPixel } from "./channels.ts";
import type { Film } from "./film.ts";
import type { Task, TaskResult } from "./tile_grid.ts";

/**
 * Does one task at a time, here or elsewhere. It may put the result's pixels in `buffer`, which is
 * shared memory and the same each time: new memory for every tile costs a page fault each 256 pixels.
 */
export type TileExecutor = (task: Task, buffer?: Float32Array) => Promise<TaskResult>;

export interface RenderTilesOptions {
  /** Ends the work at once. Results that come later are dropped. */
  readonly signal?: AbortSignal;
  /** Called after each result is on the film. */
  readonly onResult?: (task: Task) => void;
}

/**
 * Hands the film's remaining tasks to the executors, each from when it is ready, until the film is
 * complete or the signal comes. The first failure ends it.
 */
export function renderTiles(
  film: Film,
  executors: readonly (TileExecutor | Promise<TileExecutor>)[],
  { signal, onResult }: RenderTilesOptions = {},
): Promise<void> {
  const { promise, resolve, reject } = Promise.withResolvers<void>();
  const tasks = film.remaining();
  const idle: (() => void)[] = [];
  let busy = 0, over = false;

  const run = async (executor: TileExecutor): Promise<void> => {
    const buffer = shared(Float32Array, floatsAPixel(film.channels) * film.grid.side ** 2);
    for (let next; !over && !(next = tasks.next()).done;) {
      const task = next.value;
      if (!task) {
        await new Promise<void>((wake) => idle.push(wake));
        continue;
      }
      busy++;
      const result = await executor(task, buffer);
      busy--;
      if (over) return;
      film.add(task, result);
      onResult?.(task);
      for (const wake of idle.splice(0)) wake();
    }
    // An executor that is still starting up is not waited for.
    if (busy === 0) resolve();
  };
  const fail = (error: unknown): void => (over = true, reject(error));
  const stop = (): void => (over = true, resolve());

  if (signal?.aborted) stop();
  signal?.addEventListener("abort", stop);
  for (const executor of executors) Promise.resolve(executor).then(run).catch(fail);
  return promise.finally(() => signal?.removeEventListener("abort", stop));
}
