/** Turns what the workers measured into the figures of a comparison. */
import { Ray } from "../../core/mod.ts";
import { describeRay } from "../render/describe_ray.ts";
import type { Histograms, StructureFigures } from "../structure/measure.ts";
import type { Viewport } from "../structure/viewport.ts";
import type { SweepPoint } from "./entries.ts";
import type { Environment } from "./environment.ts";
import { type Group, GROUPS, pixelOf, type RayCapture, readRay } from "./ray_capture.ts";
import { type Answers, BLOCKED, MISS, NOT_TRACED, type Profile } from "./ray_replayer.ts";

/** What it took to build all of a scene's structures with one accelerator. */
export interface Build {
  /** All of the accelerator's parameters, with their defaults filled in. */
  readonly parameters: Readonly<Record<string, unknown>>;
  readonly primitives: number;
  readonly buildSeconds: number;
  readonly bytes: number;
  readonly wasm: boolean;
  /** Both are null for an accelerator that does not show its nodes. */
  readonly structure: StructureFigures | null;
  readonly histograms: Histograms | null;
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
  readonly scene: string;
  /** Its name and settings, as the command line writes them. */
  readonly accelerator: string;
  readonly sweep?: SweepPoint;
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

/** The nodes at one depth, as a transparent PNG. */
export interface BoxPicture {
  readonly depth: number;
  readonly png: Uint8Array;
}

export interface ScenePictures {
  /** The render, as sRGB bytes with alpha. */
  readonly plain: Uint8Array;
  /** Undefined for a camera in whose picture straight lines bend. */
  readonly viewport: Viewport | undefined;
}

/** All that was measured on one scene. */
export interface SceneComparison {
  readonly scene: string;
  readonly width: number;
  readonly height: number;
  readonly samples: number;
  readonly seed: number;
  readonly integrator: string;
  readonly primitives: number;
  readonly rays: Record<Group, number>;
  readonly results: readonly Result[];
  /** The results for each part of the scene, from the smallest. Empty without a scaling run. */
  readonly scaling: readonly Result[];
  /** For a report. The maps and the boxes are in the order of the results. */
  readonly pictures?: ScenePictures & {
    readonly maps: readonly HeatMap[];
    readonly boxes: readonly BoxPicture[][];
  };
}

export interface Comparison {
  readonly rounds: number;
  readonly environment: Environment;
  readonly scenes: readonly SceneComparison[];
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
): Omit<Result, keyof Build | "scene" | "accelerator"> {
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
