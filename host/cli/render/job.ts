/** What a call of the render command asks for. */
import { basename, resolve } from "@std/path";
import { formatOf } from "../../files/paths.ts";
import { isSameFile } from "../../files/write.ts";
import { type Flags, UsageError } from "../flags.ts";
import { say } from "../terminal.ts";
import type { FramePlan } from "./frame_plan.ts";

export interface RenderJob {
  /** The files to write. The checkpoint is named after the first. */
  readonly outputs: readonly string[];
  /** Whether the output is named after the scene, so that a `#` in it is no place for a number. */
  readonly isDefaultOutput: boolean;
  /** Present for an animation. */
  readonly frames: FramePlan | undefined;
  /** The seconds that `--time` allows. */
  readonly budget: number | undefined;
  readonly farm: URL | undefined;
  readonly resume: boolean;
}

const MOST_FRAMES = 100_000;
const WITHOUT_CHANNELS = /\.(png|jpe?g|gif|p[pf]m)$/i;

function outputsFor(file: string, flags: Flags): string[] {
  const stem = basename(file).replace(/(\.[^.]+)?(\.gz)?$/i, "");
  const outputs = flags.has("output") ? flags.list("output") : [`${stem}.png`];
  for (const output of outputs) {
    if (!formatOf(output) || /\.gz$/i.test(output)) {
      throw new UsageError(
        `--output needs a picture's extension, such as .png, and "${output}" has none`,
      );
    }
    if (resolve(output) === resolve(file)) {
      throw new UsageError("the output would replace the scene");
    }
  }
  return outputs.filter((output, index) => {
    const twin = outputs.slice(0, index)
      .find((other) => resolve(other) === resolve(output) || isSameFile(other, output));
    if (twin === undefined || formatOf(twin) === formatOf(output)) return twin === undefined;
    throw new UsageError(`the outputs "${twin}" and "${output}" are one file`);
  });
}

function framesOf(flags: Flags): FramePlan | undefined {
  const timed = flags.integer("frames", 1, MOST_FRAMES);
  const framesATurn = flags.integer("turntable", 1, MOST_FRAMES), count = timed ?? framesATurn;
  if (count === undefined) return undefined;
  if (flags.has("time")) {
    throw new UsageError(
      "--time does not go with an animation, whose frames would differ in their noise\n" +
        "  Use --samples or --noise.",
    );
  }
  return { count, isTimed: !!timed, framesATurn, rate: flags.fps, isRateGiven: flags.has("fps") };
}

export function jobFor(file: string, flags: Flags): RenderJob {
  const outputs = outputsFor(file, flags);
  if (flags.has("channels") && outputs.every((output) => WITHOUT_CHANNELS.test(output))) {
    say("warning: --channels needs an output that can hold them, such as -o picture.exr");
  }
  return {
    outputs,
    isDefaultOutput: !flags.has("output"),
    frames: framesOf(flags),
    budget: flags.seconds("time"),
    farm: flags.redis("farm"),
    resume: flags.has("resume"),
  };
}
