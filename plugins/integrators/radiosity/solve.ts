import { type Bounds, Color, type TransportWorld } from "../../../core/mod.ts";
import { IndependentSampler } from "../../../kit/sampling.ts";
import type { Anchor, Exchange } from "./exchange.ts";
import { Lattice, Mesher } from "./meshing.ts";
import type { SurfelData } from "./surfels.ts";

/** How fine a solution is. */
export interface Quality {
  readonly elements: number;
  readonly rays: number;
  readonly bounces: number;
}

/** The spacing of the trial mesh that measures the scene, and the rays from each of its surfels. */
const TRIAL_SPACING = 0.4, TRIAL_RAYS = 34;

/** The room for surfels, as a multiple of the number asked for. */
const HEADROOM = 2;

/** The lights are sampled this often at each surfel's centre, and at the end of one ray in so many. */
const CENTRE_SAMPLES = 4, RAYS_PER_SAMPLE = 8;

/** The sweeps end once one adds less than this share of the light. */
const TOLERANCE = 1e-4;

/** One row of the radiosity matrix: each ray's surfel or -1, and form factor times albedo. */
interface Row {
  readonly targets: Int32Array;
  readonly weights: Float32Array;
  /** The mean radiance that arrives from no surfel. */
  readonly glow: Color;
}

/** The spacing that gives about so many surfels. Their number goes by its inverse square. */
function spacingFor(
  elements: number,
  world: TransportWorld,
  bounds: Bounds,
  exchange: Exchange,
): number {
  const mesher = new Mesher(world, bounds, TRIAL_SPACING, 16 * elements);
  const sampler = new IndependentSampler();
  mesher.seed(exchange);
  // The list grows as it is walked.
  for (const anchor of mesher.anchors) {
    for (let i = 0; i < TRIAL_RAYS; i++) {
      sampler.next();
      if (exchange.gather(anchor, sampler, sampler)) mesher.cover(exchange.end);
    }
  }
  return TRIAL_SPACING * Math.sqrt(Math.max(mesher.anchors.length, 1) / elements);
}

/** The radiosity equation of a scene, with form factors by Malley's method. */
class System {
  readonly rows: Row[] = [];
  /** For each surfel: the sums of red, green and blue of its samples of direct light, and their number. */
  readonly direct: Float64Array;
  readonly #mesher: Mesher;
  readonly #exchange: Exchange;
  readonly #sampler = new IndependentSampler();
  readonly #shift = new IndependentSampler();
  readonly #lattice = new Lattice();
  readonly #light = new Color();

  constructor(mesher: Mesher, exchange: Exchange, rays: number) {
    this.direct = new Float64Array(4 * mesher.surfels.capacity);
    this.#mesher = mesher;
    this.#exchange = exchange;
    mesher.seed(exchange);
    // A row's rays make surfels where they find none, and those get rows in their turn.
    while (this.rows.length < mesher.anchors.length) this.#addRow(this.rows.length, rays);
  }

  #addRow(index: number, rays: number): void {
    const exchange = this.#exchange, anchor = this.#mesher.anchors[index], { weight } = exchange;
    const targets = new Int32Array(rays).fill(-1), weights = new Float32Array(3 * rays);
    const glow = new Color();
    this.#sampler.start(index, 0);
    this.#shift.start(index, 1);
    this.#shift.next();
    for (let i = 0; i < CENTRE_SAMPLES; i++) this.#sampleLights(index, anchor);
    for (let i = 0; i < rays; i++) {
      const lands = exchange.gather(anchor, this.#lattice.at(i, rays, this.#shift), this.#sampler);
      glow.add(exchange.glow);
      if (!lands || (targets[i] = this.#mesher.cover(exchange.end)) < 0) continue;
      weights[3 * i] = weight.r / rays;
      weights[3 * i + 1] = weight.g / rays;
      weights[3 * i + 2] = weight.b / rays;
      // These average the light over each surfel's area, so a small bright spot counts as it should.
      if ((i + index) % RAYS_PER_SAMPLE === 0) this.#sampleLights(targets[i], exchange.end);
    }
    this.rows.push({ targets, weights, glow: glow.scale(1 / rays) });
  }

  #sampleLights(index: number, site: Anchor): void {
    const { direct } = this, light = this.#light.fill(0);
    this.#exchange.addDirect(site, this.#sampler, light);
    direct[4 * index] += light.r;
    direct[4 * index + 1] += light.g;
    direct[4 * index + 2] += light.b;
    direct[4 * index + 3]++;
  }
}

/** One Jacobi sweep, which adds a bounce: gathers `leaving` into `bounced`, and returns its sum. */
function sweep(rows: readonly Row[], leaving: Float32Array, bounced: Float32Array): number {
  let sum = 0;
  for (let index = 0; index < rows.length; index++) {
    const { targets, weights, glow } = rows[index];
    let { r, g, b } = glow;
    for (let i = 0; i < targets.length; i++) {
      const from = 3 * targets[i];
      if (from < 0) continue;
      r += weights[3 * i] * leaving[from];
      g += weights[3 * i + 1] * leaving[from + 1];
      b += weights[3 * i + 2] * leaving[from + 2];
    }
    bounced[3 * index] = r, bounced[3 * index + 1] = g, bounced[3 * index + 2] = b;
    sum += r + g + b;
  }
  return sum;
}

/** Meshes a scene, and finds the light that bounces onto each element. Nothing here knows the camera. */
export function solve(
  world: TransportWorld,
  bounds: Bounds,
  exchange: Exchange,
  quality: Quality,
): SurfelData {
  const spacing = spacingFor(quality.elements, world, bounds, exchange);
  const mesher = new Mesher(world, bounds, spacing, HEADROOM * quality.elements);
  const { rows, direct } = new System(mesher, exchange, quality.rays), { data } = mesher.surfels;
  const leaving = new Float32Array(3 * rows.length);
  for (let bounce = 0, last = 0; bounce < quality.bounces; bounce++) {
    for (let i = 0; i < leaving.length; i++) {
      const at = 4 * Math.floor(i / 3);
      leaving[i] = data.bounced[i] + direct[at + i % 3] / direct[at + 3];
    }
    const sum = sweep(rows, leaving, data.bounced);
    if (sum - last <= TOLERANCE * sum) break;
    last = sum;
  }
  return data;
}
