import { InputError } from "../../core/mod.ts";
import { describeThrow, outOfMemory } from "../base/errors.ts";
import type { Description, Node } from "../manifest/description.ts";
import type { Registry } from "../registry/registry.ts";
import type { Task, TaskResult } from "../render/tile_grid.ts";
import { TileRenderer } from "../render/tile_renderer.ts";
import { buildScene, type BuiltScene } from "../scene/build.ts";
import { watchedIn } from "../scene/error_attribution.ts";
import { SceneBuilder, type Wrapper } from "../scene/scene_builder.ts";

/** What a thread builds a scene from. */
export interface SceneParts {
  readonly description: Description;
  readonly registry: Registry;
  /** Only the thread that loads a scene needs them. */
  readonly defaultLights?: () => Promise<Node<"light">[]>;
  readonly wrap?: Wrapper;
}

/** Repeats failed work on a watched scene, to find the object at fault. */
async function explain(
  error: unknown,
  { description, registry, defaultLights, wrap }: SceneParts,
  work: (scene: BuiltScene) => unknown,
): Promise<InputError> {
  const { file } = description, shortage = outOfMemory(error, file);
  if (shortage) return shortage;
  // The host's own refusals point into the scene, and have no file yet.
  if (error instanceof InputError && error.details.path && !error.details.file) return error;
  try {
    const watch = watchedIn(file);
    const builder = new SceneBuilder(description, registry, (product, node) => {
      const watched = watch(product, node);
      return wrap?.(watched, node) ?? watched;
    });
    work(await buildScene(description, builder, defaultLights));
  } catch (again) {
    if (again instanceof InputError) return again;
  }
  if (error instanceof InputError) return error;
  const { cause, hint } = describeThrow(error);
  return new InputError(`a plugin failed: ${cause}`, { file, hint });
}

/** One thread's built scene. If a plugin throws in work on it, the error names it and its object. */
export class ThreadScene {
  readonly built: BuiltScene;
  readonly #parts: SceneParts;
  readonly #renderer: TileRenderer;

  /** The objects of an `earlier` build of the same description are kept. */
  static async build(parts: SceneParts, earlier?: BuiltScene): Promise<ThreadScene> {
    const { description, registry, defaultLights, wrap } = parts;
    try {
      const builder = earlier?.builder ?? new SceneBuilder(description, registry, wrap);
      return new ThreadScene(parts, await buildScene(description, builder, defaultLights, earlier));
    } catch (error) {
      throw await explain(error, parts, () => {});
    }
  }

  private constructor(parts: SceneParts, built: BuiltScene) {
    this.built = built;
    this.#parts = parts;
    this.#renderer = new TileRenderer(built);
  }

  /** Does repeatable work on the scene. */
  async attempt<T>(work: (scene: BuiltScene) => T): Promise<T> {
    try {
      return work(this.built);
    } catch (error) {
      throw await explain(error, this.#parts, work);
    }
  }

  render(task: Task, buffer?: Float32Array): Promise<TaskResult> {
    return this.attempt((scene) => {
      const renderer = scene === this.built ? this.#renderer : new TileRenderer(scene);
      // A preview, whose tasks can be abandoned, wants its first pixels more than a quick finish.
      if (!task.abandoned) renderer.warmUp(task);
      return renderer.render(task, buffer);
    });
  }
}
