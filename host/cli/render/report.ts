import { formatCount, formatDuration } from "../../base/format.ts";
import type { Summary } from "../../engine/summary.ts";
import type { Traffic } from "../../farm/submit.ts";
import { say } from "../terminal.ts";
import type { PictureRender } from "./picture_render.ts";

/** Seconds since the process began. */
function clock(): number {
  return performance.now() / 1000;
}

/** Adds each count of `more` to that of the same name. */
function sum<Counts extends object>(total: Counts | undefined, more: Counts): Counts {
  const entries = Object.entries(more).map(([name, count]) => {
    const before = total?.[name as keyof Counts];
    return [name, typeof before === "number" ? before + count : count];
  });
  return Object.fromEntries(entries);
}

/** Gathers a render's figures, over all its frames, and tells the user at the end. */
export class RenderReport {
  /** Where an unfinished render goes on from. */
  checkpoint: string | undefined;
  readonly #asJson: boolean;
  readonly #seconds = { load: 0, build: 0, render: 0 };
  #summary!: Summary;
  #samples: { samples?: number; meanSamples?: number } = {};
  #rays: object | undefined;
  #farm: Traffic | undefined;
  #invalid = 0;

  constructor(asJson: boolean) {
    this.#asJson = asJson;
  }

  /** Counts a scene that has been loading since `start`, by `performance.now`. */
  addLoad(summary: Summary, start: number): void {
    this.#summary = summary;
    this.#seconds.build += summary.buildSeconds;
    this.#seconds.load += clock() - start / 1000 - summary.buildSeconds;
  }

  add({ film, seconds, traffic }: PictureRender): void {
    this.#samples = { samples: film.samples, meanSamples: film.meanSamples };
    this.#rays = sum(this.#rays, film.rays);
    this.#farm = traffic && sum(this.#farm, traffic);
    this.#invalid += film.invalid;
    this.#seconds.render += seconds;
  }

  /** `frames` is how many of an animation's are finished. */
  print(outputs: readonly string[], frames?: number): void {
    const { image, primitives } = this.#summary, { checkpoint } = this, total = clock();
    if (this.#invalid > 0) {
      say(
        `warning: ${formatCount(this.#invalid)} samples were NaN or infinite, and count as black`,
      );
    }
    if (this.#asJson) {
      const [output] = outputs, seconds = { ...this.#seconds, total };
      const figures = { primitives, ...this.#samples, rays: this.#rays, seconds };
      console.log(
        JSON.stringify({ output, outputs, frames, ...figures, checkpoint, farm: this.#farm }),
      );
    } else if (frames === undefined || !checkpoint) {
      const count = frames ? `${formatCount(frames)} frame${frames > 1 ? "s" : ""} of ` : "";
      const size = `${count}${image.width} × ${image.height}`;
      say(`Wrote ${outputs.join(", ")}: ${size}, in ${formatDuration(total)}`);
    }
  }
}
