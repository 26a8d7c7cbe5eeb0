import { type Cost, Hit, Ray, type Shape, shared, type Traversal } from "../../core/mod.ts";
import type { BuiltScene } from "../scene/build.ts";
import type { SceneBuilder } from "../scene/scene_builder.ts";
import { GROUPS, isShadow, lengthOf, pixelOf, type RayCapture, readRay } from "./ray_capture.ts";

/** What a search said of the rays of a capture, by index. */
export interface Answers {
  /** The id that was hit, or one of the three constants below. */
  readonly ids: Int32Array;
  readonly ts: Float64Array;
}

export const MISS = -1, BLOCKED = -2, NOT_TRACED = -3;

/** The outcome of one untimed pass over a capture. */
export interface Profile extends Answers {
  /** Only the pixels in every `step`th row and column were traced. It is 1 unless that is too slow. */
  readonly step: number;
  /** The number of rays traced in each group. */
  readonly counts: readonly number[];
  readonly nodeVisits: number;
  readonly primitiveTests: number;
  /** Visits and tests for each traced pixel, row by row. */
  readonly heat: Float32Array;
}

/** A search that needs more visits and tests than this for a ray gets only a sample of the pixels. */
const SLOW = 400;

/** The visits and tests that a pass over a sample may take. */
const BUDGET = 5e6;

/** The tests that brute force may take for suspect rays, and again for its sample. */
const GROUND_TRUTH_BUDGET = 1e7;

/** A group is replayed until this many milliseconds have passed, to rise above the clock's grain. */
const SHORTEST_RUN = 10;

/** Replays a capture through an accelerator. */
export class RayReplayer {
  readonly #capture: RayCapture;
  readonly #traversal: Traversal;
  readonly #cost: Cost;
  readonly #ray = new Ray();
  readonly #hit = new Hit();
  /** For each group, the indices of the rays to time. */
  #chosen: Int32Array[] = [];

  private constructor(capture: RayCapture, traversal: Traversal, cost: Cost) {
    this.#capture = capture;
    this.#traversal = traversal;
    this.#cost = cost;
  }

  /** Replays through the scene's own structures, of which the last is the top one. */
  static ofScene(capture: RayCapture, { builder }: BuiltScene): RayReplayer {
    const { built, primitives } = builder.structures.at(-1)!;
    return new RayReplayer(capture, builder.accelerator.attach(built, primitives), builder.cost);
  }

  /** Replays through a new structure over `shapes`. */
  static ofShapes(
    capture: RayCapture,
    builder: SceneBuilder,
    shapes: readonly Shape[],
  ): RayReplayer {
    return new RayReplayer(capture, builder.context({}).accelerate(shapes), builder.cost);
  }

  /** Chooses the rays to time, and traces them once for their answers and their cost. */
  profile(): Profile {
    const capture = this.#capture, cost = this.#cost, step = this.#chooseStep();
    const columns = Math.ceil(capture.width / step);
    const heat = new Float32Array(columns * Math.ceil(capture.height / step));
    const answers = this.#noAnswers(), { nodeVisits, primitiveTests } = cost;
    this.#chosen = GROUPS.map((_, group) => {
      const chosen: number[] = [];
      for (let index = capture.starts[group]; index < capture.starts[group + 1]; index++) {
        const pixel = pixelOf(capture, index),
          x = pixel % capture.width,
          y = (pixel - x) / capture.width;
        if (x % step !== 0 || y % step !== 0) continue;
        heat[(y * columns + x) / step] += this.#answer(index, answers);
        chosen.push(index);
      }
      return Int32Array.from(chosen);
    });
    return {
      ...answers,
      step,
      heat,
      counts: this.#chosen.map(({ length }) => length),
      nodeVisits: cost.nodeVisits - nodeVisits,
      primitiveTests: cost.primitiveTests - primitiveTests,
    };
  }

  /** The seconds that the chosen rays of each group take. */
  time(): number[] {
    return this.#chosen.map((indices, group) => {
      if (indices.length === 0) return 0;
      const start = performance.now();
      for (let runs = 1;; runs++) {
        if (GROUPS[group] === "shadow") this.#findAny(indices);
        else this.#findNearest(indices);
        const elapsed = performance.now() - start;
        if (elapsed >= SHORTEST_RUN) return elapsed / runs / 1000;
      }
    });
  }

  /** Answers the `suspect` rays and then a sample of all, each as far as the budget goes. */
  groundTruth(suspect: readonly number[]): Answers {
    const answers = this.#noAnswers();
    for (const indices of [suspect, scattered(lengthOf(this.#capture))]) {
      let work = 0;
      for (const index of indices) {
        if ((work += this.#answer(index, answers)) > GROUND_TRUTH_BUDGET) break;
      }
    }
    return answers;
  }

  #chooseStep(): number {
    const length = lengthOf(this.#capture), answers = this.#noAnswers();
    let work = 0, rays = 0;
    for (const index of scattered(length)) {
      work += this.#answer(index, answers);
      if (++rays === 500 || work > BUDGET / 10) break;
    }
    return work > SLOW * rays ? Math.ceil(Math.sqrt(work / rays * length / BUDGET)) : 1;
  }

  #noAnswers(): Answers {
    const length = lengthOf(this.#capture);
    return { ids: shared(Int32Array, length).fill(NOT_TRACED), ts: shared(Float64Array, length) };
  }

  /** Traces one ray into `answers`, and returns the work that it took. */
  #answer(index: number, { ids, ts }: Answers): number {
    const cost = this.#cost, before = cost.nodeVisits + cost.primitiveTests;
    const ray = readRay(this.#capture, index, this.#ray), hit = this.#hit;
    if (isShadow(this.#capture, index)) ids[index] = this.#traversal.occluded(ray) ? BLOCKED : MISS;
    else if (this.#traversal.intersect(ray, hit)) ids[index] = hit.id, ts[index] = hit.t;
    else ids[index] = MISS;
    return cost.nodeVisits + cost.primitiveTests - before;
  }

  // These two are apart, and do nothing else, so that the clock measures the search alone.
  #findNearest(indices: Int32Array): void {
    for (let i = 0; i < indices.length; i++) {
      this.#traversal.intersect(readRay(this.#capture, indices[i], this.#ray), this.#hit);
    }
  }

  #findAny(indices: Int32Array): void {
    for (let i = 0; i < indices.length; i++) {
      this.#traversal.occluded(readRay(this.#capture, indices[i], this.#ray));
    }
  }
}

/** Every index below `length`, in an order such that those so far are always spread evenly. */
function* scattered(length: number): Generator<number> {
  const divisor = (a: number, b: number): number => b === 0 ? a : divisor(b, a % b);
  let stride = Math.ceil(length * 0.618);
  while (length > 0 && divisor(length, stride) > 1) stride++;
  for (let i = 0; i < length; i++) yield i * stride % length;
}
