import { InputError } from "../../../core/error.ts";
import { LIMITS } from "../../../core/limits.ts";
import { formatCount } from "../../base/format.ts";
import type * as Files from "../../checkpoint/file.ts";
import { exists } from "../../files/write.ts";
import type { Inputs } from "../../registry/inputs.ts";
import type { Film } from "../../render/film.ts";
import { say } from "../terminal.ts";
import type { OpenScene } from "../with_scene.ts";

/** The plugins' sources are hashed this soon, before anyone has had time to edit them. */
const PREPARE_MS = 1000;
/** The wait between checkpoints doubles from the first to the longest. */
const FIRST_WAIT_MS = 5000, LONGEST_WAIT_MS = 20_000;
/** A large picture's checkpoint is costly, so its first wait is at least this for each pixel. */
const WAIT_MS_A_PIXEL = 0.005;
/** No tile is handed out during a save, so the next wait is at least this many times as long. */
const WAIT_A_SAVE = 4;

/** Decides when a render's checkpoint is written. A short render loads none of the code for it. */
export class Checkpoints {
  readonly path: string;
  readonly #film: Film;
  readonly #inputs: () => Promise<Inputs>;
  readonly #open: () => Promise<Files.CheckpointFile>;
  #file: Promise<Files.CheckpointFile> | undefined;
  /** The last save, which the next step must wait for. It never rejects. */
  #saving: Promise<unknown> = Promise.resolve();

  constructor(output: string, film: Film, scene: OpenScene, inputs: () => Promise<Inputs>) {
    this.path = `${output}.checkpoint`;
    this.#film = film;
    this.#inputs = inputs;
    this.#open = async () => {
      const files: typeof Files = await import(import.meta.resolve("../../checkpoint/file.ts"));
      const identity = files.identify(scene.request, scene.summary, await inputs());
      return new files.CheckpointFile(this.path, film, identity, say);
    };
  }

  /** How far the render has come, in words. */
  get standing(): string {
    const { samples, grid: { image } } = this.#film;
    const goal = image.samples < LIMITS["samples a pixel"]
      ? ` of ${formatCount(image.samples)}`
      : "";
    return `${formatCount(samples)}${goal} samples in every pixel`;
  }

  /** Goes on from an earlier checkpoint if asked to, and tells the user where the render starts. */
  async begin(resume: boolean): Promise<void> {
    if (!exists(this.path)) {
      if (resume) say(`There is no ${this.path}, so the render starts from the beginning`);
    } else if (resume) {
      (await this.#opened()).resume();
      say(`Resuming with ${this.standing}`);
    } else say(`Starting from the beginning; --resume would go on from ${this.path}`);
  }

  /** Saves now and then, until it is disposed of. A failure is a warning, and the render goes on. */
  keep(): Disposable {
    let isOver = false;
    const saveAfter = (wait: number): ReturnType<typeof setTimeout> =>
      setTimeout(async () => {
        const start = performance.now();
        if (this.#film.progress > 0) await this.save().catch(warn);
        const least = WAIT_A_SAVE * (performance.now() - start);
        if (!isOver) next = saveAfter(Math.max(Math.min(2 * wait, LONGEST_WAIT_MS), least));
      }, wait);
    const prepare = setTimeout(() => this.#inputs().catch(warn), PREPARE_MS);
    const { width, height } = this.#film.grid.image;
    const first = Math.max(FIRST_WAIT_MS, WAIT_MS_A_PIXEL * width * height);
    let next = saveAfter(Math.min(first, LONGEST_WAIT_MS));
    return { [Symbol.dispose]: () => (isOver = true, clearTimeout(prepare), clearTimeout(next)) };
  }

  save(): Promise<void> {
    const saved = this.#saving.then(async () => (await this.#opened()).save());
    this.#saving = saved.catch(() => {});
    return saved;
  }

  /** Call it when the finished picture is on the disk. */
  async discard(): Promise<void> {
    await this.#saving;
    if (exists(this.path)) (await this.#opened()).discard();
  }

  #opened(): Promise<Files.CheckpointFile> {
    return this.#file ??= this.#open();
  }
}

/** Reports a checkpoint that could not be written. */
export function warn(error: unknown): void {
  say(`warning: no checkpoint: ${error instanceof InputError ? error : (error as Error).message}`);
}
