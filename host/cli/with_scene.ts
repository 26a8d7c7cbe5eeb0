import type { Summary } from "../engine/summary.ts";
import { WorkerPool } from "../engine/worker_pool.ts";
import { openSource, type Source } from "../load/source.ts";
import type { SceneRequest } from "../manifest/request.ts";
import type { Flags } from "./flags.ts";
import { say } from "./terminal.ts";

export interface OpenScene {
  readonly source: Source;
  readonly request: SceneRequest;
  readonly pool: WorkerPool;
  readonly summary: Summary;
}

export interface SceneSetup {
  readonly threads: number;
  readonly format?: string;
  /** Replaces the scene's own, unless a flag does. */
  readonly samples?: number;
}

/** Loads a scene in workers and lends it to `use`. Errors that point into it get their line. */
export async function withScene<T>(
  file: string,
  flags: Flags,
  { threads, format, samples }: SceneSetup,
  use: (scene: OpenScene) => T | Promise<T>,
): Promise<T> {
  const given = flags.overrides;
  const overrides = { ...given, samples: given.samples ?? samples };
  const pool = new WorkerPool(threads, flags.confinement(file));
  const source = await openSource(file);
  const request = { file, manifest: source.manifest, overrides, format };
  try {
    const summary = await pool.load(request);
    summary.notes.forEach((note) => say(note));
    return await use({ source, request, pool, summary });
  } catch (error) {
    throw await source.locate(error);
  }
}
