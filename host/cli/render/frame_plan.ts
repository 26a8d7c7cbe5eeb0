/** Which frames an animation has, and where they go. */
import type { Overrides } from "../../manifest/request.ts";

/** As the flags ask for it. */
export interface FramePlan {
  readonly count: number;
  /** Whether time passes in the scene. On a turntable alone it stands still. */
  readonly isTimed: boolean;
  /** The frames in one turn of the turntable, if there is one. */
  readonly framesATurn: number | undefined;
  /** Frames a second, and whether `--fps` gave that. */
  readonly rate: number;
  readonly isRateGiven: boolean;
}

/** The last run of `#` in a file's own name. */
const NUMBER_PLACE = /#+(?=[^#/\\]*$)/;

export function isNumbered(output: string): boolean {
  return NUMBER_PLACE.test(output);
}

/** The file of one frame. */
export function numbered(output: string, index: number): string {
  return output.replace(NUMBER_PLACE, (run) => String(index).padStart(run.length, "0"));
}

/** A scene that says how long it lasts is played once, unless the user has set the rate. */
export function rateOf(plan: FramePlan, duration: number | undefined): number {
  return plan.isTimed && !plan.isRateGiven && duration ? plan.count / duration : plan.rate;
}

/** What sets a frame apart. `start` is the time of the first, if that is not 0. */
export function momentOf(
  { isTimed, framesATurn }: FramePlan,
  index: number,
  rate: number,
  start = 0,
): Overrides {
  return {
    ...isTimed && { frame: index, time: start + index / rate },
    ...framesATurn && { turn: 360 * (index % framesATurn) / framesATurn },
  };
}
