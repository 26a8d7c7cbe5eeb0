/**
 * What passes over the socket between the server and the page. The server sends each `ServerMessage` as
 * JSON, and each picture as a PNG file, right after the state whose `frame` describes it.
 */
import * as v from "npm:valibot@1.6.0";
import type { Options } from "../engine/scene_service.ts";
import type { Summary } from "../engine/summary.ts";
import type { RayTree } from "../render/probe.ts";
import type { Boxes, Walk } from "./structure_views.ts";

/** What the page can switch. */
export type Role = keyof Options["names"];

/** The figures of one picture. */
export interface Frame {
  /** The size of the finished picture. */
  readonly width: number;
  readonly height: number;
  /** How many of its pixels each of this one's is wide. */
  readonly step: number;
  /** The samples that every pixel has, and will have in the end. */
  readonly samples: number;
  readonly goal: number;
  /** From 0 to 1. */
  readonly progress: number;
  /** Absent for a coarse picture, which is too little work to time. */
  readonly raysPerSecond?: number;
}

/** All that the page shows beside the picture. A failure leaves the rest as it last was. */
export interface State {
  readonly file: string;
  readonly phase: "loading" | "refining" | "done" | "failed";
  readonly error?: string;
  /** Counts the scenes that have loaded. */
  readonly loads: number;
  readonly scene?: Pick<Summary, Role | "denoiser" | "primitives" | "buildSeconds" | "notes">;
  readonly names: Options["names"];
  /** What the page has put in place of the scene's own. */
  readonly chosen: Partial<Record<Role, string>> & { readonly denoiser?: boolean };
  readonly camera?: { readonly yaml: string; readonly moved: boolean };
  readonly frame?: Frame;
}

/** A new state, or the answer to `inspect`, `walk` or `boxes`. Text says why there is none. */
export type ServerMessage = { readonly state: State } | { readonly tree: RayTree | string } | {
  readonly walk: Walk | string;
} | { readonly boxes: Boxes | string };

/** A move of the camera. `x` runs right and `y` down, in heights of the picture. */
export type Gesture =
  | { readonly type: "orbit" | "pan"; readonly x: number; readonly y: number }
  | { readonly type: "zoom"; readonly y: number };

/** What the page asks for. A choice with no name goes back to the scene's own. */
export type ClientMessage =
  | Gesture
  | { readonly type: "reset" }
  | { readonly type: "choose"; readonly role: Role; readonly name?: string }
  | { readonly type: "denoise"; readonly on: boolean }
  | { readonly type: "inspect"; readonly x: number; readonly y: number }
  | { readonly type: "walk"; readonly x: number; readonly y: number }
  | { readonly type: "boxes"; readonly depth: number };

const distance = v.pipe(v.number(), v.minValue(-100), v.maxValue(100));
const count = v.pipe(v.number(), v.integer(), v.minValue(0));

const CLIENT_MESSAGE: v.GenericSchema<string, ClientMessage> = v.pipe(
  v.string(),
  v.parseJson(),
  v.variant("type", [
    v.object({ type: v.picklist(["orbit", "pan"]), x: distance, y: distance }),
    v.object({ type: v.literal("zoom"), y: distance }),
    v.object({ type: v.literal("reset") }),
    v.object({
      type: v.literal("choose"),
      role: v.picklist(["accelerator", "integrator"]),
      name: v.optional(v.string()),
    }),
    v.object({ type: v.literal("denoise"), on: v.boolean() }),
    v.object({ type: v.picklist(["inspect", "walk"]), x: count, y: count }),
    v.object({ type: v.literal("boxes"), depth: count }),
  ]),
);

/** Undefined for anything that the page would not send. */
export function parseMessage(message: unknown): ClientMessage | undefined {
  const { success, output } = v.safeParse(CLIENT_MESSAGE, message);
  return success ? output : undefined;
}
