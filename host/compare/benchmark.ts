/** Runs a comparison from the main thread. Only one worker is busy at any time. */
import type { Choice } from "../../core/mod.ts";
import type { SceneRequest } from "../manifest/request.ts";
import { type Remote, Thread } from "../threads/thread.ts";
import type CaptureService from "./capture_service.ts";
import { GROUPS, type RayCapture } from "./ray_capture.ts";
import type { Profile } from "./ray_replayer.ts";
import type ReplayService from "./replay_service.ts";
import { type Build, type Comparison, disagreements, summarize } from "./results.ts";

/** An accelerator with its settings, and what to call it. */
export interface Entry {
  readonly label: string;
  readonly choice: Choice;
}

interface Candidate {
  readonly label: string;
  readonly worker: Remote<ReplayService>;
  readonly build: Build;
  readonly profile: Profile;
  /** The seconds for each group of rays, round by round. */
  readonly rounds: number[][];
}

/** One comparison and its workers. */
export class Benchmark implements Disposable {
  /** From 0 to 1. */
  progress = 0;
  readonly #trusted: boolean;
  readonly #threads: Thread[] = [];
  readonly #capturer: Remote<CaptureService>;

  constructor(trusted: boolean) {
    this.#trusted = trusted;
    this.#capturer = this.#spawn("./capture_service.ts");
  }

  /** Compares `entries`, or else every accelerator that the scene can name. */
  async run(
    request: SceneRequest,
    entries: readonly Entry[] | undefined,
    rounds: number,
    note: (text: string) => void,
  ): Promise<Comparison> {
    const { primitives, notes, accelerators } = await this.#capturer.load(request);
    notes.forEach((text) => note(text));
    entries ??= accelerators.map((type) => ({ label: type, choice: { type } }));
    const capture = await this.#capturer.record();

    // A misspelt name or parameter is found before any time is spent on the others.
    for (const { choice } of entries) await this.#capturer.describe(choice);
    const candidates: Candidate[] = [], steps = entries.length * (3 + rounds);
    for (const entry of entries) {
      candidates.push(await this.#prepare(entry, capture));
      this.progress += 3 / steps;
    }
    for (let round = 0; round < rounds; round++) {
      // Each round starts with the next candidate, so that a drift in the machine's speed favours none.
      for (let turn = 0; turn < candidates.length; turn++) {
        const candidate = candidates[(round + turn) % candidates.length];
        candidate.rounds.push(await candidate.worker.time());
        this.progress += 1 / steps;
      }
    }

    const profiles = candidates.map(({ profile }) => profile);
    const truth = await this.#capturer.groundTruth(capture, disagreements(profiles));
    const results = candidates.map(({ label, build, profile, rounds }) => ({
      accelerator: label,
      ...build,
      ...summarize(capture, profile, rounds, truth),
    }));
    const { width, height, starts } = capture;
    const [eye, shadow, secondary] = GROUPS.map((_, group) => starts[group + 1] - starts[group]);
    const rays = { eye, shadow, secondary };
    return {
      scene: request.file,
      width,
      height,
      primitives,
      rays,
      rounds,
      results,
      maps: profiles,
    };
  }

  [Symbol.dispose](): void {
    for (const thread of this.#threads) thread.close();
  }

  async #prepare({ label, choice }: Entry, capture: RayCapture): Promise<Candidate> {
    const worker = this.#spawn<ReplayService>("./replay_service.ts");
    const build = await worker.build(await this.#capturer.describe(choice));
    return { label, worker, build, profile: await worker.profile(capture), rounds: [] };
  }

  #spawn<Service>(module: string): Remote<Service> {
    const thread = new Thread(this.#trusted);
    this.#threads.push(thread);
    return thread.service(import.meta.resolve(module));
  }
}
