/** Starts a pool's workers. It imports little, because the first is started before all else. */
import type { Confinement } from "../threads/confinement.ts";
import type { Remote } from "../threads/thread.ts";
import { ThreadGroup } from "../threads/thread_group.ts";
import type OutputService from "./output_service.ts";
import type SceneService from "./scene_service.ts";

/** The services of one thread. */
export interface PoolWorker {
  readonly scene: Remote<SceneService>;
  readonly output: Remote<OutputService>;
}

interface Prestarted {
  readonly group: ThreadGroup;
  readonly worker: PoolWorker;
}

let prestarted: Prestarted | undefined;

export function startWorker(group: ThreadGroup): PoolWorker {
  const thread = group.start();
  return {
    scene: thread.service(import.meta.resolve("./scene_service.ts")),
    output: thread.service(import.meta.resolve("./output_service.ts")),
  };
}

/** Starts the primary worker of the next pool that has the default confinement. */
export function prestartWorker(): void {
  const group = new ThreadGroup({});
  prestarted = { group, worker: startWorker(group) };
}

export function takePrestarted({ trusted, readable, safe }: Confinement): Prestarted | undefined {
  if (trusted || readable || safe) return undefined;
  const taken = prestarted;
  prestarted = undefined;
  return taken;
}
