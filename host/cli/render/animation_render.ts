import { InputError } from "../../../core/error.ts";
import type { Picture } from "../../../core/mod.ts";
import { formatCount } from "../../base/format.ts";
import { unlessAborted } from "../../base/waiting.ts";
import { identify, type Identity } from "../../checkpoint/identity.ts";
import { formatOf } from "../../files/paths.ts";
import { exists, writeWhole } from "../../files/write.ts";
import { inputsOf } from "../../registry/inputs.ts";
import { UsageError } from "../flags.ts";
import { deferInterrupt } from "../interrupt.ts";
import { checkNotInputs } from "../overwriting.ts";
import { showProgress } from "../progress.ts";
import { say } from "../terminal.ts";
import { filesOf, nextFrame, type OpenScene } from "../with_scene.ts";
import { type FramePlan, isNumbered, momentOf, numbered, rateOf } from "./frame_plan.ts";
import { FrameStore } from "./frame_store.ts";
import type { RenderJob } from "./job.ts";
import { PictureRender, type RenderContext } from "./picture_render.ts";
import type { RenderReport } from "./report.ts";

/** A scene that fails sooner, as one does while it is being written, leaves no checkpoint. */
const LEAST_KEPT_MS = 5000;

/** The frames of an animation, one after another, from the first one's loaded scene. */
export class AnimationRender {
  readonly #job: RenderJob;
  readonly #plan: FramePlan;
  readonly #first: OpenScene;
  readonly #context: RenderContext;
  readonly #report: RenderReport;
  readonly #rate: number;
  /** The outputs that are one file a frame, and those that hold every frame. */
  readonly #numbered: readonly string[];
  readonly #animated: readonly string[];
  #latest: OpenScene;
  #current: PictureRender | undefined;

  constructor(job: RenderJob, first: OpenScene, context: RenderContext, report: RenderReport) {
    this.#job = job;
    this.#plan = job.frames!;
    this.#first = this.#latest = first;
    this.#context = context;
    this.#report = report;
    this.#rate = rateOf(this.#plan, first.summary.duration);
    this.#numbered = job.outputs.filter((output) => !job.isDefaultOutput && isNumbered(output));
    this.#animated = job.outputs.filter((output) => !this.#numbered.includes(output));
  }

  /** Resolves to the exit status. */
  async run(): Promise<number> {
    const { outputs, resume } = this.#job;
    await this.#checkOutputs();
    using store = new FrameStore(outputs[0], this.#first.request.file, await this.#identity());
    await store.open(resume);
    if (store.done > 0) say(`Resuming with ${this.#standing(store)}`);
    const interrupt = deferInterrupt();
    const start = performance.now();
    const isFinished = await this.#renderFrames(store, interrupt).catch((error) => {
      if (!resume && performance.now() - start < LEAST_KEPT_MS) store.discard();
      throw error;
    });
    if (!isFinished) {
      say(`Stopped with ${this.#standing(store)}; --resume goes on from there`);
      this.#report.checkpoint = store.path;
    } else {
      this.#animated.forEach((output, index) => writeWhole(output, store.parts(index)));
      store.discard();
    }
    this.#report.print(outputs, store.done);
    return interrupt.reason ?? 0;
  }

  #standing({ done }: FrameStore): string {
    return `${formatCount(done)} of ${formatCount(this.#plan.count)} frames done`;
  }

  #filesOf(frame: number): string[] {
    return this.#numbered.map((output) => numbered(output, frame));
  }

  async #checkOutputs(): Promise<void> {
    for (const output of this.#animated) {
      if (await this.#first.pool.isAnimated(formatOf(output))) continue;
      throw new UsageError(
        `"${output}" cannot hold an animation\n  Use .png or .gif, or number the frames: ` +
          `-o ${output.replace(/\.[^.]+$/, "_###$&")}`,
      );
    }
    const all = Array.from({ length: this.#plan.count }, (_, frame) => this.#filesOf(frame));
    await checkNotInputs([...this.#animated, ...all.flat()], this.#context.files, "--output");
  }

  async #identity(): Promise<Identity> {
    const { request, summary } = this.#first, { count, framesATurn } = this.#plan;
    const identity = identify(request, summary, await this.#context.inputs());
    const settings = {
      frames: String(count),
      turntable: String(framesATurn ?? ""),
      fps: String(this.#rate),
      samples: String(summary.image.samples),
      denoiser: JSON.stringify(request.overrides.denoiser) ?? "",
      output: this.#job.outputs.map((output) => output.replace(/.*[/\\]/, "")).join(", "),
    };
    return { ...identity, settings: { ...settings, ...identity.settings } };
  }

  /** False if the interrupt came first. */
  async #renderFrames(store: FrameStore, interrupt: AbortSignal): Promise<boolean> {
    const { count } = this.#plan;
    using _progress = showProgress(() =>
      Math.min((store.done + (this.#current?.progress ?? 0)) / count, 1)
    );
    const isDone = (frame: number): boolean =>
      frame < store.done && this.#filesOf(frame).every(exists) &&
      this.#animated.every((_, output) => store.hasPart(output, frame));
    for (let frame = 0; frame < count; frame++) {
      if (isDone(frame)) continue;
      const scene = await unlessAborted(this.#load(frame), interrupt);
      if (!scene || !await this.#renderFrame(frame, scene, store, interrupt)) return false;
      store.finish(frame);
      this.#current = undefined;
    }
    return true;
  }

  async #load(frame: number): Promise<OpenScene> {
    const first = this.#first, start = performance.now();
    if (frame === 0) return first;
    const moment = momentOf(this.#plan, frame, this.#rate, first.request.overrides.time);
    try {
      const scene = this.#latest = await nextFrame(this.#latest, moment);
      this.#report.addLoad(scene.summary, start);
      const [was, is] = [first, scene].map(({ summary: { image } }) =>
        `${image.width} × ${image.height}${image.transparent ? ", transparent" : ""}`
      );
      if (was === is || this.#animated.length === 0) return scene;
      const cause = `the picture changes from ${was} to ${is}, which one file cannot hold`;
      throw new InputError(cause, { file: this.#animated[0] });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`${error.message} (in frame ${frame})`, error.details);
    }
  }

  async #renderFrame(
    frame: number,
    scene: OpenScene,
    store: FrameStore,
    interrupt: AbortSignal,
  ): Promise<boolean> {
    const files = await filesOf(scene), outputs = this.#filesOf(frame);
    await checkNotInputs([...this.#animated, ...outputs], { ...files, modules: [] }, "--output");
    store.begin(files.read);
    // The store vouches for the files of later frames, which depend on where a run began.
    const context = {
      ...this.#context,
      stem: store.stemOf(frame),
      uploads: () => inputsOf(files.read, files.modules, scene.pool.confinement),
    };
    const render = this.#current = new PictureRender({ ...this.#job, outputs }, scene, context);
    if (exists(render.checkpoints.path)) await render.checkpoints.begin(true);
    const addParts = async (picture: Picture): Promise<void> => {
      const place = { index: frame, count: this.#plan.count, rate: this.#rate };
      for (const [index, output] of this.#animated.entries()) {
        store.addPart(index, frame, await scene.pool.encodeFrame(picture, formatOf(output), place));
      }
    };
    const isFinished = await render.finish(interrupt, addParts);
    this.#report.add(render);
    if (isFinished && frame === 0) await render.review(this.#job.outputs, interrupt);
    if (!isFinished && render.film.progress > 0) await render.checkpoints.save();
    return isFinished;
  }
}
