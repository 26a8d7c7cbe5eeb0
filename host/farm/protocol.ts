/** What a render and its workers put in Redis. Each side checks what it reads. */
import * as v from "npm:valibot@1.6.0";
import { type Channel, InputError, LIMITS, type Schema } from "../../core/mod.ts";
import type { Overrides } from "../manifest/request.ts";
import { ALL_CHANNELS, floatsAPixel } from "../render/channels.ts";
import type { Task, TaskResult } from "../render/tile_grid.ts";

export const KEY_PREFIX = "raydock";
/** Each render has a BullMQ queue of this name under its own prefix. */
export const QUEUE = "tiles";
/** Files travel in chunks of this many bytes, so that none holds the server up. */
export const CHUNK_BYTES = 2 ** 22;
/** A job that fails so often ends the render. */
export const ATTEMPTS = 3;
export const MOST_TASKS_A_JOB = 256;

/** The names of one render's keys. */
export class Keys {
  readonly prefix: string;
  /** A hash from a worker's id to the `JobError` for which it has handed its work back. */
  readonly faults: string;

  constructor(render: string) {
    this.prefix = `${KEY_PREFIX}:${render}`;
    this.faults = `${this.prefix}:faults`;
  }

  bundle(picture: number): string {
    return `${this.prefix}:bundle:${picture}`;
  }

  chunk(digest: string, offset: number): string {
    return `${this.prefix}:file:${digest}:${offset}`;
  }

  /** Pixels are kept out of BullMQ, which would turn them into JSON and keep them in its events. */
  pixels(job: string): string {
    return `${this.prefix}:pixels:${job}`;
  }
}

/** The render that a key belongs to, if it is the key of one. */
export function renderOfKey(key: string): string | undefined {
  return /^[^:]+:([\da-f-]{36}):/.exec(key)?.[1];
}

/** A scene, as a worker needs it. All paths are absolute ones on the machine that sent it. */
export interface SceneBundle {
  readonly file: string;
  readonly overrides: Overrides;
  readonly files: readonly { path: string; digest: string; size: number }[];
  /** Where plugins expect to find parts of Raydock, and those parts' paths within Raydock. */
  readonly links: readonly { path: string; own: string }[];
}

/** A job's data. */
export interface Batch {
  /** The number of the render's picture, and so of its bundle. */
  readonly picture: number;
  /** Whether another job with these tasks was sent before, and is overdue or lost. */
  readonly isBackup: boolean;
  readonly tasks: readonly Pick<Task, "tile" | "pass" | "skip">[];
  readonly channels: readonly Channel[];
}

/** A job's return value: all of each task's result but its pixels. */
export type JobResult = readonly Omit<TaskResult, "pixels">[];

const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const choice = v.optional(v.union([v.string(), v.looseObject({ type: v.string() })]));

export const SCENE_BUNDLE: Schema<SceneBundle> = v.object({
  file: v.string(),
  // The type check fails here if an override is added that would not reach the workers.
  overrides: v.object(
    {
      accelerator: choice,
      integrator: choice,
      camera: choice,
      view: v.optional(v.string()),
      animation: v.optional(v.string()),
      variant: v.optional(v.string()),
      studio: v.optional(v.boolean()),
      frame: v.optional(count),
      time: v.optional(v.number()),
      turn: v.optional(v.number()),
      noise: v.optional(v.number()),
      width: v.optional(count),
      height: v.optional(count),
      samples: v.optional(count),
      seed: v.optional(count),
      plugins: v.optional(v.array(v.string())),
    } satisfies Record<Exclude<keyof Overrides, "denoiser" | "channels">, unknown>,
  ),
  files: v.array(v.object({
    path: v.string(),
    digest: v.pipe(v.string(), v.regex(/^[\da-f]{64}$/)),
    size: v.pipe(count, v.maxValue(LIMITS["bytes in a file"])),
  })),
  links: v.array(v.object({
    path: v.string(),
    own: v.pipe(v.string(), v.regex(/^([\w-]+\/)*[\w-]+\.ts$/)),
  })),
});

export const BATCH: Schema<Batch> = v.object({
  picture: count,
  isBackup: v.boolean(),
  tasks: v.pipe(
    v.array(v.object({ tile: count, pass: count, skip: v.optional(v.array(count)) })),
    v.maxLength(MOST_TASKS_A_JOB),
  ),
  channels: v.pipe(v.array(v.picklist(ALL_CHANNELS)), v.maxLength(ALL_CHANNELS.length)),
});

export const JOB_RESULT: Schema<JobResult> = v.array(v.object({
  rays: v.object({
    eye: count,
    eyeHits: count,
    reflect: count,
    refract: count,
    shadow: count,
    diffuse: count,
  }),
  invalid: count,
}));

/** Why a job failed. It travels as JSON in the message of the job's error. */
export interface JobError {
  readonly worker: string;
  readonly message: string;
  readonly details: InputError["details"];
}

const JOB_ERROR: Schema<JobError> = v.object({
  worker: v.string(),
  message: v.string(),
  details: v.object({
    file: v.optional(v.string()),
    line: v.optional(count),
    column: v.optional(count),
    path: v.optional(v.array(v.union([v.string(), v.number()]))),
    hint: v.optional(v.string()),
  }),
});

/** The data, if it fits the schema. `name` says what it should have been. */
export function checked<T>(schema: Schema<T>, data: unknown, name: string): T {
  const result = v.safeParse(schema, data);
  if (result.success) return result.output;
  throw new InputError(
    `Redis holds a faulty ${name}, at "${v.getDotPath(result.issues[0]) ?? ""}"`,
  );
}

/** The error that a `JobError`'s JSON stands for. `where` words a last line from the worker's name. */
export function errorFrom(json: string, where: (worker: string) => string): InputError {
  const { worker, message, details } = checked(JOB_ERROR, JSON.parse(json), "error");
  const hint = details.hint ? `${details.hint}\n  ${where(worker)}` : where(worker);
  return new InputError(message, { ...details, hint });
}

/** The size of a task's pixels and planes, as float32. A job's tasks follow each other with no gap. */
export function bytesOf({ width, height, channels }: Task): number {
  return 4 * floatsAPixel(channels) * width * height;
}
