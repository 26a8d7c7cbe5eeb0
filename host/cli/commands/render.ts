import { InputError } from "../../../core/error.ts";
import { LIMITS } from "../../../core/limits.ts";
import { unlessAborted } from "../../base/waiting.ts";
import type * as Submit from "../../farm/submit.ts";
import type { FileDigests } from "../../files/disk.ts";
import { formatOf } from "../../files/paths.ts";
import { checkNotInput, checkWritable, exists, writeWhole } from "../../files/write.ts";
import type * as InputFiles from "../../registry/inputs.ts";
import { Film } from "../../render/film.ts";
import { renderTiles } from "../../render/render_tiles.ts";
import type { Flags } from "../flags.ts";
import { deferInterrupt } from "../interrupt.ts";
import { Checkpoints, warn } from "../render/checkpoints.ts";
import { budgetOf, outputFor } from "../render/options.ts";
import type * as Stopped from "../render/stopped.ts";
import { formatCount, formatDuration, say, showProgress } from "../terminal.ts";
import { type OpenScene, withScene } from "../with_scene.ts";

/** What the call asks for. */
interface Call {
  readonly flags: Flags;
  readonly output: string;
  readonly budget: number | undefined;
  readonly farm: Submit.Farm | undefined;
  /** When the scene began to load. */
  readonly start: number;
}

/** Seconds since the process began. */
function clock(): number {
  return performance.now() / 1000;
}

/** Loads a module that a plain render does without, so that it starts no later. */
function load<Module>(path: string): Promise<Module> {
  return import(import.meta.resolve(path));
}

/** One render of a loaded scene, from its first tile to its report. */
class Render {
  readonly #call: Call;
  readonly #scene: OpenScene;
  readonly #film: Film;
  readonly #checkpoints: Checkpoints;
  readonly #inputs: () => Promise<InputFiles.Inputs>;
  readonly #loaded = clock();
  #seconds = 0;
  #traffic: Submit.Traffic | undefined;

  /** `read` has the files that loading read. */
  constructor(call: Call, scene: OpenScene, read: FileDigests) {
    const { summary } = scene;
    let inputs: Promise<InputFiles.Inputs> | undefined;
    this.#inputs = () =>
      inputs ??= load<typeof InputFiles>("../../registry/inputs.ts")
        .then(({ inputsOf }) => inputsOf(read, summary.modules));
    this.#call = call;
    this.#scene = scene;
    this.#film = new Film(summary.image);
    this.#checkpoints = new Checkpoints(call.output, this.#film, scene, this.#inputs);
  }

  /** Resolves to the exit status. */
  async run(): Promise<number> {
    await this.#checkpoints.begin(this.#call.flags.has("resume"));
    const interrupt = deferInterrupt();
    try {
      const finished = await this.#finish(interrupt);
      if (!finished) await this.#stop();
      this.#report(finished);
    } catch (error) {
      if (!interrupt.aborted) throw error;
      say(String(error));
    }
    return interrupt.reason ?? 0;
  }

  /** Renders and writes the whole picture. False if an interrupt or the budget came first. */
  async #finish(interrupt: AbortSignal): Promise<boolean> {
    const film = this.#film, checkpoints = this.#checkpoints;
    try {
      const encoding = this.#scene.pool.encoding(film.picture);
      await this.#renderTiles(interrupt, () => encoding.advance(film.finalRows));
      if (film.progress < 1) return false;
      const bytes = await unlessAborted(encoding.finish(), interrupt);
      if (!bytes) return false;
      writeWhole(this.#call.output, bytes);
    } catch (error) {
      // A render that was long enough to have a checkpoint keeps its latest work too.
      if (film.progress > 0 && exists(checkpoints.path)) await checkpoints.save().catch(warn);
      throw error;
    }
    await checkpoints.discard();
    return true;
  }

  async #renderTiles(interrupt: AbortSignal, onResult: () => void): Promise<void> {
    const { budget, farm } = this.#call, film = this.#film, start = clock();
    const signal = budget
      ? AbortSignal.any([interrupt, AbortSignal.timeout(Math.ceil(1000 * budget))])
      : interrupt;
    const spent = (): number => budget ? Math.min((clock() - start) / budget, 1) : 0;
    using _progress = showProgress(() => Math.max(film.progress, spent()));
    using _checkpoints = this.#checkpoints.keep();
    if (!farm) await renderTiles(film, this.#scene.pool.executors(), { signal, onResult });
    else {this.#traffic = await farm.renderTiles(
        film,
        this.#scene.request,
        await this.#inputs(),
        signal,
      );}
    this.#seconds = clock() - start;
  }

  async #stop(): Promise<void> {
    const { output, flags } = this.#call;
    if (this.#film.progress === 0) {
      throw new InputError("stopped before any tile was done, so nothing is written", {
        file: output,
      });
    }
    const { writeSoFar } = await load<typeof Stopped>("../render/stopped.ts");
    await writeSoFar(output, this.#film, this.#checkpoints, this.#scene, flags);
  }

  #report(finished: boolean): void {
    const { flags, output, start } = this.#call, { rays, invalid, samples } = this.#film;
    const { image, primitives, buildSeconds: build } = this.#scene.summary;
    const total = clock();
    if (invalid > 0) {
      say(`warning: ${formatCount(invalid)} samples were NaN or infinite, and count as black`);
    }
    if (!flags.has("json")) {
      return say(`Wrote ${output}: ${image.width} × ${image.height}, in ${formatDuration(total)}`);
    }
    const seconds = { load: this.#loaded - start - build, build, render: this.#seconds, total };
    const checkpoint = finished ? undefined : this.#checkpoints.path, farm = this.#traffic;
    console.log(JSON.stringify({ output, primitives, samples, rays, seconds, checkpoint, farm }));
  }
}

export default async function render([file]: string[], flags: Flags): Promise<number> {
  const output = outputFor(file, flags), budget = budgetOf(flags), url = flags.redis("farm");
  checkWritable(output);
  const farm = url && await (await load<typeof Submit>("../../farm/submit.ts")).Farm.join(url, say);
  const call = { flags, output, budget, farm, start: clock() };
  const setup = {
    threads: farm && !flags.has("threads") ? 1 : flags.threads,
    format: formatOf(output),
    samples: budget && LIMITS["samples a pixel"],
  };
  return await withScene(file, flags, setup, async (scene) => {
    const read = { ...scene.source.digests, ...await scene.pool.lead.files() };
    checkNotInput(output, read);
    return await new Render(call, scene, read).run();
  });
}
