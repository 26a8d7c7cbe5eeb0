/** What the user is told at the end of a render. */
import { formatCount, formatDuration } from "../../base/format.ts";
import type { Summary } from "../../engine/summary.ts";
import type { Traffic } from "../../farm/submit.ts";
import type { Film } from "../../render/film.ts";
import { say } from "../terminal.ts";

export interface RenderReport {
  readonly outputs: readonly string[];
  readonly summary: Summary;
  readonly film: Pick<Film, "rays" | "invalid" | "samples" | "meanSamples">;
  readonly seconds: Readonly<Record<"load" | "build" | "render" | "total", number>>;
  /** Where an unfinished render goes on from. */
  readonly checkpoint?: string;
  readonly farm?: Traffic;
}

export function printReport(report: RenderReport, asJson: boolean): void {
  const { outputs, summary: { image, primitives }, film, seconds, checkpoint, farm } = report;
  const { rays, invalid, samples, meanSamples } = film;
  if (invalid > 0) {
    say(`warning: ${formatCount(invalid)} samples were NaN or infinite, and count as black`);
  }
  if (asJson) {
    const [output] = outputs;
    const fields = {
      output,
      outputs,
      primitives,
      samples,
      meanSamples,
      rays,
      seconds,
      checkpoint,
      farm,
    };
    return console.log(JSON.stringify(fields));
  }
  const size = `${image.width} × ${image.height}`;
  say(`Wrote ${outputs.join(", ")}: ${size}, in ${formatDuration(seconds.total)}`);
}
