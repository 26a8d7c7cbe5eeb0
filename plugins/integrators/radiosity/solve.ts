import { type Bounds, Color, InputError, type TransportWorld } from "../../../core/mod.ts";
import { IndependentSampler } from "../../../kit/sampling.ts";
import { Exchange } from "./exchange.ts";
import { Lattice, Mesher } from "./meshing.ts";
import type { SurfelData } from "./surfels.ts";

/** How fine a solution is. */
export interface Quality {
  readonly elements: number;
  readonly rays: number;
  readonly bounces: number;
}

/** The trial mesh that measures the scene: its spacing, the rays of each surfel, and its room. */
const TRIAL_SPACING = 0.4, TRIAL_RAYS = 34, TRIAL_ROOM = 20_000;

/** A full solution has about this many times the surfels of a trial, as its rays find more gaps. */
const GAPS = 1.6;

/** The room for surfels: a multiple of the number asked for, and enough to cover a simple scene. */
const HEADROOM = 2, LEAST_ROOM = 2000;

/** The most rays of a solution. It holds 16 bytes for each while it is solved. */
const MOST_RAYS = 2 ** 27;

/** The sweeps end once one adds less than this share of the light. */
const TOLERANCE = 1e-4;

/** One row of the radiosity equation, in which each surfel's unknown is the light bounced onto it. */
interface Row {
  /** Each ray's surfel or -1, and its form factor times the albedo where it landed. */
  readonly targets: Int32Array;
  readonly weights: Float32Array;
  /** The first bounce. It is sampled where each ray lands, so shadows need no fine mesh. */
  readonly source: Color;
}

/** The spacing that gives about so many surfels. Their number goes by its inverse square. */
function spacingFor(elements: number, trial: Mesher, exchange: Exchange): number {
  const sampler = new IndependentSampler();
  trial.seed(exchange);
  // The list grows as it is walked.
  for (const anchor of trial.anchors) {
    for (let i = 0; i < TRIAL_RAYS; i++) {
      sampler.next();
      if (exchange.gather(anchor, sampler, sampler)) trial.cover(exchange.end);
    }
  }
  return TRIAL_SPACING * Math.sqrt(GAPS * Math.max(trial.anchors.length, 1) / elements);
}

/** Finds a surfel's form factors by Malley's method: each ray by the cosine stands for an equal share. */
function rowOf(index: number, rays: number, mesher: Mesher, exchange: Exchange): Row {
  const targets = new Int32Array(rays).fill(-1), weights = new Float32Array(3 * rays);
  const sampler = new IndependentSampler(), lattice = new Lattice(rays, index);
  const source = new Color(), direct = new Color(), { weight, end } = exchange;
  sampler.start(index, 0);
  for (let i = 0; i < rays; i++) {
    const lands = exchange.gather(mesher.anchors[index], lattice.at(i), sampler);
    source.add(exchange.glow);
    if (!lands) continue;
    targets[i] = mesher.cover(end);
    weights[3 * i] = weight.r / rays;
    weights[3 * i + 1] = weight.g / rays;
    weights[3 * i + 2] = weight.b / rays;
    exchange.addDirect(end, sampler, direct.fill(0));
    source.addProduct(weight, direct);
  }
  return { targets, weights, source: source.scale(1 / rays) };
}

/** One Jacobi sweep, which adds a bounce to `last` and writes it to `next`. Returns the sum. */
function sweep(rows: readonly Row[], last: Float32Array, next: Float32Array): number {
  let sum = 0;
  for (let index = 0; index < rows.length; index++) {
    const { targets, weights, source } = rows[index];
    let { r, g, b } = source;
    for (let i = 0; i < targets.length; i++) {
      const from = 3 * targets[i];
      if (from < 0) continue;
      r += weights[3 * i] * last[from];
      g += weights[3 * i + 1] * last[from + 1];
      b += weights[3 * i + 2] * last[from + 2];
    }
    next[3 * index] = r, next[3 * index + 1] = g, next[3 * index + 2] = b;
    sum += r + g + b;
  }
  return sum;
}

/** Meshes a scene, and finds the light that bounces onto each element. It never sees the camera. */
export function solve(world: TransportWorld, bounds: Bounds, quality: Quality): SurfelData {
  const { elements, rays, bounces } = quality, exchange = new Exchange(world);
  const room = Math.max(HEADROOM * elements, LEAST_ROOM);
  if (room * rays > MOST_RAYS) {
    const message = `elements × rays may be ${MOST_RAYS / HEADROOM} at most`;
    throw new InputError(message, { path: ["rays"] });
  }
  const spacing = spacingFor(
    elements,
    new Mesher(world, bounds, TRIAL_SPACING, TRIAL_ROOM),
    exchange,
  );
  const mesher = new Mesher(world, bounds, spacing, room);
  const rows: Row[] = [], { data } = mesher.surfels;
  mesher.seed(exchange);
  // A row's rays make surfels where they find none, and those get rows in their turn.
  while (rows.length < data.count) rows.push(rowOf(rows.length, rays, mesher, exchange));

  for (let bounce = 0, before = 0; bounce < bounces; bounce++) {
    const sum = sweep(rows, data.bounced.slice(), data.bounced);
    if (sum - before <= TOLERANCE * sum) break;
    before = sum;
  }
  return data;
}
