import type { Picture } from "../../../core/mod.ts";
import { unlessAborted } from "../../base/waiting.ts";
import type { Encoding } from "../../engine/encoding.ts";
import type { Farm, Traffic } from "../../farm/submit.ts";
import { formatOf } from "../../files/paths.ts";
import { exists, writeWhole } from "../../files/write.ts";
import type { Inputs } from "../../registry/inputs.ts";
import { Film } from "../../render/film.ts";
import { renderTiles } from "../../render/render_tiles.ts";
import type { SceneFiles } from "../overwriting.ts";
import { say } from "../terminal.ts";
import type { OpenScene } from "../with_scene.ts";
import { Checkpoints, warn } from "./checkpoints.ts";
import type { RenderJob } from "./job.ts";

/** What a picture needs beside its job and its scene. */
export interface RenderContext {
  readonly files: SceneFiles;
  /** What the checkpoint is named after. */
  readonly stem: string;
  /** The files that a checkpoint is tied to, and those that a farm is sent. Both take time to find. */
  readonly inputs: () => Promise<Inputs>;
  readonly uploads: () => Promise<Inputs>;
  readonly farm: Farm | undefined;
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
  readonly #context: RenderContext;
  #start: number | undefined;

  constructor(job: RenderJob, scene: OpenScene, context: RenderContext) {
    this.#job = job;
    this.#scene = scene;
    this.#context = context;
    this.film = new Film(scene.summary.image, scene.summary.denoiser !== undefined);
    this.checkpoints = new Checkpoints(context.stem, this.film, scene, context.inputs);
  }

  /** From 0 to 1: the share of the samples, or of the budget if that is further on. */
  get progress(): number {
    const spent = this.#elapsed() / (this.#job.budget ?? Infinity);
    return Math.max(this.film.progress, Math.min(spent, 1));
  }

  /**
   * Renders the whole picture, writes it, and hands it to `use`. False if an interrupt or the budget
   * came first.
   */
  async finish(
    interrupt: AbortSignal,
    use?: (picture: Picture) => Promise<void>,
  ): Promise<boolean> {
    const { film, checkpoints } = this;
    try {
      // The top of a picture is encoded while the rest is rendered, unless it is to be denoised.
      const early = film.guided ? undefined : this.#encodings(film.picture);
      await this.#renderTiles(interrupt, () => early?.forEach((e) => e.advance(film.finalRows)));
      const picture = film.progress === 1 && await unlessAborted(this.#picture(), interrupt);
      if (!picture) return false;
      for (const [index, encoding] of (early ?? this.#encodings(picture)).entries()) {
        const bytes = await unlessAborted(encoding.finish(), interrupt);
        if (!bytes) return false;
        writeWhole(this.#job.outputs[index], bytes);
      }
      if (use && !await unlessAborted(use(picture).then(() => true), interrupt)) return false;
    } catch (error) {
      // A render that was long enough to have a checkpoint keeps its latest work too.
      if (film.progress > 0 && exists(checkpoints.path)) await checkpoints.save().catch(warn);
      throw error;
    }
    await checkpoints.discard();
    return true;
  }

  /** Says what looks wrong with the finished picture, as the files `outputs` show it. */
  async review(outputs: readonly string[], interrupt: AbortSignal): Promise<void> {
    const review = this.#scene.pool.review(this.film.picture, outputs.map(formatOf));
    for (const warning of await unlessAborted(review, interrupt) ?? []) say(warning);
  }

  #elapsed(): number {
    return this.#start === undefined ? 0 : (performance.now() - this.#start) / 1000;
  }

  async #picture(): Promise<Picture> {
    return this.film.guided ? await this.#scene.pool.denoise(this.film) : this.film.picture;
  }

  #encodings(picture: Picture): Encoding[] {
    return this.#job.outputs.map((output) => this.#scene.pool.encoding(picture, formatOf(output)));
  }

  async #renderTiles(interrupt: AbortSignal, onResult: () => void): Promise<void> {
    const { budget } = this.#job, { film } = this, { pool, request } = this.#scene;
    const { farm, uploads } = this.#context;
    const signal = budget
      ? AbortSignal.any([interrupt, AbortSignal.timeout(Math.ceil(1000 * budget))])
      : interrupt;
    this.#start = performance.now();
    using _checkpoints = this.checkpoints.keep();
    if (!farm) await renderTiles(film, pool.executors(), { signal, onResult });
    else this.traffic = await farm.renderTiles(film, request, await uploads(), signal);
    this.seconds = this.#elapsed();
  }
}
