/** Keyframe animation: step, linear (slerp for rotations) and cubic Hermite spline. */
import { InputError } from "../../../core/mod.ts";
import type { Document } from "./document.ts";
import type { Pose } from "./scene_graph.ts";
import { WIDTHS } from "./schema.ts";
import { follow } from "./validation.ts";

const TYPES = { translation: "VEC3", rotation: "VEC4", scale: "VEC3", weights: "SCALAR" } as const;

/** The keyframes of one property of one node. */
interface Track {
  readonly node: number;
  readonly path: keyof typeof TYPES;
  readonly interpolation: "STEP" | "LINEAR" | "CUBICSPLINE";
  readonly times: Float32Array;
  /** For a spline, each key has an in-tangent, a value and an out-tangent. */
  readonly values: Float32Array;
  /** The numbers in one value. */
  readonly width: number;
}

export class Animation {
  /** The time of the last keyframe. */
  readonly duration: number;
  /** The nodes that it moves, with their descendants. */
  readonly moved: ReadonlySet<number>;
  readonly #tracks: readonly Track[];

  /**
   * Without an index it is the first animation, and each later one that moves none of the same
   * things. Exporters write one for each object, but also one for each gait of a character.
   */
  constructor(document: Document, index: number | undefined) {
    const tracks: Track[] = [], taken = new Set<string>();
    const targetOf = ({ node, path }: Track): string => `${node} ${path}`;
    for (const i of index === undefined ? document.model.animations.keys() : [index]) {
      const own = tracksOf(document, i);
      if (own.some((track) => taken.has(targetOf(track)))) continue;
      for (const track of own) tracks.push(track), taken.add(targetOf(track));
    }
    this.#tracks = tracks;
    this.duration = tracks.reduce((last, { times }) => Math.max(last, times.at(-1)!), 0);
    this.moved = document.graph.withDescendants(tracks.map(({ node }) => node));
  }

  /** Before its first keyframe and after its last, a property stays still. */
  poseAt(time: number): Pose {
    const pose = new Map<number, object>();
    for (const track of this.#tracks) {
      pose.set(track.node, { ...pose.get(track.node), [track.path]: sample(track, time) });
    }
    return pose;
  }
}

function tracksOf({ model, accessors }: Document, index: number): Track[] {
  const { channels, samplers } = model.animations[index];
  return channels.flatMap(({ sampler, target: { node, path: name } }, c): Track[] => {
    if (node === undefined || !Object.hasOwn(TYPES, name)) return [];
    const path = name as Track["path"], channel = `animations[${index}].channels[${c}]`;
    follow(model.nodes, node, `${channel}.target.node`);
    const { input, output, interpolation } = follow(samplers, sampler, `${channel}.sampler`);
    const place = `animations[${index}].samplers[${sampler}]`;
    const times = accessors.floats(input, `${place}.input`, "SCALAR");
    const values = accessors.floats(output, `${place}.output`, TYPES[path]);
    const width = values.length / times.length / (interpolation === "CUBICSPLINE" ? 3 : 1);
    if (path === "weights" ? !Number.isInteger(width) : width !== WIDTHS[TYPES[path]]) {
      throw new InputError(`${place}: its output does not have a value for each of its times`);
    }
    if (!Number.isFinite(times[0] + times.at(-1)!)) {
      throw new InputError(`${place}: its times are not finite`);
    }
    return [{ node, path, interpolation, times, values, width }];
  });
}

/** The index of the last key at or before a time, or 0. */
function keyAt(times: Float32Array, time: number): number {
  let low = 0;
  for (let high = times.length; high - low > 1;) {
    const middle = (low + high) >>> 1;
    if (times[middle] <= time) low = middle;
    else high = middle;
  }
  return low;
}

function sample(
  { path, interpolation, times, values, width }: Track,
  time: number,
): ArrayLike<number> {
  const key = keyAt(times, time),
    span = times[key + 1] - times[key],
    t = (time - times[key]) / span;
  const at = (slot: number): Float32Array => values.subarray(slot * width, (slot + 1) * width);
  const isSpline = interpolation === "CUBICSPLINE", slot = isSpline ? 3 * key + 1 : key;
  if (interpolation === "STEP" || !(t > 0)) return at(slot);
  if (isSpline) {
    const s = 1 - t;
    return blend(
      [at(slot), at(slot + 1), at(slot + 2), at(slot + 3)],
      [s * s * (1 + 2 * t), span * t * s * s, -span * t * t * s, t * t * (1 + 2 * s)],
    );
  }
  const ends = [at(key), at(key + 1)];
  return blend(ends, path === "rotation" ? slerpWeights(ends, t) : [1 - t, t]);
}

function blend(values: readonly Float32Array[], weights: readonly number[]): number[] {
  return Array.from(values[0], (_, i) => values.reduce((sum, v, k) => sum + weights[k] * v[i], 0));
}

/** The weights of two quaternions that turn one into the other at a steady rate, the short way. */
function slerpWeights([a, b]: readonly Float32Array[], t: number): number[] {
  const cosine = a.reduce((sum, value, i) => sum + value * b[i], 0), sign = cosine < 0 ? -1 : 1;
  const angle = Math.acos(Math.min(Math.abs(cosine), 1)), sine = Math.sin(angle);
  if (sine < 1e-6) return [1 - t, sign * t];
  return [Math.sin((1 - t) * angle) / sine, sign * Math.sin(t * angle) / sine];
}
