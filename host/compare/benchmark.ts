/** Runs a comparison on one scene, from the main thread. Only one worker is busy at any time. */
import { checkFiles, checkSummary } from "../engine/replies.ts";
import type { FileDigests } from "../files/disk.ts";
import type { SceneRequest } from "../manifest/request.ts";
import type { Confinement } from "../threads/confinement.ts";
import type { Remote } from "../threads/thread.ts";
import { ThreadGroup } from "../threads/thread_group.ts";
import type CaptureService from "./capture_service.ts";
import type { Entry } from "./entries.ts";
import { GROUPS, type RayCapture } from "./ray_capture.ts";
import type { Profile } from "./ray_replayer.ts";
import type ReplayService from "./replay_service.ts";
import {
  type Build,
  disagreements,
  type Result,
  type SceneComparison,
  summarize,
} from "./results.ts";

export interface Options {
  /** By default, every accelerator that the scene can name. */
  readonly entries: readonly Entry[] | undefined;
  readonly rounds: number;
  readonly scaling: boolean;
  /** Whether to draw what an HTML report shows. */
  readonly pictures: boolean;
  /** Hears of the scene once it has loaded, and may throw to stop the run. */
  onLoad(
    notes: readonly string[],
    files: FileDigests,
    modules: readonly string[],
  ): void | Promise<void>;
}

interface Candidate extends Entry {
  readonly worker: Remote<ReplayService>;
}

/** Building and warming up take about as long as this many rounds. */
const SETUP_ROUNDS = 3;

/** One scene's comparison and its workers. */
export class Benchmark implements Disposable {
  /** From 0 to 1. */
  progress = 0;
  readonly #request: SceneRequest;
  readonly #options: Options;
  readonly #threads: ThreadGroup;
  readonly #capturer: Remote<CaptureService>;
  #capture!: RayCapture;
  #candidates: Candidate[] = [];
  /** The progress that one round of one candidate makes. */
  #step = 0;

  constructor(request: SceneRequest, options: Options, confinement: Confinement) {
    this.#request = request;
    this.#options = options;
    this.#threads = new ThreadGroup(confinement);
    this.#capturer = this.#spawn("./capture_service.ts");
  }

  async run(): Promise<SceneComparison> {
    const capturer = this.#capturer, options = this.#options;
    const { confinement } = this.#threads,
      { accelerators, ...summary } = await capturer.load(this.#request);
    const { primitives, notes, modules, image, integrator } = checkSummary(summary, confinement);
    await options.onLoad(notes, checkFiles(await capturer.files(), confinement), modules);
    const entries: readonly Entry[] = options.entries ??
      accelerators.map((type) => ({ label: type, choice: { type } }));
    const capture = this.#capture = await capturer.record();
    const drawn = options.pictures ? await capturer.pictures() : undefined;
    const shares = options.scaling ? await capturer.shares() : [];

    // A misspelt name or parameter is found before any time is spent on the others.
    for (const { choice, sweep } of entries) await capturer.describe(choice, sweep && "--sweep");
    this.#candidates = entries.map((entry) => ({
      ...entry,
      worker: this.#spawn("./replay_service.ts"),
    }));
    // No worker may still be starting while another's build is timed.
    await Promise.all(this.#candidates.map(({ worker }) => worker.wake()));
    this.#step = 1 / (entries.length * (SETUP_ROUNDS + options.rounds) * (1 + shares.length));
    const { results, profiles: maps } = await this.#measure(async ({ worker, choice }) =>
      worker.build(await capturer.describe(choice), capture)
    );
    const boxes = await Promise.all(
      this.#candidates.map(({ worker }) => drawn?.viewport ? worker.drawBoxes(drawn.viewport) : []),
    );
    const scaling: Result[] = [];
    for (const share of shares) {
      scaling.push(
        ...(await this.#measure(({ worker }) => worker.buildPart(share, capture), share)).results,
      );
    }

    const { width, height, samples, seed } = image, { starts } = capture;
    const [eye, shadow, secondary] = GROUPS.map((_, group) => starts[group + 1] - starts[group]);
    const facts = {
      scene: this.#request.file,
      width,
      height,
      samples,
      seed,
      integrator,
      primitives,
    };
    return {
      ...facts,
      rays: { eye, shadow, secondary },
      results,
      scaling,
      pictures: drawn && { ...drawn, maps, boxes },
    };
  }

  [Symbol.dispose](): void {
    this.#threads.close();
  }

  /** Builds, times and checks every candidate, on the whole scene or on a share of it. */
  async #measure(
    build: (candidate: Candidate) => Promise<Build>,
    share?: number,
  ): Promise<{ results: Result[]; profiles: Profile[] }> {
    const candidates = this.#candidates, capture = this.#capture;
    const builds: Build[] = [], profiles: Profile[] = [];
    for (const candidate of candidates) {
      builds.push(await build(candidate));
      profiles.push(await candidate.worker.profile());
      this.progress += SETUP_ROUNDS * this.#step;
    }
    const seconds = await this.#time();
    const truth = await this.#capturer.groundTruth(capture, disagreements(profiles), share);
    const results = candidates.map(({ label, sweep }, index) => ({
      scene: this.#request.file,
      accelerator: label,
      sweep,
      ...builds[index],
      ...summarize(capture, profiles[index], seconds[index], truth),
    }));
    return { results, profiles };
  }

  /** For each candidate and round, the seconds for each group of rays. */
  async #time(): Promise<number[][][]> {
    const candidates = this.#candidates, seconds = candidates.map((): number[][] => []);
    for (let round = 0; round < this.#options.rounds; round++) {
      // Each round starts with the next candidate, so that a drift in the machine's speed favours none.
      for (let turn = 0; turn < candidates.length; turn++) {
        const index = (round + turn) % candidates.length;
        seconds[index].push(await candidates[index].worker.time());
        this.progress += this.#step;
      }
    }
    return seconds;
  }

  #spawn<Service>(module: string): Remote<Service> {
    return this.#threads.start().service(import.meta.resolve(module));
  }
}
