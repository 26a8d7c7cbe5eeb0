/** Turns what the workers measured into the figures of a comparison. */
import { Ray } from "../../core/mod.ts";
import { describeRay } from "../render/describe_ray.ts";
import { type Group, GROUPS, pixelOf, type RayCapture, readRay } from "./ray_capture.ts";
import { type Answers, BLOCKED, MISS, NOT_TRACED, type Profile } from "./ray_replayer.ts";

/** What it took to build all of a scene's structures with one accelerator. */
export interface Build {
  readonly buildSeconds: number;
  readonly bytes: number;
  readonly wasm: boolean;
}

/** Rays a second over the rounds. */
export interface Speed {
  /** The median. */
  readonly raysPerSecond: number;
  readonly slowest: number;
  readonly fastest: number;
}

/** One accelerator's figures, as `--json` prints them. */
export interface Result extends Build, Speed {
  /** Its name and settings, as the command line writes them. */
  readonly accelerator: string;
  /** The speed for each kind of ray that the scene has. */
  readonly byKind: Partial<Record<Group, Speed>>;
  readonly nodeVisitsPerRay: number;
  readonly primitiveTestsPerRay: number;
  /** The rays that it was timed on. A very slow accelerator gets a sample. */
  readonly raysTimed: number;
  /** Those of them that brute force traced too. */
  readonly raysChecked: number;
  readonly mismatches: number;
  /** The first ray that it got wrong. */
  readonly example?: string;
}

/** The work for each pixel, or for those in every `step`th row and column. */
export type HeatMap = Pick<Profile, "heat" | "step">;

export interface Comparison {
  readonly scene: string;
  readonly width: number;
  readonly height: number;
  readonly primitives: number;
  readonly rays: Record<Group, number>;
  readonly rounds: number;
  readonly results: readonly Result[];
  /** One for each result. */
  readonly maps: readonly HeatMap[];
}

/** The rays on which two accelerators differ. Where they do, one of them is wrong. */
export function disagreements(profiles: readonly Answers[]): number[] {
  const suspect: number[] = [];
  for (let index = 0; index < profiles[0].ids.length; index++) {
    const first = profiles.find(({ ids }) => ids[index] !== NOT_TRACED);
    if (first && profiles.some((other) => differ(first, other, index))) suspect.push(index);
  }
  return suspect;
}

function differ(a: Answers, b: Answers, index: number): boolean {
  if (a.ids[index] === NOT_TRACED || b.ids[index] === NOT_TRACED) return false;
  return a.ids[index] !== b.ids[index] || a.ts[index] !== b.ts[index];
}

/** `rounds` holds the seconds for each group, round by round. `truth` is from brute force. */
export function summarize(
  capture: RayCapture,
  profile: Profile,
  rounds: readonly (readonly number[])[],
  truth: Answers,
): Omit<Result, keyof Build | "accelerator"> {
  const raysTimed = sum(profile.counts);
  const byKind = GROUPS.flatMap((name, group) => {
    const count = profile.counts[group];
    return count > 0 ? [[name, speedOf(count, rounds.map((seconds) => seconds[group]))]] : [];
  });
  return {
    ...speedOf(raysTimed, rounds.map(sum)),
    byKind: Object.fromEntries(byKind),
    nodeVisitsPerRay: profile.nodeVisits / raysTimed,
    primitiveTestsPerRay: profile.primitiveTests / raysTimed,
    raysTimed,
    ...verify(capture, profile, truth),
  };
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function speedOf(rays: number, seconds: readonly number[]): Speed {
  const speeds = seconds.map((time) => rays / time).sort((a, b) => a - b);
  return { raysPerSecond: speeds[speeds.length >> 1], slowest: speeds[0], fastest: speeds.at(-1)! };
}

function verify(
  capture: RayCapture,
  profile: Answers,
  truth: Answers,
): Pick<Result, "raysChecked" | "mismatches" | "example"> {
  let raysChecked = 0, mismatches = 0, example: string | undefined;
  for (let index = 0; index < truth.ids.length; index++) {
    if (truth.ids[index] !== NOT_TRACED && profile.ids[index] !== NOT_TRACED) raysChecked++;
    if (!differ(profile, truth, index)) continue;
    mismatches++;
    if (example !== undefined) continue;
    const pixel = pixelOf(capture, index),
      x = pixel % capture.width,
      y = (pixel - x) / capture.width;
    example = `In pixel ${x},${y}, ${describeRay(readRay(capture, index, new Ray()))}, should ` +
      `${describeAnswer(truth, index)}, but was said to ${describeAnswer(profile, index)}.`;
  }
  return { raysChecked, mismatches, example };
}

function describeAnswer({ ids, ts }: Answers, index: number): string {
  if (ids[index] === MISS) return "hit nothing";
  return ids[index] === BLOCKED ? "be blocked" : `hit primitive ${ids[index]} at t = ${ts[index]}`;
}
