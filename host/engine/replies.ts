/**
 * A plugin can forge whatever its thread sends. It may spoil the picture in any case, so these
 * checks are of what the main thread acts on: sizes that it allocates, files that it reads, uploads
 * or watches, and what it writes into checkpoints and reports.
 */
import { InputError } from "../../core/error.ts";
import { LIMITS } from "../../core/limits.ts";
import type { FileDigests } from "../files/disk.ts";
import { fromFileUrl } from "../files/paths.ts";
import type { TaskResult } from "../render/tile_grid.ts";
import type { Confinement } from "../threads/confinement.ts";
import { mayRead } from "../threads/safe_folder.ts";
import type { Summary } from "./summary.ts";

function checked<T>(reply: T, what: string, isSound: (reply: T) => boolean): T {
  try {
    if (isSound(reply)) return reply;
  } catch { /* A part is missing, or of another type. */ }
  throw new InputError(`a plugin has tampered with ${what}`);
}

function isCount(value: number, least: number, most: number): boolean {
  return Number.isInteger(value) && value >= least && value <= most;
}

function areTexts(values: readonly unknown[]): boolean {
  return Array.isArray(values) && [...values].every((value) => typeof value === "string");
}

export function checkSummary(reply: Summary, confinement: Confinement): Summary {
  const isAllowed = (module: string): boolean => {
    if (!confinement.readable) return true;
    const url = new URL(module);
    return url.protocol === "file:" ? mayRead(confinement, fromFileUrl(url)) : !confinement.safe;
  };
  return checked(reply, "the scene's summary", (summary) => {
    const { image: { width, height, samples, seed }, modules, notes, duration = 0 } = summary;
    return [width, height].every((side) => isCount(side, 1, LIMITS["pixels along a side"])) &&
      width * height <= LIMITS["pixels in an image"] &&
      isCount(samples, 1, LIMITS["samples a pixel"]) &&
      [seed, summary.primitives, summary.buildSeconds, duration].every(Number.isFinite) &&
      areTexts([summary.camera, summary.accelerator, summary.integrator]) &&
      areTexts(notes) && areTexts(modules) && modules.every(isAllowed);
  });
}

export function checkFiles(reply: FileDigests, confinement: Confinement): FileDigests {
  return checked(
    reply,
    "the list of the scene's files",
    (files) =>
      Object.entries(files).every(([path, digest]) =>
        digest === null || typeof digest === "string" && mayRead(confinement, path)
      ),
  );
}

export function checkResult(reply: TaskResult): TaskResult {
  return checked(
    reply,
    "a tile",
    ({ pixels, rays, invalid }) =>
      pixels instanceof Float32Array && [invalid, ...Object.values(rays)].every(Number.isFinite),
  );
}

export function checkNotes(reply: readonly string[]): readonly string[] {
  return checked(reply, "the warnings", areTexts);
}

export function checkBytes(reply: Uint8Array): Uint8Array {
  return checked(reply, "the picture's file", (bytes) => bytes instanceof Uint8Array);
}
