import { InputError } from "../../../core/error.ts";
import type { Picture } from "../../../core/mod.ts";
import { unlessAborted } from "../../base/waiting.ts";
import type { Encoding } from "../../engine/encoding.ts";
import type { Farm, Traffic } from "../../farm/submit.ts";
import { formatOf } from "../../files/paths.ts";
import { exists, writeWhole } from "../../files/write.ts";
import type * as InputFiles from "../../registry/inputs.ts";
import { Film } from "../../render/film.ts";
import { renderTiles } from "../../render/render_tiles.ts";
import type { SceneFiles } from "../overwriting.ts";
import { showProgress } from "../progress.ts";
import type { OpenScene } from "../with_scene.ts";
import { Checkpoints, warn } from "./checkpoints.ts";
import type { RenderJob } from "./job.ts";
import type * as Stopped from "./stopped.ts";

/** Seconds since the process began. */
export function clock(): number {
  return performance.now() / 1000;
}

/** One picture of a loaded scene, from its first tile to its files. */
export class PictureRender {
  readonly film: Film;
  readonly checkpoints: Checkpoints;
  /** The time spent on tiles. */
  seconds = 0;
  traffic: Traffic | undefined;
  readonly #job: RenderJob;
  readonly #scene: OpenScene;
  readonly #farm: Farm | undefined;
  readonly #inputs: () => Promise<InputFiles.Inputs>;

  constructor(job: RenderJob, scene: OpenScene, { read, modules }: SceneFiles, farm?: Farm) {
    let inputs: Promise<InputFiles.Inputs> | undefined;
    this.#inputs = () =>
      inputs ??= import(import.meta.resolve("../../registry/inputs.ts"))
        .then(({ inputsOf }: typeof InputFiles) => inputsOf(read, modules));
    this.#job = job;
    this.#scene = scene;
    this.#farm = farm;
    this.film = new Film(scene.summary.image, scene.summary.denoiser !== undefined);
    this.checkpoints = new Checkpoints(job.outputs[0], this.film, scene, this.#inputs);
  }

  /** Renders and writes the whole picture. False if an interrupt or the budget came first. */
  async finish(interrupt: AbortSignal): Promise<boolean> {
    const { film, checkpoints } = this, { outputs } = this.#job;
    try {
      // The top of a picture is encoded while the rest is rendered, unless it is to be denoised.
      const early = film.guided ? undefined : this.#encodings(film.picture);
      await this.#renderTiles(interrupt, () => early?.forEach((e) => e.advance(film.finalRows)));
      const picture = film.progress === 1 && await unlessAborted(this.#picture(), interrupt);
      if (!picture) return false;
      for (const [index, encoding] of (early ?? this.#encodings(picture)).entries()) {
        const bytes = await unlessAborted(encoding.finish(), interrupt);
        if (!bytes) return false;
        writeWhole(outputs[index], bytes);
      }
    } catch (error) {
      // A render that was long enough to have a checkpoint keeps its latest work too.
      if (film.progress > 0 && exists(checkpoints.path)) await checkpoints.save().catch(warn);
      throw error;
    }
    await checkpoints.discard();
    return true;
  }

  /** Writes a checkpoint, and the picture as far as it has come. After an interrupt that is noisy. */
  async stop(interrupt: AbortSignal): Promise<void> {
    const { outputs } = this.#job;
    if (this.film.progress === 0) {
      throw new InputError("stopped before any tile was done, so nothing is written", {
        file: outputs[0],
      });
    }
    const { writeSoFar }: typeof Stopped = await import(import.meta.resolve("./stopped.ts"));
    await writeSoFar(outputs, this.film, this.checkpoints, this.#scene.pool, interrupt);
  }

  async #picture(): Promise<Picture> {
    return this.film.guided ? await this.#scene.pool.denoise(this.film) : this.film.picture;
  }

  #encodings(picture: Picture): Encoding[] {
    return this.#job.outputs.map((output) => this.#scene.pool.encoding(picture, formatOf(output)));
  }

  async #renderTiles(interrupt: AbortSignal, onResult: () => void): Promise<void> {
    const { budget } = this.#job, { film } = this, { pool, request } = this.#scene;
    const start = clock();
    const signal = budget
      ? AbortSignal.any([interrupt, AbortSignal.timeout(Math.ceil(1000 * budget))])
      : interrupt;
    const spent = (): number => budget ? Math.min((clock() - start) / budget, 1) : 0;
    using _progress = showProgress(() => Math.max(film.progress, spent()));
    using _checkpoints = this.checkpoints.keep();
    if (this.#farm) {
      this.traffic = await this.#farm.renderTiles(film, request, await this.#inputs(), signal);
    } else await renderTiles(film, pool.executors(), { signal, onResult });
    this.seconds = clock() - start;
  }
}
