import type { Summary } from "../engine/summary.ts";
import { WorkerPool } from "../engine/worker_pool.ts";
import { openSource, type Source } from "../load/source.ts";
import type { Overrides, SceneRequest } from "../manifest/request.ts";
import type { Flags } from "./flags.ts";
import type { SceneFiles } from "./overwriting.ts";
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
  /** False leaves the studio out. */
  readonly studio?: boolean;
  /** Makes the scene the first frame of an animation. */
  readonly moment?: Overrides;
}

/** Loads a scene in workers and lends it to `use`. Errors that point into it get their line. */
export async function withScene<T>(
  file: string,
  flags: Flags,
  { threads, format, samples, studio, moment }: SceneSetup,
  use: (scene: OpenScene) => T | Promise<T>,
): Promise<T> {
  const given = flags.overrides;
  const overrides = { ...given, samples: given.samples ?? samples, studio, ...moment };
  const pool = new WorkerPool(threads, flags.confinement(file));
  const source = await openSource(file);
  const request = { file, manifest: source.manifest, overrides, format };
  try {
    const summary = await (moment ? pool.loadFrame(request) : pool.load(request));
    summary.notes.forEach((note) => say(note));
    return await use({ source, request, pool, summary });
  } catch (error) {
    throw await source.locate(error);
  }
}

/** Moves an animated scene on to another moment. */
export async function nextFrame(scene: OpenScene, moment: Overrides): Promise<OpenScene> {
  const request = { ...scene.request, overrides: { ...scene.request.overrides, ...moment } };
  const summary = await scene.pool.loadFrame(request);
  summary.notes.slice(scene.summary.notes.length).forEach((note) => say(note));
  return { ...scene, request, summary };
}

export async function filesOf({ source, pool, summary }: OpenScene): Promise<SceneFiles> {
  return { read: { ...source.digests, ...await pool.files() }, modules: summary.modules };
}
